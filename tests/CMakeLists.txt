find_package(Catch2 CONFIG QUIET)
if(NOT Catch2_FOUND)
  message(FATAL_ERROR "The tests need Catch2, version 2 or 3: install catch2 (Debian 12), "
                      "or set OSCIL_BUILD_TESTS=OFF.")
endif()

find_package(Eigen3 CONFIG QUIET)
if(NOT Eigen3_FOUND)
  message(FATAL_ERROR "The tests need Eigen 3.4 or later: install libeigen3-dev (Debian 12), "
                      "or set OSCIL_BUILD_TESTS=OFF.")
endif()

if(TARGET Catch2::Catch2WithMain AND NOT CMAKE_CROSSCOMPILING)
  set(main Catch2::Catch2WithMain)
else()
  # Version 2 compiles all of Catch2 into this file, which optimisation would make three times slower.
  set(main oscil_test_main)
  add_library(${main} OBJECT main.cpp)
  target_link_libraries(${main} PUBLIC Catch2::Catch2)
  target_compile_features(${main} PRIVATE cxx_std_20)
  target_compile_options(${main} PRIVATE -O0)
endif()

option(OSCIL_SKIP_SLOW_TESTS "Leave out the test cases tagged [slow]" OFF)
set(selection "~[.]$<$<BOOL:${OSCIL_SKIP_SLOW_TESTS}>:~[slow]>")

# Version 2 would pass a file that holds no test.
if(Catch2_VERSION VERSION_LESS 3)
  set(fail_if_empty --warn NoTests)
endif()

# The engine for double has the build type's optimisation, and the tests less, to save minutes.
option(OSCIL_OPTIMISE_ALL_TESTS "Give all tests the build type's optimisation" OFF)
if(NOT OSCIL_OPTIMISE_ALL_TESTS)
  set(lightly -O1)
  set(not_at_all -O0)
endif()

add_library(oscil_test_engine INTERFACE)
if(OSCIL_SHARE_ENGINE)
  add_library(oscil_other_engines STATIC engine/float.cpp engine/long_double.cpp)
  target_link_libraries(oscil_other_engines PRIVATE oscil_program)
  target_compile_options(oscil_other_engines PRIVATE ${lightly})
  target_link_libraries(oscil_test_engine INTERFACE oscil_other_engines oscil_engine)
  target_compile_options(oscil_test_engine INTERFACE -include "${CMAKE_CURRENT_SOURCE_DIR}/engine.hpp")
endif()

# These compute much outside the shared engine.
set(heavy bessel_sums differentiate hyp0f1 table_noise table_spectrum table_steps)
# This one changes the instruction set of the engine, which must therefore be its own.
set(header_only paths)

add_custom_target(oscil_tests)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS test_*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  string(REPLACE test_ "" topic ${name})
  add_executable(${name} "${source}")
  add_dependencies(oscil_tests ${name})
  target_link_libraries(${name} PRIVATE oscil_program Eigen3::Eigen ${main})
  if(NOT topic IN_LIST header_only)
    target_link_libraries(${name} PRIVATE oscil_test_engine)
  endif()
  if(topic IN_LIST heavy)
    target_compile_options(${name} PRIVATE -UNDEBUG ${lightly})
  else()
    target_compile_options(${name} PRIVATE -UNDEBUG ${not_at_all})
  endif()
  add_test(NAME ${name} COMMAND ${name} ${fail_if_empty} "${selection}")
  # glibc then overwrites memory as it is freed, so that a later use gives a wrong result.
  set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT MALLOC_PERTURB_=254)
endforeach()

# Unoptimised code leaves every inline function to the linker, which keeps the first file's copies.
add_executable(beside_fast_math fast_math/foreign.cpp fast_math/user.cpp)
target_link_libraries(beside_fast_math PRIVATE oscil_program)
target_compile_options(beside_fast_math PRIVATE -O0)
set_source_files_properties(fast_math/foreign.cpp PROPERTIES COMPILE_OPTIONS -ffast-math)
add_test(NAME beside_fast_math COMMAND beside_fast_math)
set_tests_properties(beside_fast_math PROPERTIES LABELS unit)

if(OSCIL_SHARE_ENGINE)
  add_executable(declared declared/declared.cpp declared/header_only.cpp declared/both.cpp)
  add_dependencies(oscil_tests declared)
  target_link_libraries(declared PRIVATE oscil_program oscil_engine)
  target_compile_options(declared PRIVATE -O0)
  # At the link, the flag has the processor flush subnormal numbers.
  target_link_options(declared PRIVATE -ffast-math)
  set_source_files_properties(declared/declared.cpp PROPERTIES COMPILE_OPTIONS "-O2;-ffast-math")
  add_test(NAME test_declared COMMAND declared)
  set_tests_properties(test_declared PROPERTIES LABELS unit)
endif()

# The manual's programs run for a moment, so optimising them would only cost time. They name values
# just to show them.
include("${PROJECT_SOURCE_DIR}/cmake/snippets.cmake")
oscil_add_family(oscil_snippets LIBRARIES oscil_engine_settings
  OPTIONS -O0 -Wno-unused-variable -Wno-unused-but-set-variable)
file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/docs/*.md")
foreach(page IN LISTS pages)
  oscil_extract_snippets("${page}" sources)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    oscil_add_program(oscil_snippets snippet_${name} "${source}")
    add_test(NAME snippet_${name} COMMAND snippet_${name})
    set_tests_properties(snippet_${name} PROPERTIES LABELS snippet)
  endforeach()
endforeach()
