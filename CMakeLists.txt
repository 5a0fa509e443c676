cmake_minimum_required(VERSION 3.21...4.0)

file(STRINGS include/oscil/version.hpp oscil_version REGEX "^#define OSCIL_VERSION_")
string(REGEX MATCHALL "[0-9]+" oscil_version "${oscil_version}")
list(JOIN oscil_version . oscil_version)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/oscil/version.hpp)

project(oscil
  VERSION ${oscil_version}
  DESCRIPTION "Integrals and derivatives of oscillatory and hyperbolic functions"
  LANGUAGES CXX)

# Off even at the top level, so that installing needs nothing but a compiler.
option(OSCIL_BUILD_TESTS "Build the tests and the manual's programs (needs Catch2, Boost and Eigen)" OFF)
option(OSCIL_BUILD_EXAMPLES "Build the examples" OFF)
option(OSCIL_BUILD_BENCHMARKS "Build the benchmarks (needs Google Benchmark and GSL)" OFF)
option(OSCIL_BUILD_C "Build the library for C and Fortran, oscil::c" OFF)
option(OSCIL_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})

add_library(oscil INTERFACE)
add_library(oscil::oscil ALIAS oscil)
target_compile_features(oscil INTERFACE cxx_std_20)
target_include_directories(oscil INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")

include(cmake/oscil-dependencies.cmake)
oscil_find_dependencies()
# An installed copy looks for its dependencies afresh, so no path of this build is exported.
target_link_libraries(oscil INTERFACE $<BUILD_INTERFACE:oscil::dependencies>)

include(cmake/oscil-compiled.cmake)
oscil_add_compiled()

if(OSCIL_INSTALL)
  include(cmake/install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/package.cmake)
  endif()
endif()

if(OSCIL_BUILD_C)
  add_subdirectory(bindings/c)
endif()

if(OSCIL_BUILD_TESTS OR OSCIL_BUILD_EXAMPLES OR OSCIL_BUILD_BENCHMARKS)
  enable_testing()
  include(cmake/programs.cmake)
endif()
if(OSCIL_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(OSCIL_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(OSCIL_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
