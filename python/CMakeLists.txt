# The extension standoff._core.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE RESULT_VARIABLE nanobind_missing ERROR_QUIET)
if(nanobind_missing)
  message(FATAL_ERROR "nanobind is missing. Install it with:\n"
                      "  ${Python_EXECUTABLE} -m pip install nanobind\n")
endif()
find_package(nanobind CONFIG REQUIRED)

file(GLOB extension_sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(standoff_python NOMINSIZE NB_SUPPRESS_WARNINGS ${extension_sources})
target_compile_definitions(standoff_python PRIVATE STANDOFF_VERSION="${PROJECT_VERSION}")
target_link_libraries(standoff_python PRIVATE standoff_questions PkgConfig::PROJ)
# nanobind's own sources are not ours to warn about.
target_compile_options(nanobind-static PRIVATE -w)
# These only pass values across, and would take long to optimise.
set_source_files_properties(src/answer.cpp src/module.cpp src/state.cpp PROPERTIES COMPILE_OPTIONS -O1)

set(package ${CMAKE_CURRENT_BINARY_DIR}/standoff)
set_target_properties(standoff_python PROPERTIES OUTPUT_NAME _core
                                                 LIBRARY_OUTPUT_DIRECTORY ${package})

if(NOT SKBUILD)
  # Links make the build folder's python/ a whole package, for PYTHONPATH.
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/standoff standoff/*.py*)
  file(GLOB old_links ${package}/*.py ${package}/*.pyi)
  file(REMOVE ${old_links} ${package}/py.typed)
  file(MAKE_DIRECTORY ${package})
  foreach(module ${modules} py.typed)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/standoff/${module} ${package}/${module} SYMBOLIC)
  endforeach()
  return()
endif()

install(TARGETS standoff_python LIBRARY DESTINATION standoff)
if(STANDOFF_BUNDLE_PROJ_DATA)
  # A wheel that carries its own PROJ needs that release's database and grids. Heights are unused.
  find_path(PROJ_DATA_FOLDER proj.db HINTS ${PROJ_PREFIX}/share/proj REQUIRED)
  install(DIRECTORY ${PROJ_DATA_FOLDER}/ DESTINATION standoff/proj PATTERN *.gtx EXCLUDE)
endif()
