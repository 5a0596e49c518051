#include <array>
#include <cmath>

#include "gis/readers.h"
#include "io/geo/crs.h"
#include "io/limits.h"
#include "io/table/floats.h"
#include "market/work.h"

namespace standoff::gis {
namespace {

/// Null for --weight none.
GDALRasterBandH weight_band(GDALDatasetH dataset, const std::string& source,
                            const io::ReadOptions& options) {
  const int count = GDAL(GDALGetRasterCount)(dataset);
  for (int i = 1; i <= count; ++i) {
    GDALRasterBandH band = GDAL(GDALGetRasterBand)(dataset, i);
    if (options.weight.empty() ? count == 1
                               : options.weight == std::to_string(i) ||
                                     options.weight == GDAL(GDALGetDescription)(band)) {
      return band;
    }
  }
  if (count > 0 && io::lower(options.weight) == "none") return nullptr;
  io::refuse("{}: the raster has {}. Choose one with --weight, by its number from 1.", source,
             io::counted(count, "band"));
}

/// Turns the cells of one band into customers at their centres.
class RasterReader {
 public:
  RasterReader(GDALDatasetH dataset, const std::string& source, const io::ReadOptions& options)
      : options_(options),
        band_(weight_band(dataset, source, options)),
        weighted_(band_ != nullptr) {
    if (!weighted_) band_ = GDAL(GDALGetRasterBand)(dataset, 1);
    layer_.source = source;
    layer_.crs = options.crs.empty() ? crs_text(GDAL(GDALGetSpatialRef)(dataset)) : options.crs;
    if (layer_.crs.empty()) layer_.crs = options.shared_crs;
    if (GDAL(GDALGetGeoTransform)(dataset, place_.data()) != CE_None) {
      io::refuse("{}: the raster does not say where its cells are. Georeference it.", source);
    }
    scale_ = GDAL(GDALGetRasterScale)(band_, nullptr);
    offset_ = GDAL(GDALGetRasterOffset)(band_, nullptr);
  }

  io::Layer read() {
    constexpr int kPiece = 1 << 20;
    const int width = GDAL(GDALGetRasterBandXSize)(band_);
    const int height = GDAL(GDALGetRasterBandYSize)(band_);
    if (std::int64_t{width} * height > io::kMaxRasterCells) {
      io::refuse("{}: more than {}, which is the limit. Crop or resample it.", layer_.source,
                 io::counted(io::kMaxRasterCells, "cell"));
    }
    GDALRasterBandH mask = GDAL(GDALGetMaskBand)(band_);
    const bool floats =
        GDAL(GDALGetRasterDataType)(band_) == GDT_Float32 && !options_.binary_floats;
    std::vector<double> values(std::min(width, kPiece));
    std::vector<unsigned char> present(values.size());
    static_cast<void>(take_error());
    for (int row = 0; row < height; ++row) {
      Work(options_.run).report("reading", static_cast<double>(row) / height);
      for (int first = 0, count = 0; first < width; first += count) {
        count = std::min(kPiece, width - first);
        const auto fetch = [&](GDALRasterBandH band, void* out, GDALDataType type) {
          if (GDAL(GDALRasterIO)(band, GF_Read, first, row, count, 1, out, count, 1, type, 0, 0) !=
              CE_None) {
            io::refuse("{}: it is damaged ({}). Export it again.", layer_.source, take_error());
          }
        };
        fetch(band_, values.data(), GDT_Float64);
        fetch(mask, present.data(), GDT_Byte);
        for (int i = 0; i < count; ++i) {
          if (present[i] == 0) continue;
          const double stored = values[i];
          if (floats) io::shorten_floats({&values[i], 1});
          layer_.floats_shortened |= values[i] != stored;
          add(row, first + i, values[i]);
        }
      }
    }
    if (layer_.size() == 0)
      io::refuse("{}: no cell has data, so there are no rows.", layer_.source);
    options_.notify(io::Severity::kNote,
                    fmt::format("{}: the customers are the centres of {} with data.", layer_.source,
                                io::counted(layer_.size(), "cell")));
    if (layer_.skipped > 0) {
      options_.notify(io::Severity::kWarning,
                      fmt::format("{}: skipped {}.", layer_.source,
                                  io::counted(layer_.skipped, "invalid cell")));
    }
    return std::move(layer_);
  }

 private:
  void add(int row, int column, double value) {
    value = weighted_ || std::isnan(value) ? value * scale_ + offset_ : 1;
    if (!(value >= 0 && value <= kMaxCoordinate)) {
      if (!options_.skip_invalid) {
        io::refuse(
            "{}, row {}, column {}: {} is not a weight, and is not marked as nodata. Correct it, "
            "or drop such cells with --skip-invalid.",
            layer_.source, row + 1, column + 1, value);
      }
      ++layer_.skipped;
      return;
    }
    if (static_cast<std::int64_t>(layer_.size()) == io::kMaxRows) {
      io::refuse("{}: more than {} with data, which is the limit. Crop or resample it.",
                 layer_.source, io::counted(io::kMaxRows, "cell"));
    }
    layer_.x.push_back(place_[0] + (column + 0.5) * place_[1] + (row + 0.5) * place_[2]);
    layer_.y.push_back(place_[3] + (column + 0.5) * place_[4] + (row + 0.5) * place_[5]);
    layer_.weights.push_back(value);
  }

  const io::ReadOptions& options_;
  GDALRasterBandH band_;
  bool weighted_;
  io::Layer layer_;
  std::array<double, 6> place_{};
  double scale_ = 1;
  double offset_ = 0;
};

}  // namespace

io::Layer read_raster(GDALDatasetH dataset, const std::string& source,
                      const io::ReadOptions& options) {
  if (options.role != io::Role::kCustomers) {
    io::refuse("{}: a raster can hold only customers. Give points, lines or polygons.", source);
  }
  return RasterReader(dataset, source, options).read();
}

}  // namespace standoff::gis
