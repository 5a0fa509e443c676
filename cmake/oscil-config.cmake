# What find_package(oscil) runs.

include("${CMAKE_CURRENT_LIST_DIR}/oscil-dependencies.cmake")
oscil_find_dependencies(oscil_NOT_FOUND_MESSAGE)
if(oscil_NOT_FOUND_MESSAGE)
  set(oscil_FOUND FALSE)
elseif(NOT TARGET oscil::oscil)
  include("${CMAKE_CURRENT_LIST_DIR}/oscil-targets.cmake")
  target_link_libraries(oscil::oscil INTERFACE oscil::dependencies)
endif()
