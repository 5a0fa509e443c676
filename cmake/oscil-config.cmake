# What find_package(oscil) runs.

include("${CMAKE_CURRENT_LIST_DIR}/oscil-dependencies.cmake")
oscil_find_dependencies()
if(NOT TARGET oscil::oscil)
  include("${CMAKE_CURRENT_LIST_DIR}/oscil-targets.cmake")
  target_link_libraries(oscil::oscil INTERFACE oscil::dependencies)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/oscil-compiled.cmake")
oscil_add_compiled()
