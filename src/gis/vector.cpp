// Feature layers and spreadsheets.

#include <algorithm>

#include "gis/readers.h"
#include "io/crs.h"
#include "io/limits.h"
#include "io/parallel.h"
#include "io/rows.h"
#include "io/table.h"

namespace standoff::gis {
namespace {

constexpr std::size_t kSampleRows = 1000;

std::string layer_name(OGRLayerH layer) { return GDAL(OGR_L_GetName)(layer); }

/// The layer that --layer names, or else the only one that `suits`.
OGRLayerH choose_layer(GDALDatasetH dataset, const std::string& source,
                       const io::ReadOptions& options, std::string_view noun,
                       const std::function<bool(OGRLayerH)>& suits) {
  std::vector<OGRLayerH> layers(GDAL(GDALDatasetGetLayerCount)(dataset));
  std::vector<std::string> names;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    layers[i] = GDAL(GDALDatasetGetLayer)(dataset, static_cast<int>(i));
    names.push_back(layer_name(layers[i]));
    if (io::lower(names[i]) == io::lower(options.layer)) return layers[i];
  }
  if (layers.empty()) io::refuse("{}: it has no {}s, and so no rows.", source, noun);
  if (!options.layer.empty()) {
    io::refuse("{}: --layer {} is none of its {}s: {}.", source, io::quoted(options.layer), noun,
               io::quoted_list(names));
  }
  if (layers.size() == 1) return layers[0];
  std::erase_if(layers, std::not_fn(suits));
  if (layers.size() != 1) {
    io::refuse("{}: it has several {}s: {}. {}", source, noun, io::quoted_list(names),
               options.role == io::Role::kCustomers ? "Choose with --layer."
                                                    : "Save the one you mean on its own.");
  }
  options.notify(io::Severity::kNote, fmt::format("{}: reading the {} {}.", source, noun,
                                                  io::quoted(layer_name(layers[0]))));
  return layers[0];
}

io::Cells cells_of(OGRFeatureH feature) {
  io::Cells cells(GDAL(OGR_F_GetFieldCount)(feature));
  for (int i = 0; i < static_cast<int>(cells.size()); ++i) {
    if (GDAL(OGR_F_IsFieldSetAndNotNull)(feature, i) == 0) continue;
    OGRFieldDefnH field = GDAL(OGR_F_GetFieldDefnRef)(feature, i);
    if (GDAL(OGR_Fld_GetType)(field) == OFTReal) {
      const double value = GDAL(OGR_F_GetFieldAsDouble)(feature, i);
      cells[i] = GDAL(OGR_Fld_GetSubType)(field) == OFSTFloat32
                     ? fmt::format("{}", static_cast<float>(value))
                     : io::shortest(value);
    } else {
      cells[i] = io::trim(GDAL(OGR_F_GetFieldAsString)(feature, i));
    }
  }
  return cells;
}

Handle next_feature(OGRLayerH layer, const std::string& source) {
  Handle feature = own_feature(GDAL(OGR_L_GetNextFeature)(layer));
  require_intact(source);
  return feature;
}

/// A sheet as tab-separated text with one line to a row, so that it is read like any table.
std::string sheet_text(OGRLayerH sheet, const std::string& source, std::int64_t most_rows) {
  std::string text;
  std::int64_t line = 0;
  GDAL(OGR_L_ResetReading)(sheet);
  while (const Handle row = next_feature(sheet, source)) {
    const std::int64_t number = std::min<std::int64_t>(GDAL(OGR_F_GetFID)(row.get()), 1 << 24);
    for (++line; line < number; ++line) text += '\n';
    for (const std::string& cell : cells_of(row.get())) {
      text += '"';
      for (const char c : cell) text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
      text += "\"\t";
    }
    if (text.ends_with('\t')) text.pop_back();
    text += '\n';
    if (line >= most_rows) break;
  }
  return text;
}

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
    io::refuse("{}: more than {}, which is the limit.", source,
               io::counted(io::kMaxColumns, "column"));
  }
  static_cast<void>(take_error());
  while (sample.rows.size() < kSampleRows) {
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
      io::check_in(options.run, "reading");
    }
  }
  builder.append(batch);
  return builder.finish();
}

io::Layer read_workbook(GDALDatasetH dataset, const std::string& source,
                        const io::ReadOptions& options) {
  OGRLayerH sheet = choose_layer(dataset, source, options, "sheet", [&](OGRLayerH candidate) {
    const std::string text = sheet_text(candidate, source, 100);
    io::Splitter rows(text, '\t');
    for (io::Cells cells; rows.read(cells);) {
      if (io::names_position(cells, options)) return true;
    }
    return false;
  });
  io::ReadOptions as_text = options;
  as_text.encoding.clear();
  const std::string text = sheet_text(sheet, source, io::kMaxRows + 1);
  return io::read_table(io::open_memory(text), source, as_text);
}

}  // namespace standoff::gis
