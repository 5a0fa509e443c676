# Finds what the headers can use. Used by the source tree and by the installed package alike.

# Defines the target oscil::dependencies. All of them are optional.
function(oscil_find_dependencies)
  if(TARGET oscil::dependencies)
    return()
  endif()

  # The headers include nothing of Boost, but programs may count on oscil::oscil to bring it, for
  # Boost.Multiprecision. A Boost that the project has already must not meet a second one.
  if(NOT TARGET Boost::headers AND NOT TARGET Boost::math AND NOT Boost_INCLUDE_DIR)
    # CONFIG, because CMake 3.30 withdrew FindBoost. A plain folder of headers serves as well.
    find_package(Boost 1.74 CONFIG QUIET)
    if(NOT TARGET Boost::headers)
      find_path(Boost_INCLUDE_DIR boost/math/constants/constants.hpp
        HINTS ${Boost_ROOT} ${BOOST_ROOT} ENV Boost_ROOT ENV BOOST_ROOT
        PATH_SUFFIXES include)
    endif()
  endif()

  # Only the header is wanted. The package's own target would add a library to link.
  find_path(OSCIL_KISSFFT_INCLUDE_DIR kissfft/kissfft.hh
    DOC "The folder that holds kissfft/ (optional)")
  # It would stop a project that has only Fortran, and wants only oscil::c.
  if(CMAKE_C_COMPILER_LOADED OR CMAKE_CXX_COMPILER_LOADED)
    find_package(Threads QUIET)
  endif()

  add_library(oscil::dependencies INTERFACE IMPORTED)
  foreach(folder IN ITEMS OSCIL_KISSFFT_INCLUDE_DIR Boost_INCLUDE_DIR)
    if(${folder})
      target_include_directories(oscil::dependencies INTERFACE "${${folder}}")
    endif()
  endforeach()
  foreach(target IN ITEMS Boost::headers Boost::math Threads::Threads)
    if(TARGET ${target})
      target_link_libraries(oscil::dependencies INTERFACE ${target})
    endif()
  endforeach()
endfunction()
