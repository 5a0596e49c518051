#include "gis/layers.h"

#include "gis/readers.h"
#include "io/number.h"

namespace standoff::gis {
namespace {

std::string layer_name(OGRLayerH layer) { return GDAL(OGR_L_GetName)(layer); }

}  // namespace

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

}  // namespace standoff::gis
