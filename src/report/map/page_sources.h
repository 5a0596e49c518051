#pragma once

// The files of src/report/map/page and Leaflet's, which cmake/page.cmake embeds.

#include <string_view>

namespace standoff::report::map {

extern const std::string_view kPageMarkup;
extern const std::string_view kPageStyles;
extern const std::string_view kPageScripts;
/// What a written page adds to those, and what the page of `explore` adds.
extern const std::string_view kWrittenScript;
extern const std::string_view kExploreControls;
extern const std::string_view kExploreStyles;
extern const std::string_view kExploreScript;

}  // namespace standoff::report::map
