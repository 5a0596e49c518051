#pragma once

// One band of a raster file, and what the file says about it.

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gis/gdal_api.h"
#include "io/layer.h"

namespace standoff::gis {

/// Some cells that lie side by side, from `column` on. Both count from 0.
struct CellRun {
  int row = 0;
  int column = 0;
  int count = 0;
};

struct Cells {
  /// As stored, before the band's scale. Text that is no number is NaN.
  std::vector<double> values;
  /// 0 for nodata.
  std::vector<unsigned char> present;
  /// The first text that is no number, if any.
  std::string unreadable;
  /// Some value is a negative signed byte.
  bool negative_bytes = false;
};

/// For one thread at a time.
class CellSource {
 public:
  virtual ~CellSource() = default;
  /// Fills the first `run.count` places of `cells`.
  virtual void fetch(const CellRun& run, Cells& cells) = 0;
};

/// The cells of an Esri ASCII grid, which must be fetched in order. GDAL would take any text in a
/// cell for 0, or for the digits that it starts with.
[[nodiscard]] std::unique_ptr<CellSource> open_ascii_cells(const std::string& location,
                                                           const std::string& source, int width,
                                                           int height,
                                                           const io::ReadOptions& options);

class RasterBand : public CellSource {
 public:
  /// Opens the file of `plain` again, now with the .aux.xml file beside it, and takes the band that
  /// the options name.
  RasterBand(GDALDatasetH plain, const std::string& source, const io::ReadOptions& options);

  void fetch(const CellRun& run, Cells& cells) override;
  /// Frees the blocks that were unpacked.
  void forget_blocks();

  /// The coordinate system, or an empty text. This tells the user of any doubt about it.
  [[nodiscard]] std::string read_crs();
  /// Tells the user of any other part of the file that may be lost.
  void check_description();
  /// What GDAL has had to change or guess so far.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  std::string location;
  bool is_ascii = false;
  /// False for --weight none.
  bool weighted = true;
  int width = 0;
  int height = 0;
  /// The rows that are packed together.
  int block_height = 1;
  GDALDataType type = GDT_Unknown;
  /// GDAL's affine map from column and row to x and y.
  std::array<double, 6> place{};
  double scale = 1;
  double offset = 0;
  /// Whether any cell can be nodata.
  bool masked = false;

 private:
  void choose_band();

  GDALDatasetH plain_;
  const std::string& source_;
  const io::ReadOptions& options_;
  std::vector<std::string> warnings_;
  Handle dataset_ = own_dataset(nullptr);
  int number_ = 1;
  GDALRasterBandH band_ = nullptr;
  GDALRasterBandH mask_ = nullptr;
  /// Before release 3.7, GDAL hands these over as unsigned.
  bool signed_bytes_ = false;
  std::optional<double> nodata_;
};

}  // namespace standoff::gis
