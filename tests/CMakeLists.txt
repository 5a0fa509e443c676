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

if(OSCIL_SHARE_ENGINE)
  add_library(oscil_test_engine OBJECT engine/float.cpp engine/long_double.cpp)
  target_link_libraries(oscil_test_engine PRIVATE oscil_program oscil_engine)
  target_compile_options(oscil_test_engine PRIVATE ${lightly})
  # They go first, so that the linker keeps their optimised copies of inline functions.
  set(engines $<TARGET_OBJECTS:oscil_engine> $<TARGET_OBJECTS:oscil_test_engine>)
  set(declare_engines -include "${CMAKE_CURRENT_SOURCE_DIR}/engine.hpp")
endif()

function(oscil_add_test_program name source optimisation)
  add_executable(${name} ${engines} "${source}")
  target_link_libraries(${name} PRIVATE oscil_program oscil_engine_settings Eigen3::Eigen ${main})
  target_compile_options(${name} PRIVATE -UNDEBUG ${optimisation} ${declare_engines})
endfunction()

# MinGW's assembler cannot hold the names of so many functions.
include(CMakeDependentOption)
cmake_dependent_option(OSCIL_JOIN_TESTS
  "Compile the test files in a few units, which takes half the time" ON "NOT MINGW" OFF)
include("${PROJECT_SOURCE_DIR}/cmake/join.cmake")
add_custom_target(oscil_tests)

# Adds the test files that follow. Each is a test of its own for ctest, and a program on request.
function(oscil_add_suite suite optimisation)
  if(OSCIL_JOIN_TESTS)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
    oscil_join("${CMAKE_CURRENT_BINARY_DIR}/${suite}.cpp" ${ARGN})
    oscil_add_test_program(${suite} "${CMAKE_CURRENT_BINARY_DIR}/${suite}.cpp" "${optimisation}")
  endif()
  foreach(source IN LISTS ARGN)
    cmake_path(GET source STEM name)
    oscil_add_test_program(${name} "${source}" "${optimisation}")
    set(program ${name})
    if(OSCIL_JOIN_TESTS)
      set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
      set(program ${suite})
    endif()
    add_dependencies(oscil_tests ${program})
    add_test(NAME ${name}
      COMMAND ${program} ${fail_if_empty} --filenames-as-tags "[#${name}]${selection}")
    # glibc then overwrites memory as it is freed, so that a later use gives a wrong result.
    set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT MALLOC_PERTURB_=254)
  endforeach()
endfunction()

# Moves the test files with the names that follow from `others` to a suite.
macro(oscil_split_off suite optimisation)
  string(JOIN | names ${ARGN})
  set(members ${others})
  list(FILTER members INCLUDE REGEX "/test_(${names})[.]cpp$")
  list(REMOVE_ITEM others ${members})
  oscil_add_suite(${suite} "${optimisation}" ${members})
endmacro()

file(GLOB_RECURSE others CONFIGURE_DEPENDS test_*.cpp)
# These compute much outside the shared engine.
oscil_split_off(suite_heavy "${lightly}"
  bessel_sums differentiate hyp0f1 property table_noise table_spectrum table_steps)
# These share the engines of other types.
oscil_split_off(suite_types "${not_at_all}"
  integrate_ends integrate_types leibniz moments number_types simpson transform_types units weight)
# This one replaces functions of the C library.
oscil_split_off(suite_libm "${not_at_all}" cos_sin)
oscil_add_suite(suite_others "${not_at_all}" ${others})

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
