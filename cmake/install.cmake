# `cmake --install` gives the library and the command. CPack puts the command in a .deb.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/standoff)
install(TARGETS standoff_solver EXPORT standoff-targets COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/standoff TYPE INCLUDE COMPONENT library)
install(EXPORT standoff-targets NAMESPACE standoff:: DESTINATION ${config_folder} COMPONENT library)
write_basic_package_version_file(standoff-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/standoff-config.cmake ${PROJECT_BINARY_DIR}/standoff-config-version.cmake
        DESTINATION ${config_folder} COMPONENT library)

if(NOT STANDOFF_COMMAND)
  return()
endif()

set(manual ${PROJECT_BINARY_DIR}/standoff.1)
add_custom_command(
  TARGET standoff POST_BUILD VERBATIM BYPRODUCTS ${manual} ${manual}.gz
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:standoff> -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${manual} -P ${PROJECT_SOURCE_DIR}/packaging/manual.cmake)
install(TARGETS standoff COMPONENT command)
install(FILES ${manual}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT command)
install(FILES packaging/completion.bash RENAME standoff COMPONENT command
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES LICENSE RENAME copyright TYPE DOC COMPONENT command)
install(DIRECTORY docs/ TYPE DOC COMPONENT command)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_COMPONENTS_ALL command)
set(CPACK_COMPONENTS_GROUPING ALL_COMPONENTS_IN_ONE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Standoff authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Solves the (1|1)-centroid problem with a minimal distance, exactly and with a proof,\n\
for customers in tables and GIS files.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# GDAL is loaded at run time, so dpkg-shlibdeps cannot see it.
if(STANDOFF_GDAL_LIBRARY MATCHES "^libgdal\\.so\\.([0-9]+)$")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libgdal${CMAKE_MATCH_1})
endif()
include(CPack)
