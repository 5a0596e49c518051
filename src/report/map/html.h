#pragma once

#include <string>

#include "io/json/json.h"

namespace standoff::report::map {

/// The page of `standoff explore`, with its controls. `sheet` is the map, and `start` is what
/// page/explore/explorer.js begins with.
[[nodiscard]] std::string explore_page(const std::string& title, io::Json sheet, io::Json start);

}  // namespace standoff::report::map
