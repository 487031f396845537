foreach(example IN LISTS TWT_EXAMPLES)
  build_lib_example(
    NAME ${example}
    SOURCE_FILES ${example}.cc
    LIBRARIES_TO_LINK ${libtwt} ${libwifi} ${libinternet} ${libapplications}
  )
endforeach()
