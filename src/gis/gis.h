#pragma once

// The formats that need GDAL. Nothing outside this folder and the command depends on it.

#include <string>

#include "io/layer.h"
#include "report/formats.h"

namespace standoff::gis {

/// Reads a local file of any supported format, which its extension tells.
[[nodiscard]] io::Layer read_file(const std::string& path, const io::ReadOptions& options);

/// One layer for each role in the features, and one of the customers. `name` is for messages.
void write_geopackage(const report::Answer& answer, const std::string& path,
                      const std::string& name, const report::WriteOptions& options);

}  // namespace standoff::gis
