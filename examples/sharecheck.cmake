# sharecheck_test takes the arguments of add_test, and adds a test that also fails when sharecheck's check does.
#
#   sharecheck_test(<name> <command> [<argument>...])
#   sharecheck_test(NAME <name> COMMAND <command> [<argument>...]
#                   [WORKING_DIRECTORY <folder>] [CONFIGURATIONS <configuration>...] [COMMAND_EXPAND_LISTS]
#                   [BASELINE <report>] [OPTIONS <option of sharecheck run>...])
#
# The variables SHARECHECK_BASELINE and SHARECHECK_OPTIONS serve every test. A baseline's path may be relative to the
# current source folder. sharecheck.toml is read from the top source folder. Each test leaves a report in sharecheck/
# of the build folder. It needs CMake 3.19.
cmake_policy(VERSION 3.19)
find_program(SHARECHECK sharecheck REQUIRED)
file(MAKE_DIRECTORY "${CMAKE_BINARY_DIR}/sharecheck")

function(sharecheck_test)
  # Each part is gathered as CMake code, which keeps empty arguments and semicolons.
  foreach(part IN ITEMS NAME COMMAND BASELINE OPTIONS REST)
    set(code_${part} "")
  endforeach()
  set(name "")
  set(baseline "${SHARECHECK_BASELINE}")
  foreach(option IN LISTS SHARECHECK_OPTIONS)
    string(APPEND code_OPTIONS " [====[${option}]====]")
  endforeach()
  set(has_keywords FALSE)
  if(ARGV0 STREQUAL "NAME")
    set(has_keywords TRUE)
  endif()
  set(part NAME)
  math(EXPR last "${ARGC} - 1")
  foreach(index RANGE ${last})
    set(word "${ARGV${index}}")
    if(has_keywords AND word MATCHES "^(NAME|COMMAND|BASELINE|OPTIONS)$")
      set(part "${word}")
      continue()
    elseif(has_keywords AND word MATCHES "^(WORKING_DIRECTORY|CONFIGURATIONS|COMMAND_EXPAND_LISTS)$")
      set(part REST)
    elseif(part STREQUAL "NAME")
      set(name "${word}")
      set(part COMMAND)
      continue()
    elseif(part STREQUAL "BASELINE")
      set(baseline "${word}")
    elseif(part STREQUAL "COMMAND" AND code_COMMAND STREQUAL "" AND word MATCHES "^[A-Za-z0-9_.:+-]+$")
      # It may name a target that is defined later.
      set(word "$<$<TARGET_EXISTS:${word}>:$<TARGET_FILE:${word}>>$<$<NOT:$<TARGET_EXISTS:${word}>>:${word}>")
    endif()
    string(APPEND code_${part} " [====[${word}]====]")
  endforeach()
  if(name STREQUAL "" OR code_COMMAND STREQUAL "")
    message(FATAL_ERROR "sharecheck_test needs a name and a command")
  endif()

  # Tests of different folders may have one name.
  string(REGEX REPLACE "[^A-Za-z0-9_.+-]" "-" file "${name}")
  if(NOT file STREQUAL name OR NOT CMAKE_CURRENT_BINARY_DIR STREQUAL CMAKE_BINARY_DIR)
    string(SHA1 hash "${CMAKE_CURRENT_BINARY_DIR}/${name}")
    string(SUBSTRING "${hash}" 0 8 hash)
    string(APPEND file "-${hash}")
  endif()
  set(report "${CMAKE_BINARY_DIR}/sharecheck/${file}.json")
  set(inputs "")
  if(EXISTS "${CMAKE_SOURCE_DIR}/sharecheck.toml")
    list(APPEND inputs --config "${CMAKE_SOURCE_DIR}/sharecheck.toml")
  endif()
  if(NOT baseline STREQUAL "")
    get_filename_component(baseline "${baseline}" ABSOLUTE)
    list(APPEND inputs --baseline "${baseline}")
  endif()
  string(REGEX MATCH "--fail-on[]=[ ]+([a-z]+)" fail_on "${code_OPTIONS} --fail-on=error")
  set(fail_on "${CMAKE_MATCH_1}")

  # With --quiet, the test's own regular expressions see only the program's output.
  cmake_language(EVAL CODE "
    add_test(NAME \"\${name}\"
             COMMAND \"\${SHARECHECK}\" run --quiet --report \"\${report}\" \${inputs} ${code_OPTIONS} -- ${code_COMMAND}
             ${code_REST})
    cmake_language(DEFER CALL _sharecheck_gate [====[${name}]====] [====[${report}]====] ${fail_on})")
endfunction()

# Runs at the end of the folder, when the test's properties have been set.
function(_sharecheck_gate name report fail_on)
  get_test_property("${name}" WILL_FAIL will_fail)
  get_test_property("${name}" SKIP_RETURN_CODE skip_status)
  if(NOT will_fail AND NOT skip_status MATCHES "^[12]$")
    # PASS_REGULAR_EXPRESSION makes CTest ignore the exit status. The summary is printed only when the check fails.
    set_property(TEST "${name}" APPEND PROPERTY FAIL_REGULAR_EXPRESSION "sharecheck: [0-9]+ errors?, ")
    return()
  endif()
  # This test would take a failed check for what it expects, so a second one, which always runs with it, has the gate.
  add_test(NAME "${name}.sharecheck" COMMAND "${SHARECHECK}" report --fail-on "${fail_on}" "${report}")
  set_property(TEST "${name}" APPEND PROPERTY FIXTURES_REQUIRED "${name}.sharecheck")
  get_test_property("${name}" DISABLED disabled)
  set_tests_properties("${name}.sharecheck" PROPERTIES FIXTURES_CLEANUP "${name}.sharecheck" DISABLED "${disabled}"
                       FAIL_REGULAR_EXPRESSION "ended with status (129|1[3-8][0-9]|19[0-2]|-[0-9][0-9][0-9][0-9][0-9]+)\n")
endfunction()
