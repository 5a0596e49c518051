#pragma once

// GDAL's C interface, loaded on first use. Linking it would add over a hundred libraries, and most
// of a small run's time, to every start of the command.

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <memory>
#include <string>
#include <vector>

#include "io/shape.h"

/// The GDAL function of this name, with its declared type.
#define GDAL(name)                                                                  \
  ([] {                                                                             \
    static const auto function =                                                    \
        reinterpret_cast<decltype(&(name))>(::standoff::gis::gdal_function(#name)); \
    return function;                                                                \
  }())

namespace standoff::gis {

/// On first use, loads GDAL and registers the drivers that Standoff uses, and no others.
[[nodiscard]] void* gdal_function(const char* name);

/// Whether GDAL has the driver, perhaps as a plugin.
[[nodiscard]] bool has_driver(const char* name);

/// Owns one of GDAL's handles.
using Handle = std::unique_ptr<void, void (*)(void*)>;

[[nodiscard]] Handle own_dataset(GDALDatasetH dataset);
[[nodiscard]] Handle own_feature(OGRFeatureH feature);
[[nodiscard]] Handle own_geometry(OGRGeometryH geometry);

/// GDAL's last error on this thread, or an empty text. Asking clears it.
[[nodiscard]] std::string take_error();
/// The first of its warnings on this thread that tell a user something. Asking clears them.
[[nodiscard]] std::vector<std::string> take_warnings();

/// The system as PROJ reads it. Empty for none.
[[nodiscard]] std::string crs_text(OGRSpatialReferenceH system);

/// Empty for no geometry.
[[nodiscard]] io::Shape to_shape(OGRGeometryH geometry);

}  // namespace standoff::gis
