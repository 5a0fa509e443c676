# A user's project. ROUTE says how it gets oscil, and FROM where.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

# As many projects do; it must not draw in oscil's tests.
include(CTest)

# A standalone or modular Boost has this target and no other.
if(BOOST_MATH_FOLDER)
  add_library(Boost::math INTERFACE IMPORTED)
  target_include_directories(Boost::math INTERFACE "${BOOST_MATH_FOLDER}")
endif()

if(ROUTE STREQUAL "package")
  # The requests of programs that were written for earlier releases.
  foreach(version IN ITEMS 0.1 0.2)
    find_package(oscil ${version} REQUIRED PATHS "${FROM}" NO_DEFAULT_PATH)
  endforeach()
elseif(ROUTE STREQUAL "git")
  include(FetchContent)
  FetchContent_Declare(oscil GIT_REPOSITORY "${FROM}" GIT_TAG main)
  FetchContent_MakeAvailable(oscil)
elseif(ROUTE STREQUAL "subdirectory")
  add_subdirectory("${FROM}" oscil)
else()
  message(FATAL_ERROR "ROUTE must be package, git or subdirectory")
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE oscil::oscil)

add_executable(with_engine EXCLUDE_FROM_ALL features.cpp)
target_link_libraries(with_engine PRIVATE oscil::compiled)

include(../../cmake/snippets.cmake)
oscil_extract_snippets("${PROJECT_SOURCE_DIR}/../../README.md" readme_program)
add_executable(readme EXCLUDE_FROM_ALL ${readme_program})
target_link_libraries(readme PRIVATE oscil::compiled)

# It uses the engine too, though that is built with other flags.
add_executable(with_other_flags EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(with_other_flags PRIVATE oscil::compiled)
target_compile_definitions(with_other_flags PRIVATE OSCIL_NO_FFT)

add_executable(declared EXCLUDE_FROM_ALL ../declared/declared.cpp ../declared/header_only.cpp
  ../declared/both.cpp)
target_link_libraries(declared PRIVATE oscil::compiled)
set_source_files_properties(../declared/header_only.cpp ../declared/both.cpp PROPERTIES
  COMPILE_OPTIONS -fno-fast-math)

if(WITH_LIBRARY)
  add_subdirectory(library)
endif()
