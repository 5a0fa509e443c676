# Finds what the headers include. Used by the source tree and by the installed package alike.

# Defines the target oscil::dependencies and clears `problem`, or sets `problem` to a message.
function(oscil_find_dependencies problem)
  set(${problem} "" PARENT_SCOPE)
  if(TARGET oscil::dependencies)
    return()
  endif()

  # CONFIG, because CMake 3.30 withdrew FindBoost. A plain folder of headers serves as well.
  set(boost_minimum 1.74)
  if(NOT TARGET Boost::headers AND NOT Boost_INCLUDE_DIR)
    find_package(Boost ${boost_minimum} CONFIG QUIET)
  endif()
  if(NOT TARGET Boost::headers)
    set(boost_header boost/math/special_functions/hypergeometric_0F1.hpp)
    find_path(Boost_INCLUDE_DIR ${boost_header}
      HINTS ${Boost_ROOT} ${BOOST_ROOT} ENV Boost_ROOT ENV BOOST_ROOT
      PATH_SUFFIXES include)
    if(NOT EXISTS "${Boost_INCLUDE_DIR}/${boost_header}")
      string(CONCAT advice
        "oscil needs the Boost headers, ${boost_minimum} or later. Install libboost-dev (Debian, "
        "Ubuntu), boost-devel (Fedora) or boost (Homebrew, Arch), or set Boost_INCLUDE_DIR to the "
        "folder that holds boost/.")
      set(${problem} "${advice}" PARENT_SCOPE)
      return()
    endif()
  endif()

  # Only the headers are wanted. The packages' own targets would add libraries to link: Debian's
  # xsimd names xtl, which it does not depend on.
  find_path(OSCIL_XSIMD_INCLUDE_DIR xsimd/xsimd.hpp DOC "The folder that holds xsimd/ (optional)")
  find_path(OSCIL_KISSFFT_INCLUDE_DIR kissfft/kissfft.hh
    DOC "The folder that holds kissfft/ (optional)")
  find_package(Threads QUIET)

  add_library(oscil::dependencies INTERFACE IMPORTED)
  foreach(folder IN ITEMS OSCIL_XSIMD_INCLUDE_DIR OSCIL_KISSFFT_INCLUDE_DIR Boost_INCLUDE_DIR)
    if(${folder})
      target_include_directories(oscil::dependencies INTERFACE "${${folder}}")
    endif()
  endforeach()
  foreach(target IN ITEMS Boost::headers Threads::Threads)
    if(TARGET ${target})
      target_link_libraries(oscil::dependencies INTERFACE ${target})
    endif()
  endforeach()
endfunction()
