# Included in ns-3.37's project by the in-tree check: ns-3's own modules compile in batches, three
# times as fast. The module's sources still compile one by one, as they do for its users.

function(twt_unite_ns3)
  # These define a name that another source of their module has too.
  set(apart flow-monitor/model/ipv6-flow-classifier.cc internet/model/ipv4-static-routing.cc
            internet/model/tcp-cubic.cc internet/model/tcp-socket-base.cc
            network/utils/mac48-address.cc network/utils/mac64-address.cc
            stats/model/sqlite-output.cc test/ns3tc/fq-codel-queue-disc-test-suite.cc
            test/ns3tc/fq-pie-queue-disc-test-suite.cc traffic-control/model/codel-queue-disc.cc
            wifi/model/wifi-mac-queue.cc)
  # And these macros would carry over from one source to the next.
  set(reset "#undef Max\n#undef Min\n#undef NS_LOG_APPEND_CONTEXT\n#define NS_LOG_APPEND_CONTEXT")
  list(TRANSFORM apart PREPEND "${CMAKE_SOURCE_DIR}/src/")
  get_directory_property(folders DIRECTORY "${CMAKE_SOURCE_DIR}/src" SUBDIRECTORIES)
  foreach(folder IN LISTS folders)
    get_directory_property(targets DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
    set_source_files_properties(${apart} DIRECTORY "${folder}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    foreach(target IN LISTS targets)
      set_target_properties(${target} PROPERTIES
        UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20 UNITY_BUILD_UNIQUE_ID g_log
        UNITY_BUILD_CODE_BEFORE_INCLUDE "${reset}")
    endforeach()
  endforeach()
endfunction()
cmake_language(DEFER CALL twt_unite_ns3)
