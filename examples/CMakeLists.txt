option(OSCIL_NATIVE_EXAMPLES "Build the examples with -march=native, if the compiler takes it" OFF)
if(OSCIL_NATIVE_EXAMPLES)
  oscil_has_march_native(native)
endif()
# As tests they run for a moment, in an engine that is optimised anyway.
if(OSCIL_BUILD_TESTS AND NOT OSCIL_OPTIMISE_ALL_TESTS AND NOT native)
  set(unoptimised -O0)
endif()
oscil_add_family(oscil_examples OPTIONS ${unoptimised} $<$<BOOL:${native}>:-march=native>
  LIBRARIES $<$<NOT:$<BOOL:${native}>>:oscil_engine_settings>)

# Each example checks its own answers, so its exit status is its test.
function(oscil_add_example name)
  oscil_add_program(oscil_examples ${name} ${ARGN})
  add_test(NAME example_${name} COMMAND ${name})
  set_tests_properties(example_${name} PROPERTIES LABELS example)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  oscil_add_example(${name} "${source}")
endforeach()

file(GLOB sources CONFIGURE_DEPENDS paper_figures/*.cpp)
if(sources)
  oscil_add_example(paper_figures ${sources})
endif()
