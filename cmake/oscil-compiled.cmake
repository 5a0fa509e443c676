# Defines oscil::compiled. Used by the source tree and by the installed package alike: the engine is
# built in the user's project, with its compiler, and only if it is linked.

# Adds a static library that holds <oscil/src.hpp>, and sends the calls of its users there.
function(oscil_add_engine name)
  set(source "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  file(CONFIGURE OUTPUT "${source}" CONTENT "#include <oscil/src.hpp>\n")
  add_library(${name} STATIC EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(${name} PUBLIC oscil::oscil)
  target_compile_definitions(${name} INTERFACE OSCIL_DETAIL_LINKED=1)
  # Under Windows g++ keeps values in the registers that its own copy of an inline function leaves
  # alone, though the linker may take another file's copy. The one file also has too many sections
  # for the usual format there.
  target_compile_options(${name} PRIVATE
    "$<$<AND:$<PLATFORM_ID:Windows,CYGWIN>,$<CXX_COMPILER_ID:GNU>>:-fno-ipa-ra;-Wa,-mbig-obj>"
    $<$<CXX_COMPILER_ID:MSVC>:/bigobj>)
  set_target_properties(${name} PROPERTIES CXX_SCAN_FOR_MODULES OFF)
endfunction()

function(oscil_add_compiled)
  if(TARGET oscil::compiled OR NOT CMAKE_CXX_COMPILER_LOADED)
    return()
  endif()
  set(strict /fp:precise)
  if(NOT MSVC)
    set(optimised -O2 -g1)
    set(strict -fno-fast-math)
  endif()
  set(OSCIL_COMPILED_OPTIONS "${optimised}" CACHE STRING
    "Compiler options for oscil::compiled, after those of the build type")

  oscil_add_engine(oscil_compiled_engine)
  # A project may have -ffast-math for all of its files.
  target_compile_options(oscil_compiled_engine PRIVATE ${OSCIL_COMPILED_OPTIONS} ${strict})
  # A shared library keeps its copy to itself.
  set_target_properties(oscil_compiled_engine PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

  # An imported target need not be in the export set of a library that links it. Whoever imports
  # that library finds oscil, and so builds the engine anew.
  add_library(oscil::compiled INTERFACE IMPORTED GLOBAL)
  target_link_libraries(oscil::compiled INTERFACE oscil_compiled_engine)
endfunction()
