#include <array>

#include "gis/gdal_api.h"
#include "gis/gis.h"
#include "report/layers.h"

namespace standoff::gis {

void write_geopackage(const report::Answer& answer, const std::string& path,
                      const std::string& name, const report::WriteOptions& options) {
  const auto require = [&](bool done) {
    if (done) return;
    io::refuse("{}: cannot write it: {}. Choose another place with -o.", name, take_error());
  };
  static_cast<void>(take_error());
  const std::string crs = report::layers_crs(answer);
  const Handle system(GDAL(OSRNewSpatialReference)(nullptr), GDAL(OSRRelease));
  require((crs.empty() ? GDAL(OSRSetLocalCS)(system.get(), "Undefined Cartesian SRS")
                       : GDAL(OSRSetFromUserInput)(system.get(), crs.c_str())) == OGRERR_NONE);
  GDAL(OSRSetAxisMappingStrategy)(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
  Handle dataset = own_dataset(GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GPKG"), path.c_str(), 0,
                                                0, 0, GDT_Unknown, nullptr));
  require(dataset != nullptr);

  OGRLayerH layer = nullptr;
  const auto begin = [&](const report::LayerHead& head) {
    layer = GDAL(GDALDatasetCreateLayer)(dataset.get(), head.name.c_str(), system.get(),
                                         static_cast<OGRwkbGeometryType>(head.shape_code), nullptr);
    require(layer != nullptr);
    constexpr std::array kTypes = {OFTInteger64, OFTReal, OFTString};
    for (const auto& [title, type] : head.fields) {
      const Handle field(
          GDAL(OGR_Fld_Create)(title.c_str(), kTypes[static_cast<std::size_t>(type)]),
          GDAL(OGR_Fld_Destroy));
      require(GDAL(OGR_L_CreateField)(layer, field.get(), 1) == OGRERR_NONE);
    }
  };
  const auto add = [&](const io::Shape& shape, const std::vector<std::string>& cells) {
    const Handle row = own_feature(GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(layer)));
    std::string wkt = io::to_wkt(shape);
    if (char* text = wkt.data(); !wkt.empty()) {
      OGRGeometryH geometry = nullptr;
      require(GDAL(OGR_G_CreateFromWkt)(&text, nullptr, &geometry) == OGRERR_NONE);
      GDAL(OGR_F_SetGeometryDirectly)(row.get(), geometry);
    }
    for (int i = 0; i < std::ssize(cells); ++i) {
      if (!cells[i].empty()) GDAL(OGR_F_SetFieldString)(row.get(), i, cells[i].c_str());
    }
    require(GDAL(OGR_L_CreateFeature)(layer, row.get()) == OGRERR_NONE);
  };
  require(GDAL(GDALDatasetStartTransaction)(dataset.get(), 0) == OGRERR_NONE);
  report::for_each_layer(answer, options.run, begin, add);
  require(GDAL(GDALDatasetCommitTransaction)(dataset.get()) == OGRERR_NONE);
  dataset.reset();
  require(GDAL(CPLGetLastErrorType)() < CE_Failure);
}

}  // namespace standoff::gis
