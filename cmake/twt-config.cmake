# find_package(twt) gives the target twt::twt.
include("${CMAKE_CURRENT_LIST_DIR}/find-ns3.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/twt-targets.cmake")
