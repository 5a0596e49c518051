#pragma once

#include <string>
#include <string_view>

#include "io/layer.h"
#include "io/roads/profile.h"
#include "standoff/roads.h"

namespace standoff::io {

/// Whether the name is that of an OpenStreetMap file.
[[nodiscard]] bool is_osm_file(std::string_view path);

/// The streets of a local .osm.pbf, .osm or .osm.gz file that `mode` may use, in longitude and
/// latitude. Of `options`, it uses the threads, the hooks and `notify`.
[[nodiscard]] StreetMap read_osm(const std::string& path, Mode mode, const ReadOptions& options);

}  // namespace standoff::io
