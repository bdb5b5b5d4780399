# sharecheck_test(NAME PROGRAM [ARGUMENTS...]) adds a CTest test that also fails on sharecheck's errors.
# PROGRAM is an executable target. Each test leaves a report in sharecheck/ of the build folder.
find_program(SHARECHECK sharecheck REQUIRED)
file(MAKE_DIRECTORY "${CMAKE_BINARY_DIR}/sharecheck")

function(sharecheck_test name program)
  string(REGEX REPLACE "[/\\:]" "-" file "${name}")
  add_test(NAME ${name}
           COMMAND "${SHARECHECK}" run --report "${CMAKE_BINARY_DIR}/sharecheck/${file}.json"
                   -- "$<TARGET_FILE:${program}>" ${ARGN}
           WORKING_DIRECTORY "${CMAKE_SOURCE_DIR}")
endfunction()
