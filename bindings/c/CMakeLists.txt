# The library behind oscil.h, as the target oscil::c. The root adds this if OSCIL_BUILD_C is on.

# Shared unless the project says otherwise, as Julia and ctypes can load no other.
set(type SHARED)
if(DEFINED BUILD_SHARED_LIBS AND NOT BUILD_SHARED_LIBS)
  set(type STATIC)
endif()

# It holds the engine of oscil::compiled, so that even a static library is one file.
add_library(oscil_c ${type} src/amplitudes.cpp src/errors.cpp src/integrate.cpp src/options.cpp
  src/plan.cpp src/transform.cpp src/weights.cpp $<TARGET_OBJECTS:oscil_compiled_engine>)
add_library(oscil::c ALIAS oscil_c)
add_dependencies(oscil_c oscil_compiled_engine)
target_include_directories(oscil_c PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(oscil_c PRIVATE $<BUILD_INTERFACE:oscil::oscil>)
target_compile_options(oscil_c PRIVATE $<TARGET_PROPERTY:oscil_compiled_engine,COMPILE_OPTIONS>)
set_target_properties(oscil_c PROPERTIES
  EXPORT_NAME c VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
  CXX_SCAN_FOR_MODULES OFF)

set(runtime "")
if(type STREQUAL "STATIC")
  # What the C++ compiler links by itself, and that of C or Fortran does not.
  set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
  list(FILTER runtime INCLUDE REGEX "^((std)?c[+][+].*|m)$")
  list(REMOVE_DUPLICATES runtime)
  list(TRANSFORM runtime PREPEND -l)
  find_package(Threads QUIET)
  list(APPEND runtime ${CMAKE_THREAD_LIBS_INIT})
  target_link_libraries(oscil_c INTERFACE ${runtime})
elseif(MSVC)
  set_target_properties(oscil_c PROPERTIES WINDOWS_EXPORT_ALL_SYMBOLS ON)
elseif(APPLE)
  target_link_options(oscil_c PRIVATE "LINKER:-exported_symbol,_oscil_*")
else()
  set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  target_link_options(oscil_c PRIVATE "LINKER:--version-script=${exports}")
  set_target_properties(oscil_c PROPERTIES LINK_DEPENDS "${exports}")
endif()

# cmake/install.cmake has set the folders.
if(OSCIL_INSTALL)
  install(FILES include/oscil.h TYPE INCLUDE)
  install(TARGETS oscil_c EXPORT oscil-c-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(EXPORT oscil-c-targets NAMESPACE oscil:: DESTINATION "${config_dir}")

  file(RELATIVE_PATH pkgconfig_to_include
    "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  list(JOIN runtime " " pkgconfig_runtime)
  configure_file(oscil-c.pc.in oscil-c.pc @ONLY)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/oscil-c.pc"
    DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endif()
