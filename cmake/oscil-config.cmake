# What find_package(oscil) runs.

include("${CMAKE_CURRENT_LIST_DIR}/oscil-dependencies.cmake")
oscil_find_dependencies()
if(NOT TARGET oscil::oscil)
  include("${CMAKE_CURRENT_LIST_DIR}/oscil-targets.cmake")
  target_link_libraries(oscil::oscil INTERFACE oscil::dependencies)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/oscil-compiled.cmake")
oscil_add_compiled()

# The component c is there only if it was built.
if(NOT TARGET oscil::c)
  include("${CMAKE_CURRENT_LIST_DIR}/oscil-c-targets.cmake" OPTIONAL)
endif()
if(TARGET oscil::c)
  set(oscil_c_FOUND TRUE)
else()
  set(oscil_c_FOUND FALSE)
  if(oscil_FIND_REQUIRED_c)
    set(oscil_FOUND FALSE)
    set(oscil_NOT_FOUND_MESSAGE
      "This copy of oscil has no C library. Build and install it with -DOSCIL_BUILD_C=ON.")
  endif()
endif()
