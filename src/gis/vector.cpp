// Feature layers.

#include <algorithm>

#include "gis/layers.h"
#include "gis/readers.h"
#include "io/geo/crs.h"
#include "io/limits.h"
#include "io/table/rows.h"
#include "market/work.h"

namespace standoff::gis {
namespace {

bool has_wanted_shapes(OGRLayerH layer, io::Role role) {
  const OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_L_GetGeomType)(layer));
  if (type == wkbUnknown) return true;
  if (role == io::Role::kLines) return type == wkbLineString || type == wkbMultiLineString;
  if (role == io::Role::kPolygons) return type == wkbPolygon || type == wkbMultiPolygon;
  return type != wkbNone;
}

/// GeoJSON that names no system counts as WGS 84, but people also save planes in it.
bool is_plane_in_geojson(GDALDatasetH dataset, OGRLayerH layer, const std::string& crs) {
  const std::string driver = GDAL(GDALGetDriverShortName)(GDAL(GDALGetDatasetDriver)(dataset));
  OGREnvelope box;
  return driver == "GeoJSON" && io::describe_crs(crs).id == io::kLonLat &&
         GDAL(OGR_L_GetExtent)(layer, &box, 1) == OGRERR_NONE &&
         (std::max(std::abs(box.MinX), std::abs(box.MaxX)) > 360 ||
          std::max(std::abs(box.MinY), std::abs(box.MaxY)) > 360);
}

io::Sample sample_of(OGRLayerH layer, const std::string& source) {
  io::Sample sample;
  sample.source = source;
  sample.row_noun = "feature";
  sample.has_shapes = GDAL(OGR_L_GetGeomType)(layer) != wkbNone;
  sample.crs = crs_text(GDAL(OGR_L_GetSpatialRef)(layer));
  OGRFeatureDefnH fields = GDAL(OGR_L_GetLayerDefn)(layer);
  for (int i = 0; i < GDAL(OGR_FD_GetFieldCount)(fields); ++i) {
    OGRFieldDefnH field = GDAL(OGR_FD_GetFieldDefn)(fields, i);
    sample.names.push_back(io::to_utf8(GDAL(OGR_Fld_GetNameRef)(field)));
    sample.typed.push_back(GDAL(OGR_Fld_GetType)(field) != OFTString);
  }
  if (sample.names.size() > io::kMaxColumns) {
    io::refuse("{}: more than {}, which is the limit. Keep only the position and the weight.",
               source, io::counted(io::kMaxColumns, "column"));
  }
  static_cast<void>(take_error());
  while (sample.rows.size() < io::kSampleRows) {
    const Handle feature = next_feature(layer, source);
    if (!feature) break;
    sample.rows.push_back(cells_of(feature.get()));
  }
  if (sample.rows.empty()) io::refuse("{}: the layer is empty: there are no rows.", source);
  return sample;
}

}  // namespace

io::Layer read_features(GDALDatasetH dataset, const std::string& source,
                        const io::ReadOptions& options) {
  OGRLayerH layer = choose_layer(dataset, source, options, "layer", [&](OGRLayerH candidate) {
    return has_wanted_shapes(candidate, options.role);
  });
  io::Sample sample = sample_of(layer, source);
  if (!sample.crs.empty() && is_plane_in_geojson(dataset, layer, sample.crs)) {
    GDAL(OGR_L_ResetReading)(layer);
    // One stray position among degrees is an invalid row, not a plane.
    std::int64_t lead = 0;
    while (const Handle feature = next_feature(layer, source)) {
      const io::Shape shape = to_shape(GDAL(OGR_F_GetGeometryRef)(feature.get()));
      if (!shape.empty()) lead += io::is_lon_lat(io::centroid(shape, false)) ? -1 : 1;
    }
    if (lead >= 0) sample.crs.clear();
    if (lead >= 0 && options.crs.empty() && !options.planar) {
      options.notify(io::Severity::kNote,
                     source + ": its coordinates are not degrees, and it names no other system.");
    }
  }
  const io::Schema schema = io::detect_schema(sample, options);
  io::LayerBuilder builder(schema, options);
  io::Batch batch(schema, options);
  GDAL(OGR_L_ResetReading)(layer);
  static_cast<void>(take_error());
  while (const Handle feature = next_feature(layer, source)) {
    const io::Shape shape = to_shape(GDAL(OGR_F_GetGeometryRef)(feature.get()));
    batch.add(cells_of(feature.get()), ++batch.lines, &shape);
    if (batch.lines == 4096) {
      builder.append(batch);
      Work(options.run).report("reading");
    }
  }
  builder.append(batch);
  return builder.finish();
}

}  // namespace standoff::gis
