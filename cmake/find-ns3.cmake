# Finds an installed ns-3 and names the modules that twt needs in TWT_NS3_TARGETS.
# The installed package runs this file too.

# ns-3's targets name these without finding them.
find_package(Threads QUIET)
find_package(GSL QUIET)
find_package(ns3 CONFIG REQUIRED)

set(TWT_NS3_TARGETS "")
foreach(module core network energy internet mobility propagation spectrum traffic-control wifi)
  # The targets lost their "lib" in ns-3.43.
  if(TARGET ns3::${module})
    list(APPEND TWT_NS3_TARGETS ns3::${module})
  elseif(TARGET ns3::lib${module})
    list(APPEND TWT_NS3_TARGETS ns3::lib${module})
  else()
    message(FATAL_ERROR "The ns-3 in ${ns3_DIR} lacks the module ${module}. Build it with that.")
  endif()
endforeach()

# Debian's targets list folders of packages that libns3-dev does not depend on, and CMake stops
# at a missing one.
foreach(module antenna applications bridge core energy flow-monitor internet internet-apps mobility
               network propagation spectrum stats traffic-control wifi)
  if(TARGET ns3::lib${module})
    get_target_property(folders ns3::lib${module} INTERFACE_INCLUDE_DIRECTORIES)
    list(FILTER folders EXCLUDE REGEX "^/usr$|/python3[^/]*$|/libxml2$")
    set_target_properties(ns3::lib${module} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${folders}")
  endif()
endforeach()
