# A user's libraries on oscil::compiled, which are installed and exported.
add_library(spectrum_static STATIC spectrum.cpp)
add_library(spectrum_shared SHARED spectrum.cpp)
set_target_properties(spectrum_shared PROPERTIES
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_libraries(spectrum_static PUBLIC oscil::compiled)
target_link_libraries(spectrum_shared PRIVATE oscil::compiled)

install(TARGETS spectrum_static spectrum_shared EXPORT spectrum)
install(EXPORT spectrum NAMESPACE spectrum:: DESTINATION cmake)
