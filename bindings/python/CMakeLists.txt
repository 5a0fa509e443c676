# The extension module oscil._core. pip builds it, by way of pyproject.toml at the root.
cmake_minimum_required(VERSION 3.21...4.0)
project(oscil_python LANGUAGES CXX)

option(OSCIL_WERROR "Treat the project's warnings as errors, and check the use of the GIL" OFF)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module NumPy)
find_package(nanobind CONFIG REQUIRED)

cmake_path(SET root NORMALIZE "${PROJECT_SOURCE_DIR}/../..")
if(NOT MSVC)
  # The module is stripped, so debugging information would only slow the build.
  set(OSCIL_COMPILED_OPTIONS -O2 CACHE STRING "Compiler options for the engine")
endif()
add_subdirectory("${root}" oscil EXCLUDE_FROM_ALL)

# These templates lie outside the compiled engine. Like it, they know nothing of Python.
add_library(oscil_rules STATIC src/rules.cpp)
target_link_libraries(oscil_rules PUBLIC oscil::compiled)
set_target_properties(oscil_rules PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS
  src/arrays.cpp
  src/bind_integrals.cpp
  src/bind_plans.cpp
  src/bind_rules.cpp
  src/bind_transforms.cpp
  src/components.cpp
  src/function.cpp
  src/module.cpp)
target_link_libraries(_core PRIVATE oscil_rules Python::NumPy)
# Most of the time of each short file would go to the same headers.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_target_properties(_core oscil_rules PROPERTIES CXX_SCAN_FOR_MODULES OFF)

if(NOT MSVC)
  foreach(target IN ITEMS _core oscil_rules)
    target_compile_options(${target} PRIVATE -fno-fast-math)
    if(OSCIL_WERROR)
      file(STRINGS "${root}/cmake/warnings.txt" warnings)
      target_compile_options(${target} PRIVATE ${warnings} -Werror -UNDEBUG)
    endif()
  endforeach()
  # Beside a call of Python the rules take no time, and -O3 would take twice as long to compile.
  target_compile_options(oscil_rules PRIVATE -O1)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Visibility alone leaves the standard library's templates exported.
  target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
endif()

install(TARGETS _core LIBRARY DESTINATION oscil)
