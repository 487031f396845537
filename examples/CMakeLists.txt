foreach(example IN LISTS TWT_EXAMPLES)
  set(more "")
  if(example STREQUAL "twt-two-way")
    set(more ${libflow-monitor} ${libinternet-apps})
  endif()
  build_lib_example(
    NAME ${example}
    SOURCE_FILES ${example}.cc
    LIBRARIES_TO_LINK ${libtwt} ${libwifi} ${libinternet} ${libapplications} ${more}
  )
endforeach()
