# A project that imports the libraries of ../library from SPECTRUM, and oscil from FROM.
cmake_minimum_required(VERSION 3.21)
project(downstream LANGUAGES CXX)

find_package(oscil REQUIRED PATHS "${FROM}" NO_DEFAULT_PATH)
include("${SPECTRUM}/cmake/spectrum.cmake")

foreach(kind IN ITEMS static shared)
  add_executable(on_${kind} main.cpp)
  target_link_libraries(on_${kind} PRIVATE spectrum::spectrum_${kind})
endforeach()
