# The examples, the ns-3 test suites and the command-line tests, under CTest.

set(twt_applications "")
foreach(module applications flow-monitor internet-apps)
  if(TARGET ns3::${module})
    list(APPEND twt_applications ns3::${module})
  else()
    list(APPEND twt_applications ns3::lib${module})
  endif()
endforeach()
foreach(example IN LISTS TWT_EXAMPLES)
  add_executable(${example} examples/${example}.cc)
  target_link_libraries(${example} PRIVATE twt ${twt_applications})
  add_test(NAME example-${example} COMMAND ${example})
endforeach()

# It needs ns-3's applications and FlowMonitor, which the suites of a contrib module cannot have.
add_executable(twt-stock-study test/programs/twt-stock-study.cc)
target_link_libraries(twt-stock-study PRIVATE twt ${twt_applications})

add_executable(twt-test-runner test/support/twt-test-runner.cc ${TWT_TESTS})
twt_unite(twt-test-runner g_suite)
target_link_libraries(twt-test-runner PRIVATE twt)
target_compile_definitions(twt-test-runner PRIVATE NS3_LOG_ENABLE) # as the library has
if(GSL_FOUND)
  target_compile_definitions(twt-test-runner PRIVATE HAVE_GSL)
endif()
# The tests spend their time in the libraries, and compile twice as fast this way.
target_compile_options(twt-test-runner PRIVATE -O0)
foreach(source IN LISTS TWT_TESTS)
  if(source MATCHES "^test/.*/(.+)-test\\.cc$")
    add_test(NAME ${CMAKE_MATCH_1} COMMAND twt-test-runner --suite=${CMAKE_MATCH_1} --verbose)
  endif()
endforeach()

# Debian's Python packages belong to Debian's interpreter, which may not be first on PATH.
if(NOT Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python3 COMPONENTS Interpreter)
if(TARGET twt-scenario AND Python3_FOUND)
  set(twt_cli_tests audit capture compare flows forms input inspect inspect_eht links networks programs properties
                    released report stations restricted results scripts search studies sweep traffic writes)
  foreach(name IN LISTS twt_cli_tests)
    add_test(NAME cli-${name} COMMAND Python3::Interpreter -B "${TWT_ROOT}/test/cli/test_${name}.py")
    set_tests_properties(cli-${name} PROPERTIES ENVIRONMENT "TWT_PROGRAM=$<TARGET_FILE:twt-scenario>")
  endforeach()
endif()
