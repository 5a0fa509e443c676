# Turns the C++ blocks of a Markdown page into source files.

# Writes the n-th ```cpp block of `page` to snippets/<page>_<n>.cpp and lists the files in `result`.
function(oscil_extract_snippets page result)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}")
  cmake_path(GET page STEM stem)
  string(TOLOWER "${stem}" stem)

  # C++ is full of semicolons and brackets, so the text is cut by position and never made a list.
  file(READ "${page}" rest)
  set(read "")
  set(sources "")
  while(rest MATCHES "```(cpp|c[+][+]) *\n")
    string(FIND "${rest}" "${CMAKE_MATCH_0}" start)
    string(LENGTH "${CMAKE_MATCH_0}" fence_length)
    math(EXPR start "${start} + ${fence_length}")
    string(SUBSTRING "${rest}" 0 ${start} prose)
    string(SUBSTRING "${rest}" ${start} -1 rest)

    string(APPEND read "${prose}")
    string(REGEX REPLACE "[^\n]" "" newlines "${read}")
    string(LENGTH "${newlines}" line)
    math(EXPR line "${line} + 1")

    string(FIND "${rest}" "```" end)
    if(end EQUAL -1)
      message(FATAL_ERROR "${page}:${line}: the C++ block is not closed")
    endif()
    string(SUBSTRING "${rest}" 0 ${end} code)

    list(LENGTH sources count)
    math(EXPR count "${count} + 1")
    set(source "${CMAKE_CURRENT_BINARY_DIR}/snippets/${stem}_${count}.cpp")
    # #line makes the compiler's messages point into the page.
    file(CONFIGURE OUTPUT "${source}" CONTENT "#line @line@ \"@page@\"\n@code@" @ONLY)
    list(APPEND sources "${source}")
  endwhile()
  set(${result} "${sources}" PARENT_SCOPE)
endfunction()
