# The programs, as `./ns3 run "twt-scenario run"` and `./ns3 run "twt-inspect FILE"`.
macro(twt_build_program name sources)
  build_exec(
    EXECNAME ${name}
    SOURCE_FILES ${TWT_PROGRAM} ${sources}
    LIBRARIES_TO_LINK ${libtwt} ${twt_modules} ${TWT_OPTIONS_LIBRARY}
    EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/twt/
  )
  target_include_directories(${name} SYSTEM PRIVATE ${TWT_PROGRAM_INCLUDE_DIRS})
endmacro()

twt_find_program_libraries()
if(TWT_HAS_PROGRAMS)
  twt_build_program(twt-scenario "${TWT_RUN}")
  twt_build_program(twt-inspect "${TWT_INSPECT}")
endif()
