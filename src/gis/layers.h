#pragma once

// What feature layers and sheets share: GDAL shows both as layers of rows.

#include <functional>
#include <string>
#include <string_view>

#include "gis/gdal_api.h"
#include "io/layer.h"
#include "io/table/splitter.h"

namespace standoff::gis {

/// The layer that --layer names, or else the only one that `suits`.
[[nodiscard]] OGRLayerH choose_layer(GDALDatasetH dataset, const std::string& source,
                                     const io::ReadOptions& options, std::string_view noun,
                                     const std::function<bool(OGRLayerH)>& suits);

/// Null after the last.
[[nodiscard]] Handle next_feature(OGRLayerH layer, const std::string& source);
[[nodiscard]] io::Cells cells_of(OGRFeatureH feature);

}  // namespace standoff::gis
