# A script that leaves one empty file in the folder MARKS, named after the inline namespace of the
# functions in LIBRARY. detail/core/config.hpp makes that name from the compiler's flags.

# The length of the next name follows without a gap, so the switches are counted.
set(pattern "target_[a-z0-9]+_[01][01][01][01][01]")
file(STRINGS "${LIBRARY}" symbol REGEX "${pattern}" LIMIT_COUNT 1)
string(REGEX MATCH "${pattern}" name "${symbol}")
if(NOT name)
  message(FATAL_ERROR "oscil: found none of the engine's functions in ${LIBRARY}")
endif()
file(REMOVE_RECURSE "${MARKS}")
file(WRITE "${MARKS}/${name}" "")
