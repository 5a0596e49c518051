# Embeds the map page's sources and Leaflet, so that a written page needs no other file.
find_file(STANDOFF_LEAFLET_SCRIPT NAMES leaflet.min.js leaflet.js PATHS ${STANDOFF_LEAFLET_DIR}
          NO_DEFAULT_PATH REQUIRED)

# Sets `variable` to the files' joined text, and configures again when one changes.
function(standoff_read_files variable)
  set(joined "")
  foreach(file IN LISTS ARGN)
    file(READ ${file} text)
    string(APPEND joined "${text}\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  # A browser's tools would ask for the source maps, which are not there.
  string(REGEX REPLACE "/[/*]# sourceMappingURL=[^\n]*" "" joined "${joined}")
  set(${variable} "${joined}" PARENT_SCOPE)
endfunction()

set(page ${PROJECT_SOURCE_DIR}/src/report/map/page)
set(scripts text surface labels customers features table panel background viewer)
set(explore_scripts link handles controls explorer)
list(TRANSFORM scripts REPLACE ".+" "${page}/\\0.js")
list(TRANSFORM explore_scripts REPLACE ".+" "${page}/explore/\\0.js")
standoff_read_files(page_markup ${page}/page.html)
standoff_read_files(page_styles ${STANDOFF_LEAFLET_DIR}/leaflet.css ${page}/page.css)
standoff_read_files(page_scripts ${page}/leaflet-licence.js ${STANDOFF_LEAFLET_SCRIPT} ${scripts})
standoff_read_files(written_script ${page}/main.js)
standoff_read_files(explore_controls ${page}/explore/controls.html)
standoff_read_files(explore_styles ${page}/explore/explore.css)
standoff_read_files(explore_script ${explore_scripts})

set(page_sources ${PROJECT_BINARY_DIR}/page_sources.cpp)
configure_file(src/report/map/page_sources.cpp.in ${page_sources} @ONLY)
target_sources(standoff_questions PRIVATE ${page_sources})
