find_package(benchmark CONFIG QUIET)
find_package(GSL QUIET)
if(NOT benchmark_FOUND OR NOT GSL_FOUND)
  message(FATAL_ERROR "The benchmarks need Google Benchmark and GSL: install libbenchmark-dev and "
                      "libgsl-dev (Debian), or set OSCIL_BUILD_BENCHMARKS=OFF.")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)

# The options that follow `name` come after the build type's, and so override them.
function(oscil_add_benchmark name)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE oscil_program benchmark::benchmark GSL::gsl)
  target_compile_options(${name} PRIVATE ${ARGN})
endfunction()

oscil_has_march_native(native)
oscil_add_benchmark(oscil_bench -O3 $<$<BOOL:${native}>:-march=native>)
oscil_add_benchmark(oscil_bench_O2 -O2)

find_package(OpenMP QUIET COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(oscil_bench PRIVATE OpenMP::OpenMP_CXX)
endif()
