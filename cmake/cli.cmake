# The standoff command, and the formats that need GDAL.
find_package(CLI11 REQUIRED)
pkg_check_modules(GDAL REQUIRED gdal)

# GDAL is loaded on first use (src/gis/gdal_api.h), by the name that the linker would record.
find_library(GDAL_LIBRARY gdal HINTS ${GDAL_LIBRARY_DIRS} REQUIRED)
file(REAL_PATH ${GDAL_LIBRARY} gdal_file)
# Only the first number of the version stays, so that an update of GDAL is found too.
string(REGEX REPLACE "(\\.[0-9]+)(\\.[0-9]+)*((\\.dylib)?)$"
       "\\1\\3" STANDOFF_GDAL_LIBRARY ${gdal_file})
if(NOT EXISTS ${STANDOFF_GDAL_LIBRARY})
  set(STANDOFF_GDAL_LIBRARY ${gdal_file})
endif()
# The loader searches the system's folders by itself. Any other, such as Homebrew's, must be named.
if(gdal_file MATCHES "^(/usr)?/lib")
  cmake_path(GET STANDOFF_GDAL_LIBRARY FILENAME STANDOFF_GDAL_LIBRARY)
endif()

file(GLOB gis_sources CONFIGURE_DEPENDS src/gis/*.cpp)
add_library(standoff_gis STATIC ${gis_sources})
target_compile_definitions(standoff_gis PRIVATE STANDOFF_GDAL_LIBRARY="${STANDOFF_GDAL_LIBRARY}")
target_include_directories(standoff_gis SYSTEM PRIVATE ${GDAL_INCLUDE_DIRS})
target_link_libraries(standoff_gis PUBLIC standoff_questions PRIVATE ${CMAKE_DL_LIBS})

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(standoff ${cli_sources})
target_compile_definitions(standoff PRIVATE STANDOFF_VERSION="${PROJECT_VERSION}")
target_link_libraries(standoff PRIVATE standoff_gis CLI11::CLI11)
# Optimising the argument parser would take longer than it could ever save.
set_source_files_properties(src/cli/arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
