# Joins independent source files into one unit, in which the templates that they share are compiled
# once. As a script: cmake -DUNIT=FILE -DSOURCES='FILE;FILE' -P join.cmake
cmake_minimum_required(VERSION 3.21...4.0)

# Writes `unit`, with the includes of all the sources that follow and then each in a namespace of its
# own. Their paths must be absolute.
function(oscil_join unit)
  set(includes "#include \"${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../tests/engine.hpp\"")
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    file(STRINGS "${source}" lines REGEX "^#(include|if|elif|else|endif)")
    list(TRANSFORM lines REPLACE "^#include \"" "#include \"${folder}/")
    list(APPEND includes ${lines})
    string(REGEX MATCH "[^/]+/[^/]+$" name "${source}")
    string(MAKE_C_IDENTIFIER "${name}" name)
    string(APPEND bodies
      "namespace ${name} {\n#include \"${source}\"  // NOLINT(bugprone-suspicious-include)\n}\n")
  endforeach()
  list(JOIN includes "\n" includes)
  file(CONFIGURE OUTPUT "${unit}" @ONLY
    CONTENT "// NOLINTBEGIN\n@includes@\n// NOLINTEND\n@bodies@")
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  oscil_join("${UNIT}" ${SOURCES})
endif()
