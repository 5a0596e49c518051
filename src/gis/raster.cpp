// Turns the cells of one band into customers at their centres. Threads unpack and weigh stripes of
// rows side by side, and the stripes then join the layer in order.

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <set>

#include "gis/raster_band.h"
#include "gis/raster_scale.h"
#include "gis/readers.h"
#include "io/formats/mistyped.h"
#include "io/limits.h"
#include "io/number.h"
#include "io/table/floats.h"
#include "market/work.h"

namespace standoff::gis {
namespace {

// Tuned on compressed GeoTIFFs of 10^7 and 10^8 cells.
/// A stripe has about this many cells, or one row of blocks if that has more.
constexpr std::int64_t kStripeCells = 1 << 17;
/// The most cells in all stripes at once.
constexpr std::int64_t kCellsInHand = 1 << 25;
/// The most cells that are fetched together.
constexpr int kLongestRun = 1 << 16;

/// The greatest value of a type, which is what most programs write for nodata.
double usual_nodata(const RasterBand& band) {
  switch (band.type) {
    case GDT_Byte:
      return band.masked ? HUGE_VAL : 255;
    case GDT_Int16:
      return std::numeric_limits<std::int16_t>::max();
    case GDT_UInt16:
      return std::numeric_limits<std::uint16_t>::max();
    case GDT_Int32:
      return std::numeric_limits<std::int32_t>::max();
    case GDT_UInt32:
      return std::numeric_limits<std::uint32_t>::max();
    default:
      return 9.9e36;  // netCDF's filler for floats is the least of the usual ones.
  }
}

/// What was met among some cells.
struct Findings {
  std::int64_t invalid = 0;
  /// The first invalid cell's place and value, for a message.
  std::string first_invalid;
  /// The greatest stored value of a valid cell.
  double greatest = 0;
  bool floats_shortened = false;
  /// Some scaled value has too many digits for a double.
  bool rounded = false;
  /// Some scaled value differs from the product of doubles.
  bool rescaled = false;

  void merge(const Findings& next) {
    if (invalid == 0) first_invalid = next.first_invalid;
    invalid += next.invalid;
    greatest = std::max(greatest, next.greatest);
    floats_shortened |= next.floats_shortened;
    rounded |= next.rounded;
    rescaled |= next.rescaled;
  }
};

/// A range of cells, counted row by row, and its customers.
struct Stripe {
  std::unique_ptr<RasterBand> band;
  std::int64_t first = 0;
  std::int64_t end = 0;
  Cells cells;
  std::vector<CellRun> runs;
  io::Buffer weights;
  Findings findings;
};

class RasterReader {
 public:
  RasterReader(GDALDatasetH dataset, const std::string& source, const io::ReadOptions& options)
      : dataset_(dataset),
        options_(options),
        band_(dataset, source, options),
        scale_(band_.scale, band_.offset) {
    if (std::int64_t{band_.width} * band_.height > io::kMaxRasterCells) {
      io::refuse("{}: more than {}, which is the limit. Crop or resample it.", source,
                 io::counted(io::kMaxRasterCells, "cell"));
    }
    layer_.source = source;
    layer_.crs = options.crs.empty() ? band_.read_crs() : options.crs;
    if (layer_.crs.empty()) layer_.crs = options.shared_crs;
    band_.check_description();
    if (band_.is_ascii) {
      ascii_ = open_ascii_cells(band_.location, source, band_.width, band_.height, options);
    }
  }

  io::Layer read() {
    Work work(options_.run);
    const std::int64_t cells = std::int64_t{band_.width} * band_.height;
    const std::int64_t block_row = std::int64_t{band_.width} * band_.block_height;
    // Text, and rows of blocks too large to hold, are read in order through one handle.
    in_order_ = band_.is_ascii || 2 * block_row > kCellsInHand;
    const std::int64_t step = in_order_ ? kStripeCells : (kStripeCells / block_row + 1) * block_row;
    std::vector<Stripe> stripes(
        in_order_ ? 1 : std::clamp<std::size_t>(kCellsInHand / step, 1, work.threads() + 1));
    std::int64_t next = 0;
    const auto fill = [&](std::size_t i) {
      if (next == cells) return false;
      Stripe& stripe = stripes[i];
      if (!stripe.band && !ascii_) {
        stripe.band = std::make_unique<RasterBand>(dataset_, layer_.source, options_);
      }
      stripe.first = next;
      stripe.end = next = std::min(cells, next + step);
      return true;
    };
    work.pipeline(
        "reading", stripes.size(), fill, [&](std::size_t i) { unpack(stripes[i]); },
        [&](std::size_t i) { join(stripes[i]); });
    if (layer_.size() == 0)
      io::refuse("{}: no cell has data, so there are no rows.", layer_.source);
    report(stripes);
    return std::move(layer_);
  }

 private:
  void unpack(Stripe& stripe) const {
    Cells& cells = stripe.cells;
    cells.values.resize(std::min(band_.width, kLongestRun));
    cells.present.resize(cells.values.size());
    for (std::int64_t at = stripe.first; at < stripe.end;) {
      CellRun run = {static_cast<int>(at / band_.width), static_cast<int>(at % band_.width)};
      run.count = std::min<std::int64_t>({kLongestRun, band_.width - run.column, stripe.end - at});
      at += run.count;
      (ascii_ ? *ascii_ : *stripe.band).fetch(run, cells);
      const unsigned char* present = cells.present.data();
      for (int start = 0; start < run.count; ++start) {
        if (present[start] == 0) continue;
        const void* gap = std::memchr(present + start, 0, run.count - start);
        const int end =
            gap != nullptr ? static_cast<const unsigned char*>(gap) - present : run.count;
        add_run({run.row, run.column + start, end - start}, &cells.values[start], stripe);
        start = end;
      }
    }
    if (!in_order_) stripe.band->forget_blocks();
  }

  /// Turns stored values into weights.
  void weigh(std::span<double> values, Findings& findings) const {
    if (!band_.weighted) {
      for (double& value : values) value = std::isnan(value) ? value : 1;
      return;
    }
    findings.greatest = std::max(findings.greatest, io::bounds(values, {}).high.x);
    if (band_.type == GDT_Float32 && !options_.binary_floats) {
      io::shorten_floats(values);
      const auto is_new = [](double value) { return static_cast<float>(value) != value; };
      if (!findings.floats_shortened)
        findings.floats_shortened = std::ranges::any_of(values, is_new);
    }
    if (band_.scale == 1 && band_.offset == 0) return;
    for (double& value : values) {
      const double binary = value * band_.scale + band_.offset;
      const std::optional<double> exact =
          options_.binary_floats ? std::optional(binary) : scale_.exact(value);
      findings.rounded |= !exact && std::isfinite(binary);
      findings.rescaled |= exact && *exact != binary;
      value = exact.value_or(binary);
    }
  }

  /// Keeps the valid ones of cells that all have data.
  void add_run(const CellRun& run, double* values, Stripe& stripe) const {
    weigh({values, values + run.count}, stripe.findings);
    for (int start = 0; start < run.count; ++start) {
      const auto is_weight = [](double value) { return value >= 0 && value <= kMaxCoordinate; };
      const int end = std::find_if_not(values + start, values + run.count, is_weight) - values;
      if (end > start) stripe.runs.push_back({run.row, run.column + start, end - start});
      stripe.weights.append({values + start, values + end});
      start = end;
      if (end == run.count || stripe.findings.invalid++ > 0) continue;
      const bool is_text = std::isnan(values[end]) && !stripe.cells.unreadable.empty();
      stripe.findings.first_invalid =
          fmt::format("row {}, column {}: {}", run.row + 1, run.column + end + 1,
                      is_text ? io::quoted(stripe.cells.unreadable) : io::shortest(values[end]));
    }
  }

  void join(Stripe& stripe) {
    findings_.merge(std::exchange(stripe.findings, {}));
    if (stripe.cells.negative_bytes) options_.misread("took signed bytes for unsigned ones");
    if (!stripe.cells.unreadable.empty()) options_.misread("took text in a cell for a number");
    if (findings_.invalid > 0 && !options_.skip_invalid) {
      io::refuse(
          "{}, {} is not a weight, and is not marked as nodata. Correct it, or drop such cells "
          "with --skip-invalid.",
          layer_.source, findings_.first_invalid);
    }
    if (std::ssize(layer_) + std::ssize(stripe.weights) > io::kMaxRows) {
      io::refuse("{}: more than {} with data, which is the limit. Crop or resample it.",
                 layer_.source, io::counted(io::kMaxRows, "cell"));
    }
    for (const CellRun& run : stripe.runs) {
      append_centres(run, &band_.place[0], stripe.cells.values.data(), layer_.x);
      append_centres(run, &band_.place[3], stripe.cells.values.data(), layer_.y);
    }
    layer_.weights.append(stripe.weights.view());
    stripe.weights.truncate(0);
    stripe.runs.clear();
  }

  /// `map` is one coordinate's origin, and its steps for a column and for a row.
  static void append_centres(const CellRun& run, const double* map, double* scratch,
                             io::Buffer& out) {
    const double origin = map[0];
    const double step = map[1];
    const double down = (run.row + 0.5) * map[2];
    for (int i = 0; i < run.count; ++i) scratch[i] = origin + (run.column + i + 0.5) * step + down;
    out.append({scratch, scratch + run.count});
  }

  void tell(io::Severity severity, const std::string& text) const {
    options_.notify(severity, layer_.source + ": " + text);
  }

  void report(const std::vector<Stripe>& stripes) {
    using io::Severity;
    tell(Severity::kNote, fmt::format("the customers are the centres of {} with data.",
                                      io::counted(layer_.size(), "cell")));
    layer_.floats_shortened = findings_.floats_shortened;
    layer_.skipped = findings_.invalid;
    if (layer_.skipped > 0) {
      tell(Severity::kWarning,
           fmt::format("skipped {}, first {}.", io::counted(layer_.skipped, "invalid cell"),
                       findings_.first_invalid));
    }
    if (findings_.rescaled) options_.misread("applied the band's scale in binary, not in decimals");
    // A double holds no more than 53 bits of a 64-bit whole number.
    const bool long_wholes =
        GDAL(GDALDataTypeIsInteger)(band_.type) != 0 && findings_.greatest >= 0x1p53;
    layer_.weights_rounded = findings_.rounded || long_wholes;
    if (layer_.weights_rounded) {
      tell(Severity::kNote, "the weights have too many digits, and are rounded to doubles.");
    }
    if (findings_.greatest >= usual_nodata(band_)) {
      tell(Severity::kWarning,
           fmt::format("a cell holds {0}, which often stands for nodata, but is not marked so and "
                       "counts as a weight. To mark it, run gdal_translate -a_nodata {0}.",
                       io::shortest(findings_.greatest)));
    }
    std::set<std::string> warnings;
    for (const Stripe& stripe : stripes) {
      if (stripe.band)
        warnings.insert(stripe.band->warnings().begin(), stripe.band->warnings().end());
    }
    for (const std::string& text : warnings) {
      const std::string message = io::gdal_warning(layer_.source, text);
      if (!message.empty()) options_.notify(Severity::kWarning, message);
    }
  }

  GDALDatasetH dataset_;
  const io::ReadOptions& options_;
  RasterBand band_;
  DecimalScale scale_;
  std::unique_ptr<CellSource> ascii_;
  bool in_order_ = false;
  io::Layer layer_;
  Findings findings_;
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
