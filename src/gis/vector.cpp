// Feature layers.

#include <algorithm>
#include <filesystem>
#include <map>

#include "gis/readers.h"
#include "io/formats/bytes.h"
#include "io/formats/mistyped.h"
#include "io/table/layout.h"
#include "io/table/typed_rows.h"

namespace standoff::gis {
namespace {

OGRLayerH choose_layer(GDALDatasetH dataset, const std::string& source,
                       const io::ReadOptions& options) {
  io::Cells names;
  std::vector<int> suits;
  for (int i = 0; i < GDAL(GDALDatasetGetLayerCount)(dataset); ++i) {
    OGRLayerH layer = GDAL(GDALDatasetGetLayer)(dataset, i);
    names.emplace_back(GDAL(OGR_L_GetName)(layer));
    const char* type = GDAL(OGRGeometryTypeToName)(GDAL(OGR_L_GetGeomType)(layer));
    suits.push_back(static_cast<int>(io::type_suits(type, options.role)));
  }
  const std::size_t index = io::choose_layer(names, suits, "layer", source, options);
  return GDAL(GDALDatasetGetLayer)(dataset, static_cast<int>(index));
}

OGRFieldDefnH field_of(OGRLayerH layer, std::size_t column) {
  return GDAL(OGR_FD_GetFieldDefn)(GDAL(OGR_L_GetLayerDefn)(layer), static_cast<int>(column));
}

io::Sample describe(OGRLayerH layer, const std::string& source) {
  io::Sample sample;
  sample.source = source;
  sample.row_noun = "feature";
  sample.has_shapes = GDAL(OGR_L_GetGeomType)(layer) != wkbNone;
  sample.crs = crs_text(GDAL(OGR_L_GetSpatialRef)(layer));
  for (int i = 0; i < GDAL(OGR_FD_GetFieldCount)(GDAL(OGR_L_GetLayerDefn)(layer)); ++i) {
    const OGRFieldType type = GDAL(OGR_Fld_GetType)(field_of(layer, i));
    sample.names.push_back(io::to_utf8(GDAL(OGR_Fld_GetNameRef)(field_of(layer, i))));
    sample.typed.push_back(type == OFTInteger || type == OFTInteger64 || type == OFTReal);
  }
  io::require_columns(sample.names.size(), source);
  return sample;
}

std::string cell_of(OGRFeatureH feature, int column) {
  if (GDAL(OGR_F_IsFieldSetAndNotNull)(feature, column) == 0) return "";
  OGRFieldDefnH field = GDAL(OGR_F_GetFieldDefnRef)(feature, column);
  if (GDAL(OGR_Fld_GetType)(field) != OFTReal)
    return std::string(io::trim(GDAL(OGR_F_GetFieldAsString)(feature, column)));
  const double value = GDAL(OGR_F_GetFieldAsDouble)(feature, column);
  return GDAL(OGR_Fld_GetSubType)(field) == OFSTFloat32
             ? fmt::format("{}", static_cast<float>(value))
             : io::shortest(value);
}

std::vector<io::MistypedCell> mistyped_in_shapefile(GDALDatasetH dataset, const std::string& source,
                                                    const io::ReadOptions& options) {
  for (const char* ending : {".dbf", ".DBF"}) {
    const std::string path =
        std::filesystem::path(GDAL(GDALGetDescription)(dataset)).replace_extension(ending);
    vsi_l_offset size = 0;
    if (const GByte* data = GDAL(VSIGetMemFileBuffer)(path.c_str(), &size, FALSE)) {
      return io::mistyped_in_dbf(
          {reinterpret_cast<const char*>(data), static_cast<std::size_t>(size)});
    }
    if (std::filesystem::is_regular_file(path)) return io::mistyped_in_dbf(io::map_file(path).view);
  }
  if (options.role == io::Role::kCustomers) {
    options.notify(
        io::Severity::kWarning,
        source + ": its .dbf file is missing, so it has no columns. Put that beside it.");
  }
  return {};
}

std::vector<io::MistypedCell> mistyped_in_geopackage(GDALDatasetH dataset, OGRLayerH layer,
                                                     const io::Sample& sample) {
  io::Indexes columns =
      io::columns_where(sample.names, [&](std::size_t i) { return sample.typed[i]; });
  const auto is_whole = [&](std::size_t i) {
    return GDAL(OGR_Fld_GetType)(field_of(layer, i)) != OFTReal;
  };
  std::stable_partition(columns.begin(), columns.end(), is_whole);
  io::Cells integers;
  io::Cells reals;
  for (const std::size_t i : columns) (is_whole(i) ? integers : reals).push_back(sample.names[i]);
  const std::string id = GDAL(OGR_L_GetFIDColumn)(layer);
  if (columns.empty() || id.empty()) return {};
  const std::string query = io::mistyped_query(GDAL(OGR_L_GetName)(layer), id, integers, reals);
  const auto release = [&](void* rows) { GDAL(GDALDatasetReleaseResultSet)(dataset, rows); };
  const std::unique_ptr<void, decltype(release)> rows(
      GDAL(GDALDatasetExecuteSQL)(dataset, query.c_str(), nullptr, nullptr), release);
  std::vector<io::MistypedCell> found;
  while (const Handle row = own_feature(rows ? GDAL(OGR_L_GetNextFeature)(rows.get()) : nullptr)) {
    for (int i = 1; i < GDAL(OGR_F_GetFieldCount)(row.get()); ++i) {
      if (GDAL(OGR_F_IsFieldSetAndNotNull)(row.get(), i) == 0) continue;
      found.push_back(
          {GDAL(OGR_F_GetFieldAsInteger64)(row.get(), 0), columns[i - 1], cell_of(row.get(), i)});
    }
  }
  return found;
}

}  // namespace

io::Layer read_features(GDALDatasetH dataset, const std::string& source,
                        const io::ReadOptions& options) {
  OGRLayerH layer = choose_layer(dataset, source, options);
  io::Sample sample = describe(layer, source);
  const std::vector<bool> numeric = sample.typed;
  const std::string driver = GDAL(GDALGetDriverShortName)(GDAL(GDALGetDatasetDriver)(dataset));
  std::vector<io::MistypedCell> cells;
  if (driver == "GPKG") cells = mistyped_in_geopackage(dataset, layer, sample);
  if (driver == "ESRI Shapefile") cells = mistyped_in_shapefile(dataset, source, options);
  std::erase_if(cells, [&](const io::MistypedCell& cell) { return cell.column >= numeric.size(); });
  std::ranges::stable_sort(cells, {}, &io::MistypedCell::feature);
  for (const io::MistypedCell& cell : cells) sample.typed[cell.column] = false;
  if (!cells.empty()) options.misread(io::kMistypedMisreading);

  const auto next = [&](std::size_t index, io::TypedRow& row) {
    if (index == 0) {
      GDAL(OGR_L_ResetReading)(layer);
      static_cast<void>(take_error());
    }
    const Handle feature = own_feature(GDAL(OGR_L_GetNextFeature)(layer));
    require_intact(source);
    if (!feature) return false;
    row.line = static_cast<std::int64_t>(index) + 1;
    row.shape = to_shape(GDAL(OGR_F_GetGeometryRef)(feature.get()));
    row.is_number = numeric;
    row.cells.resize(numeric.size());
    for (std::size_t i = 0; i < numeric.size(); ++i)
      row.cells[i] = cell_of(feature.get(), static_cast<int>(i));
    const std::int64_t id = GDAL(OGR_F_GetFID)(feature.get());
    auto cell = std::ranges::lower_bound(cells, id, {}, &io::MistypedCell::feature);
    for (; cell != cells.end() && cell->feature == id; ++cell) {
      row.cells[cell->column] = cell->text;
      row.is_number[cell->column] = io::parse_double(cell->text).has_value();
    }
    return true;
  };
  return io::read_typed_rows(std::move(sample), next, options);
}

}  // namespace standoff::gis
