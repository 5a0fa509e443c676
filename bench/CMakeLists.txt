find_package(benchmark CONFIG QUIET)
find_package(GSL QUIET)
find_path(OSCIL_FFTW_INCLUDE_DIR fftw3.h)
find_library(OSCIL_FFTW_LIBRARY fftw3)
if(NOT benchmark_FOUND OR NOT GSL_FOUND OR NOT OSCIL_FFTW_INCLUDE_DIR OR NOT OSCIL_FFTW_LIBRARY)
  message(FATAL_ERROR "The benchmarks need Google Benchmark, GSL and FFTW: install "
                      "libbenchmark-dev, libgsl-dev and libfftw3-dev (Debian), or set "
                      "OSCIL_BUILD_BENCHMARKS=OFF.")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)

# The options that follow `name` come after the build type's, and so override them.
function(oscil_add_benchmark name)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE oscil_program benchmark::benchmark GSL::gsl
    "${OSCIL_FFTW_LIBRARY}")
  target_include_directories(${name} SYSTEM PRIVATE "${OSCIL_FFTW_INCLUDE_DIR}")
  target_compile_options(${name} PRIVATE ${ARGN})
endfunction()

oscil_has_march_native(native)
oscil_add_benchmark(oscil_bench -O3 $<$<BOOL:${native}>:-march=native>)
oscil_add_benchmark(oscil_bench_O2 -O2)

# Only checks the sources, so it leaves out the engine, which takes most of the time.
add_library(oscil_bench_sources OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(oscil_bench_sources PRIVATE oscil_program benchmark::benchmark GSL::gsl)
target_include_directories(oscil_bench_sources SYSTEM PRIVATE "${OSCIL_FFTW_INCLUDE_DIR}")
target_compile_options(oscil_bench_sources PRIVATE -O0 -DOSCIL_DETAIL_LINKED=1)
target_precompile_headers(oscil_bench_sources PRIVATE <oscil/oscil.hpp> <benchmark/benchmark.h>)

find_package(OpenMP QUIET COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(oscil_bench PRIVATE OpenMP::OpenMP_CXX)
endif()
