# How the project's own programs are compiled. None of this reaches a consumer.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

option(OSCIL_WERROR "Treat warnings in the project's own programs as errors" OFF)

add_library(oscil_program INTERFACE)
target_link_libraries(oscil_program INTERFACE oscil::oscil)
file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/warnings.txt" warnings)
# See oscil-compiled.cmake for -fno-ipa-ra.
target_compile_options(oscil_program INTERFACE ${warnings} $<$<BOOL:${OSCIL_WERROR}>:-Werror>
  $<$<AND:$<PLATFORM_ID:Windows,CYGWIN>,$<CXX_COMPILER_ID:GNU>>:-fno-ipa-ra>)

# The engine takes far longer to compile than any program that uses it, so they share one copy.
# Unlike that of oscil::compiled, it has their warnings and the build type's optimisation.
option(OSCIL_SHARE_ENGINE "Compile the engine once for the project's tests and examples" ON)
add_library(oscil_engine_settings INTERFACE)
if(OSCIL_SHARE_ENGINE)
  oscil_add_engine(oscil_engine)
  target_link_libraries(oscil_engine PRIVATE oscil_program)
  target_link_libraries(oscil_engine_settings INTERFACE oscil_engine)
endif()

# Sets `result` to whether the compiler takes -march=native.
function(oscil_has_march_native result)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native OSCIL_HAS_MARCH_NATIVE)
  set(${result} ${OSCIL_HAS_MARCH_NATIVE} PARENT_SCOPE)
endfunction()

# Adds a family of programs that share compiler options and a precompiled <oscil/oscil.hpp>.
# Building the target `family` builds them all.
function(oscil_add_family family)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "OPTIONS;LIBRARIES")
  add_custom_target(${family})

  add_library(${family}_settings INTERFACE)
  target_link_libraries(${family}_settings INTERFACE oscil_program ${arg_LIBRARIES})
  # A program that checks itself with assert must be able to fail in a release build too.
  target_compile_options(${family}_settings INTERFACE -UNDEBUG ${arg_OPTIONS})

  file(CONFIGURE OUTPUT ${family}_header.cpp CONTENT "")
  add_library(${family}_header OBJECT EXCLUDE_FROM_ALL
    "${CMAKE_CURRENT_BINARY_DIR}/${family}_header.cpp")
  target_link_libraries(${family}_header PRIVATE ${family}_settings)
  target_precompile_headers(${family}_header PRIVATE <oscil/oscil.hpp>)
endfunction()

# Adds a program, from the sources that follow `name`, to a family.
function(oscil_add_program family name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE ${family}_settings)
  add_dependencies(${family} ${name})

  # The precompiled header would hide a missing #include, which matters in a program that users
  # copy, and would get ahead of a #define. It serves programs that take the whole library.
  list(GET ARGN 0 source)
  file(STRINGS "${source}" includes REGEX "^#include <oscil/oscil.hpp>")
  file(STRINGS "${source}" defines REGEX "^#define (OSCIL_NO|BOOST)_")
  if(includes AND NOT defines AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    target_precompile_headers(${name} REUSE_FROM ${family}_header)
  endif()
endfunction()
