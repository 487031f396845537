# The scenario program, as `./ns3 run "twt-scenario run"`.
twt_find_json()
if(TWT_JSON_INCLUDE_DIR)
  build_exec(
    EXECNAME twt-scenario
    SOURCE_FILES ${TWT_PROGRAM} ${TWT_RUN}
    LIBRARIES_TO_LINK ${libtwt} ${twt_modules}
    EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/twt/
  )
  target_include_directories(twt-scenario SYSTEM PRIVATE ${TWT_JSON_INCLUDE_DIR})
endif()
