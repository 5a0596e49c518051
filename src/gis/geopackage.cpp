#include <algorithm>
#include <cmath>

#include "gis/gdal_api.h"
#include "gis/gis.h"
#include "io/number.h"
#include "report/records.h"

namespace standoff::gis {
namespace {

using report::Answer;

/// The names and types of a layer's fields. A type widens to hold every value that it is shown.
class Fields {
 public:
  std::vector<std::string> names;
  std::vector<OGRFieldType> types;

  std::size_t index(const std::string& name) {
    const auto at = std::find(names.begin(), names.end(), name) - names.begin();
    if (at == std::ssize(names)) {
      names.push_back(name);
      types.push_back(OFTInteger64);
    }
    return at;
  }

  /// Codes such as 0042, and numbers too long for a double, stay text.
  void fit(std::size_t field, std::string_view text) {
    OGRFieldType& type = types[field];
    if (text.empty() || type == OFTString) return;
    const std::string_view digits = text.substr(text[0] == '-' ? 1 : 0);
    const bool whole = digits.find_first_not_of("0123456789") == std::string_view::npos;
    const bool padded = digits.size() > 1 && digits[0] == '0' && digits[1] != '.';
    const std::optional<double> value = io::parse_double(text);
    if (!value || !std::isfinite(*value) || padded || text[0] == '+' ||
        (whole && digits.size() > 15)) {
      type = OFTString;
    } else if (!whole) {
      type = OFTReal;
    }
  }
};

class GeoPackageWriter {
 public:
  GeoPackageWriter(const Answer& answer, const std::string& path, const std::string& name)
      : name_(name),
        dataset_(own_dataset(GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("GPKG"), path.c_str(), 0, 0,
                                              0, GDT_Unknown, nullptr))) {
    require(dataset_ != nullptr);
    std::string crs;
    for (const Answer& part : parts(answer)) {
      if (!part.market) continue;
      parts_.push_back(&part);
      const io::Plane& plane = part.market->plane;
      // A plane of Standoff's own choosing is of no use to other programs.
      lon_lat_ = lon_lat_ || plane.reprojected();
      crs = plane.crs();
    }
    if (lon_lat_) crs = io::kLonLat;
    system_.reset(GDAL(OSRNewSpatialReference)(nullptr));
    require((crs.empty() ? GDAL(OSRSetLocalCS)(system_.get(), "Undefined Cartesian SRS")
                         : GDAL(OSRSetFromUserInput)(system_.get(), crs.c_str())) == OGRERR_NONE);
    GDAL(OSRSetAxisMappingStrategy)(system_.get(), OAMS_TRADITIONAL_GIS_ORDER);
  }

  void write(const Options& run) {
    require(GDAL(GDALDatasetStartTransaction)(dataset_.get(), 0) == OGRERR_NONE);
    std::vector<std::string> roles;
    for (const Answer* part : parts_) {
      for (const report::Feature& feature : part->features) {
        if (std::find(roles.begin(), roles.end(), feature.role) == roles.end()) {
          roles.push_back(feature.role);
        }
      }
    }
    for (const std::string& role : roles) write_role(role);
    if (!parts_.empty()) write_customers(run);
    require(GDAL(GDALDatasetCommitTransaction)(dataset_.get()) == OGRERR_NONE);
    dataset_.reset();
    require(GDAL(CPLGetLastErrorType)() < CE_Failure);
  }

 private:
  void require(bool done) const {
    if (!done) {
      io::refuse("{}: cannot write it: {}. Choose another place with -o.", name_, take_error());
    }
  }

  OGRLayerH add_layer(const std::string& name, OGRwkbGeometryType type, const Fields& fields) {
    OGRLayerH layer =
        GDAL(GDALDatasetCreateLayer)(dataset_.get(), name.c_str(), system_.get(), type, nullptr);
    require(layer != nullptr);
    io::Columns wanted;
    wanted.names = fields.names;
    const std::vector<std::string> names = report::own_column_names(wanted, {"fid", "geom"});
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Handle field(GDAL(OGR_Fld_Create)(names[i].c_str(), fields.types[i]),
                         GDAL(OGR_Fld_Destroy));
      require(GDAL(OGR_L_CreateField)(layer, field.get(), 1) == OGRERR_NONE);
    }
    return layer;
  }

  /// Takes over `geometry`, which may be null.
  void add_row(OGRLayerH layer, OGRGeometryH geometry, const std::vector<std::string>& cells) {
    const Handle row = own_feature(GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(layer)));
    GDAL(OGR_F_SetGeometryDirectly)(row.get(), geometry);
    for (int i = 0; i < std::ssize(cells); ++i) {
      if (!cells[i].empty()) GDAL(OGR_F_SetFieldString)(row.get(), i, cells[i].c_str());
    }
    require(GDAL(OGR_L_CreateFeature)(layer, row.get()) == OGRERR_NONE);
  }

  void write_role(const std::string& role) {
    Fields fields;
    std::vector<std::vector<std::string>> rows;
    std::vector<Handle> geometries;
    OGRwkbGeometryType type = wkbNone;
    for (const Answer* part : parts_) {
      for (const report::Feature& feature : part->features) {
        if (feature.role != role) continue;
        std::string wkt = io::to_wkt(lon_lat_ ? report::on_globe(feature.shape, part->market->plane)
                                              : feature.shape);
        OGRGeometryH geometry = nullptr;
        if (char* text = wkt.data(); !wkt.empty()) {
          require(GDAL(OGR_G_CreateFromWkt)(&text, nullptr, &geometry) == OGRERR_NONE);
          const OGRwkbGeometryType own = GDAL(OGR_G_GetGeometryType)(geometry);
          type = type == wkbNone || type == own ? own : wkbUnknown;
        }
        geometries.push_back(own_geometry(geometry));
        std::vector<std::string>& cells = rows.emplace_back();
        const io::Json properties = report::labelled_properties(feature, *part);
        for (std::size_t i = 0; i < properties.keys().size(); ++i) {
          const io::Json& value = properties.items()[i];
          const std::size_t field = fields.index(properties.keys()[i]);
          cells.resize(fields.names.size());
          cells[field] = value.text();
          fields.fit(field, value.text());
          if (value.type() == io::Json::Type::kString) fields.types[field] = OFTString;
        }
      }
    }
    OGRLayerH layer = add_layer(role, type, fields);
    for (std::size_t i = 0; i < rows.size(); ++i) add_row(layer, geometries[i].release(), rows[i]);
  }

  void write_customers(const Options& run) {
    Fields fields{{"weight", "won_by"}, {OFTReal, OFTString}};
    const bool grouped = !parts_[0]->group.empty();
    if (grouped) fields.types[fields.index("group")] = OFTString;
    const std::size_t first_own = fields.names.size();
    for (const std::string& name :
         report::own_column_names(parts_[0]->market->customers.columns, fields.names)) {
      fields.index(name);
    }
    const std::size_t own_count = fields.names.size() - first_own;
    for (const Answer* part : parts_) {
      const io::Layer& customers = part->market->customers;
      for (std::size_t row = 0; row < customers.size(); ++row) {
        for (std::size_t i = 0; i < own_count; ++i) {
          fields.fit(first_own + i, customers.columns.cell(row, i));
        }
      }
    }
    OGRLayerH layer = add_layer("customers", wkbPoint, fields);
    std::vector<std::string> cells(fields.names.size());
    for (const Answer* part : parts_) {
      const io::Layer& customers = part->market->customers;
      report::for_each_customer(*part, run, [&](const report::CustomerRow& row) {
        cells[0] = customers.weight_text(row.index);
        cells[1] = row.won_by;
        if (grouped) cells[2] = part->group;
        for (std::size_t i = 0; i < own_count; ++i) {
          cells[first_own + i] = customers.columns.cell(row.index, i);
        }
        const Point at = lon_lat_ ? row.lon_lat : row.position;
        OGRGeometryH point = GDAL(OGR_G_CreateGeometry)(wkbPoint);
        GDAL(OGR_G_SetPoint_2D)(point, 0, at.x, at.y);
        add_row(layer, point, cells);
      });
    }
  }

  const std::string& name_;
  Handle system_{nullptr, GDAL(OSRRelease)};
  Handle dataset_;
  std::vector<const Answer*> parts_;
  bool lon_lat_ = false;
};

}  // namespace

void write_geopackage(const Answer& answer, const std::string& path, const std::string& name,
                      const report::WriteOptions& options) {
  static_cast<void>(take_error());
  GeoPackageWriter(answer, path, name).write(options.run);
}

}  // namespace standoff::gis
