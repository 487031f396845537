# cmake --install, the CMake package and the .deb.

include(CMakePackageConfigHelpers)
set(twt_package "${CMAKE_INSTALL_LIBDIR}/cmake/twt")
set(twt_libexec "${CMAKE_INSTALL_LIBEXECDIR}/twt")

set_target_properties(twt PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS twt EXPORT twt-targets)
install(FILES ${TWT_HEADERS} "${twt_include}/ns3/twt-module.h"
        DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ns3")
install(EXPORT twt-targets NAMESPACE twt:: DESTINATION "${twt_package}")
write_basic_package_version_file(twt-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/twt-config.cmake cmake/find-ns3.cmake
              "${CMAKE_BINARY_DIR}/twt-config-version.cmake" DESTINATION "${twt_package}")
install(DIRECTORY scenarios DESTINATION "${CMAKE_INSTALL_DATADIR}/twt")
install(FILES README.md LICENSE DESTINATION "${CMAKE_INSTALL_DOCDIR}")

if(TARGET twt-scenario)
  # Relative, so that the installation can move.
  file(RELATIVE_PATH twt_to_lib "/${twt_libexec}" "/${CMAKE_INSTALL_LIBDIR}")
  file(RELATIVE_PATH TWT_BIN_TO_LIBEXEC "/${CMAKE_INSTALL_BINDIR}" "/${twt_libexec}")
  set_target_properties(${twt_programs} PROPERTIES INSTALL_RPATH "$ORIGIN/${twt_to_lib}"
                                                   INSTALL_RPATH_USE_LINK_PATH ON)
  configure_file(cmake/twt.in bin/twt @ONLY)
  install(TARGETS ${twt_programs} DESTINATION "${twt_libexec}")
  install(DIRECTORY utils/python DESTINATION "${twt_libexec}" PATTERN __pycache__ EXCLUDE)
  install(PROGRAMS "${CMAKE_BINARY_DIR}/bin/twt" TYPE BIN)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME ns3-twt)
set(CPACK_PACKAGE_CONTACT "The twt maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "IEEE 802.11ax Target Wake Time for ns-3")
set(CPACK_PACKAGE_DESCRIPTION "The library, its headers and the twt command.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What find_package(twt) needs; the libraries that the programs need are found for us.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libns3-dev, ns3, libgsl-dev, libsqlite3-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-scipy, python3-matplotlib, python3-jinja2, parallel")
include(CPack)
