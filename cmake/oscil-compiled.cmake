# Defines oscil::compiled. Used by the source tree and by the installed package alike, which ships the
# sources: the engine is built in the user's project, with its compiler, and only if it is linked.

# Sets `result` to the options that optimised code needs if it is linked with unoptimised code. Under
# Windows g++ keeps values in the registers that its own copy of an inline function leaves alone,
# though the linker may take another file's copy.
function(oscil_mixed_optimisation_options result)
  set(${result} "$<$<AND:$<PLATFORM_ID:Windows,CYGWIN>,$<CXX_COMPILER_ID:GNU>>:-fno-ipa-ra>" PARENT_SCOPE)
endfunction()

# Adds the engine as the static library `name`.
function(oscil_add_engine name source_dir)
  add_library(${name} STATIC EXCLUDE_FROM_ALL "${source_dir}/real.cpp" "${source_dir}/complex.cpp")
  target_link_libraries(${name} PRIVATE oscil::oscil)
  oscil_mixed_optimisation_options(safeguards)
  target_compile_options(${name} PRIVATE ${safeguards})
  set_target_properties(${name} PROPERTIES CXX_SCAN_FOR_MODULES OFF)
endfunction()

function(oscil_add_compiled source_dir)
  if(TARGET oscil::compiled OR NOT CMAKE_CXX_COMPILER_LOADED)
    return()
  endif()
  if(NOT MSVC)
    set(optimised -O2 -g1)
  endif()
  set(OSCIL_COMPILED_OPTIONS "${optimised}" CACHE STRING
    "Compiler options for oscil::compiled, after those of the build type")

  oscil_add_engine(oscil_compiled_engine "${source_dir}")
  target_compile_options(oscil_compiled_engine PRIVATE ${OSCIL_COMPILED_OPTIONS})
  set_target_properties(oscil_compiled_engine PROPERTIES POSITION_INDEPENDENT_CODE ON)

  # The headers look in this folder to learn whether the engine suits the flags of their file.
  set(marks "${CMAKE_CURRENT_BINARY_DIR}/oscil_compiled")
  file(MAKE_DIRECTORY "${marks}")
  add_custom_command(TARGET oscil_compiled_engine POST_BUILD VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DLIBRARY=$<TARGET_FILE:oscil_compiled_engine>" "-DMARKS=${marks}"
      -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/oscil-mark.cmake")
  # Sources wait for a custom target, but not for a library.
  add_custom_target(oscil_compiled_marks)
  add_dependencies(oscil_compiled_marks oscil_compiled_engine)

  add_library(oscil_compiled INTERFACE)
  add_library(oscil::compiled ALIAS oscil_compiled)
  add_dependencies(oscil_compiled oscil_compiled_marks)
  target_link_libraries(oscil_compiled INTERFACE oscil_compiled_engine oscil::oscil)
  target_include_directories(oscil_compiled INTERFACE "${marks}")
  target_compile_definitions(oscil_compiled INTERFACE OSCIL_DETAIL_LINKS_ENGINE)
endfunction()
