# The programs, as `./ns3 run "twt-scenario run"` and `./ns3 run "twt-inspect FILE"`.
macro(twt_build_program name sources libraries)
  build_exec(
    EXECNAME ${name}
    SOURCE_FILES ${TWT_PROGRAM} ${sources}
    LIBRARIES_TO_LINK ${libtwt} ${twt_modules} ${libraries}
    EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/twt/
  )
  target_include_directories(${name} SYSTEM PRIVATE ${TWT_JSON_INCLUDE_DIR})
endmacro()

twt_find_json()
if(TWT_JSON_INCLUDE_DIR)
  twt_build_program(twt-scenario "${TWT_RUN}" "")
  twt_find_pcap()
  if(TWT_HAS_PCAP)
    twt_build_program(twt-inspect "${TWT_INSPECT}" "${TWT_PCAP_LIBRARY}")
    target_include_directories(twt-inspect SYSTEM PRIVATE ${TWT_PCAP_INCLUDE_DIR})
  endif()
endif()
