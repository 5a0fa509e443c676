# Install rules. Every installed path is relative, so the prefix can be moved afterwards.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_dir "${CMAKE_INSTALL_DATADIR}/cmake/oscil")

install(DIRECTORY include/oscil TYPE INCLUDE FILES_MATCHING PATTERN "*.hpp")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/oscil")

install(TARGETS oscil EXPORT oscil-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT oscil-targets NAMESPACE oscil:: DESTINATION "${config_dir}")

# What is public stays supported, so any later version with the same major number serves.
write_basic_package_version_file(oscil-config-version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES
  cmake/oscil-compiled.cmake
  cmake/oscil-config.cmake
  cmake/oscil-dependencies.cmake
  "${PROJECT_BINARY_DIR}/oscil-config-version.cmake"
  DESTINATION "${config_dir}")

file(RELATIVE_PATH pkgconfig_to_include
  "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/oscil.pc.in oscil.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/oscil.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")
