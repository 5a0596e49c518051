#pragma once

#include <string>

#include "gis/gdal_api.h"
#include "io/layer.h"

namespace standoff::gis {

/// In each, `source` names the file in messages.
[[nodiscard]] io::Layer read_features(GDALDatasetH dataset, const std::string& source,
                                      const io::ReadOptions& options);
[[nodiscard]] io::Layer read_raster(GDALDatasetH dataset, const std::string& source,
                                    const io::ReadOptions& options);

/// Throws if GDAL met an error since the last call.
void require_intact(const std::string& source);

}  // namespace standoff::gis
