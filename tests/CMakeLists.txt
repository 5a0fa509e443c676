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

# Version 2 compiles all of Catch2 into this file, which optimisation would make three times slower.
add_library(oscil_test_main OBJECT main.cpp)
target_link_libraries(oscil_test_main PUBLIC Catch2::Catch2)
target_compile_features(oscil_test_main PRIVATE cxx_std_20)
target_compile_options(oscil_test_main PRIVATE -O0)

option(OSCIL_SKIP_SLOW_TESTS "Leave out the test cases tagged [slow]" OFF)
set(selection "~[.]$<$<BOOL:${OSCIL_SKIP_SLOW_TESTS}>:~[slow]>")

# Version 2 would pass a file that holds no test.
if(Catch2_VERSION VERSION_LESS 3)
  set(fail_if_empty --warn NoTests)
endif()

# A program per file: ctest runs them side by side, and one can be built without the others.
if(OSCIL_SHARE_ENGINE)
  file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
  add_library(oscil_test_engine STATIC ${sources})
  target_link_libraries(oscil_test_engine PRIVATE oscil_program oscil_engine)
  set(engine oscil_test_engine)
endif()
set(family_settings
  LIBRARIES Catch2::Catch2 Eigen3::Eigen ${engine} oscil_engine_settings
  PRECOMPILE engine.hpp catch.hpp <boost/multiprecision/cpp_bin_float.hpp>)

# The engine for double has the build type's optimisation, and the tests less, to save minutes. Those
# of many types compile engines of their own and run for a moment, so they have none.
option(OSCIL_OPTIMISE_ALL_TESTS "Give all tests the build type's optimisation" OFF)
if(NOT OSCIL_OPTIMISE_ALL_TESTS)
  set(lightly -O1)
  set(many_types bessel containers integrate_ends integrate_types leibniz lists number_types phase
    simpson transform_types weight)
  list(TRANSFORM many_types PREPEND test_)
endif()
if(OSCIL_SHARE_ENGINE)
  target_compile_options(oscil_test_engine PRIVATE ${lightly})
endif()
oscil_add_family(oscil_tests ${family_settings} OPTIONS ${lightly})
oscil_add_family(oscil_type_tests ${family_settings} OPTIONS -O0)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS test_*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  if(name IN_LIST many_types)
    oscil_add_program(oscil_type_tests ${name} "${source}")
  else()
    oscil_add_program(oscil_tests ${name} "${source}")
  endif()
  target_link_libraries(${name} PRIVATE oscil_test_main)
  add_test(NAME ${name} COMMAND ${name} ${fail_if_empty} "${selection}")
  set_tests_properties(${name} PROPERTIES LABELS unit)
endforeach()

# Unoptimised code leaves every inline function to the linker, which keeps the first file's copies.
add_executable(beside_fast_math fast_math/foreign.cpp fast_math/user.cpp)
target_link_libraries(beside_fast_math PRIVATE oscil_program)
target_compile_options(beside_fast_math PRIVATE -O0)
set_source_files_properties(fast_math/foreign.cpp PROPERTIES COMPILE_OPTIONS -ffast-math)
add_test(NAME beside_fast_math COMMAND beside_fast_math)
set_tests_properties(beside_fast_math PROPERTIES LABELS unit)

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
