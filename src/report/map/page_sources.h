#pragma once

// The files of src/report/map/page and Leaflet's, which cmake/page.cmake embeds.

#include <string_view>

namespace standoff::report::map {

extern const std::string_view kPageMarkup;
extern const std::string_view kPageStyles;
extern const std::string_view kPageScripts;

}  // namespace standoff::report::map
