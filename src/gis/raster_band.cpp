#include "gis/raster_band.h"

#include <cpl_minixml.h>

#include <algorithm>

#include "io/geo/crs.h"
#include "io/limits.h"

namespace standoff::gis {
namespace {

constexpr const char* kSidecar = ".aux.xml";

/// While it lives, GDAL on this thread reads .aux.xml files, and its warnings go to a list.
class Listening {
 public:
  explicit Listening(std::vector<std::string>& warnings) {
    GDAL(CPLSetThreadLocalConfigOption)("GDAL_PAM_ENABLED", "YES");
    GDAL(CPLPushErrorHandlerEx)(hear, &warnings);
  }
  ~Listening() {
    GDAL(CPLPopErrorHandler)();
    GDAL(CPLSetThreadLocalConfigOption)("GDAL_PAM_ENABLED", nullptr);
  }
  Listening(const Listening&) = delete;
  Listening& operator=(const Listening&) = delete;

 private:
  static void hear(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    constexpr std::size_t kMostWarnings = 8;
    // These concern tags that hold no cell and no position.
    constexpr std::array kHarmless = {"Unknown field with tag", "ExtraSamples", "not sorted",
                                      "null byte", "cloud optimized"};
    const std::string_view text = message;
    const auto says = [&](const char* part) { return text.find(part) != text.npos; };
    auto& warnings = *static_cast<std::vector<std::string>*>(GDAL(CPLGetErrorHandlerUserData)());
    if (level < CE_Warning || warnings.size() >= kMostWarnings) return;
    // What follows the first sentence is advice for GDAL's own tools.
    if (std::ranges::none_of(kHarmless, says))
      warnings.emplace_back(text.substr(0, text.find(". ")));
  }
};

std::optional<double> nodata_of(GDALRasterBandH band) {
  int stated = 0;
  const double value = GDAL(GDALGetRasterNoDataValue)(band, &stated);
  return stated != 0 ? std::optional(value) : std::nullopt;
}

/// All that an .aux.xml file can change but the coordinate system, in a form that compares.
std::string meaning_of(GDALDatasetH dataset, int number) {
  GDALRasterBandH band = GDAL(GDALGetRasterBand)(dataset, number);
  std::array<double, 6> place{};
  GDAL(GDALGetGeoTransform)(dataset, place.data());
  std::string text = fmt::format("{} {} {}", nodata_of(band).value_or(HUGE_VAL),
                                 GDAL(GDALGetRasterScale)(band, nullptr),
                                 GDAL(GDALGetRasterOffset)(band, nullptr));
  for (const double value : place) text += fmt::format(" {}", value);
  return text;
}

/// Empty if there is no such file.
std::optional<std::uint64_t> file_size(const std::string& location) {
  VSIStatBufL status{};
  if (GDAL(VSIStatL)(location.c_str(), &status) != 0) return std::nullopt;
  return status.st_size;
}

void note_ignored_sidecar(const io::ReadOptions& options) {
  options.misread("ignored the .aux.xml file beside the raster");
}

}  // namespace

RasterBand::RasterBand(GDALDatasetH plain, const std::string& source,
                       const io::ReadOptions& options)
    : location(GDAL(GDALGetDescription)(plain)), plain_(plain), source_(source), options_(options) {
  if (file_size(location + kSidecar).value_or(0) > io::kMaxJsonBytes) {
    io::refuse("{}: its .aux.xml file exceeds {} MiB, which is the limit. Export the raster again.",
               source, io::kMaxJsonBytes >> 20);
  }
  const Listening listening(warnings_);
  const std::array<const char*, 2> driver = {
      GDAL(GDALGetDriverShortName)(GDAL(GDALGetDatasetDriver)(plain)), nullptr};
  is_ascii = std::string_view(driver[0]) == "AAIGrid";
  dataset_ = own_dataset(GDAL(GDALOpenEx)(location.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY,
                                          driver.data(), nullptr, nullptr));
  if (!dataset_) io::refuse("{}: it is damaged ({}). Export it again.", source, take_error());
  choose_band();
  if (GDAL(GDALGetGeoTransform)(dataset_.get(), place.data()) != CE_None) {
    io::refuse("{}: the raster does not say where its cells are. Georeference it.", source);
  }
  width = GDAL(GDALGetRasterBandXSize)(band_);
  height = GDAL(GDALGetRasterBandYSize)(band_);
  int block_width = 0;
  GDAL(GDALGetBlockSize)(band_, &block_width, &block_height);
  type = GDAL(GDALGetRasterDataType)(band_);
  scale = GDAL(GDALGetRasterScale)(band_, nullptr);
  offset = GDAL(GDALGetRasterOffset)(band_, nullptr);
  nodata_ = nodata_of(band_);
  const char* pixels = GDAL(GDALGetMetadataItem)(band_, "PIXELTYPE", "IMAGE_STRUCTURE");
  signed_bytes_ = type == GDT_Byte && pixels != nullptr && std::string_view(pixels) == "SIGNEDBYTE";
  if ((GDAL(GDALGetMaskFlags)(band_) & GMF_ALL_VALID) == 0) mask_ = GDAL(GDALGetMaskBand)(band_);
  masked = mask_ != nullptr || nodata_;
}

void RasterBand::choose_band() {
  const int count = GDAL(GDALGetRasterCount)(dataset_.get());
  const std::string& wanted = options_.weight;
  for (number_ = 1; number_ <= count; ++number_) {
    band_ = GDAL(GDALGetRasterBand)(dataset_.get(), number_);
    if (wanted.empty()
            ? count == 1
            : wanted == std::to_string(number_) || wanted == GDAL(GDALGetDescription)(band_)) {
      return;
    }
  }
  if (count == 0 || io::lower(wanted) != "none") {
    io::refuse("{}: the raster has {}. Choose one with --weight, by its number from 1.", source_,
               io::counted(count, "band"));
  }
  weighted = false;
  number_ = 1;
  band_ = GDAL(GDALGetRasterBand)(dataset_.get(), number_);
}

void RasterBand::fetch(const CellRun& run, Cells& cells) {
  const Listening listening(warnings_);
  const auto read = [&](GDALRasterBandH band, void* out, GDALDataType as) {
    if (GDAL(GDALRasterIO)(band, GF_Read, run.column, run.row, run.count, 1, out, run.count, 1, as,
                           0, 0) != CE_None) {
      io::refuse("{}: it is damaged ({}). Export it again.", source_, take_error());
    }
  };
  read(band_, cells.values.data(), GDT_Float64);
  if (mask_ != nullptr) {
    read(mask_, cells.present.data(), GDT_Byte);
  } else {
    std::fill_n(cells.present.begin(), run.count, 1);
  }
  for (int i = 0; signed_bytes_ && i < run.count; ++i) {
    if (cells.present[i] == 0 || cells.values[i] < 128) continue;
    cells.negative_bytes = true;
    cells.values[i] -= 256;
    if (cells.values[i] == nodata_) cells.present[i] = 0;
  }
}

void RasterBand::forget_blocks() {
  // Every band, since a file may pack the bands of a cell together.
  for (int number = 1; number <= GDAL(GDALGetRasterCount)(dataset_.get()); ++number) {
    GDAL(GDALFlushRasterCache)(GDAL(GDALGetRasterBand)(dataset_.get(), number));
  }
  if (mask_ != nullptr) GDAL(GDALFlushRasterCache)(mask_);
}

std::string RasterBand::read_crs() {
  // All that GDAL reads of an ASCII grid, beyond a header that we check, is its .prj file.
  std::vector<std::string> doubts = is_ascii ? warnings_ : std::vector<std::string>();
  OGRSpatialReferenceH system = [&] {
    const Listening listening(doubts);
    return GDAL(GDALGetSpatialRef)(dataset_.get());
  }();
  std::string crs = crs_text(system);
  if (system != nullptr && file_size(location + kSidecar)) {
    OGRSpatialReferenceH own = GDAL(GDALGetSpatialRef)(plain_);
    const std::array<const char*, 3> loosely = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                                "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
                                                nullptr};
    // ArcGIS repeats the file's own system there, without its code.
    if (own != nullptr && GDAL(OSRIsSameEx)(own, system, loosely.data()) != 0) return crs_text(own);
    note_ignored_sidecar(options_);
  }
  if (crs.empty() && is_ascii && file_size(location.substr(0, location.rfind('.')) + ".prj")) {
    doubts.emplace_back("its .prj file cannot be read");
  }
  // A system that is not on the Earth gets a warning of its own, when the plane is chosen.
  if (!doubts.empty() && !options_.planar && (crs.empty() || io::describe_crs(crs).on_earth)) {
    options_.notify(
        io::Severity::kWarning,
        fmt::format("{}: its coordinate system is taken to be {}, but is in doubt ({}). "
                    "Name the right one with --crs.",
                    source_, crs.empty() ? "a bare plane" : io::describe_crs(crs).name,
                    io::quoted_report(doubts.back())));
  }
  return crs;
}

void RasterBand::check_description() {
  if (GDAL(GDALDataTypeIsComplex)(type) != 0 && weighted) {
    options_.misread("took only the real parts of complex cells");
    io::refuse("{}: its cells are complex numbers, not weights. Save their real parts as a raster.",
               source_);
  }
  const std::string sidecar = location + kSidecar;
  if (file_size(sidecar).value_or(0) > 0) {
    // GDAL passes over a damaged one in silence.
    const std::unique_ptr<CPLXMLNode, void (*)(CPLXMLNode*)> tree(
        GDAL(CPLParseXMLFile)(sidecar.c_str()), GDAL(CPLDestroyXMLNode));
    static_cast<void>(take_error());
    if (!tree) {
      options_.notify(io::Severity::kWarning,
                      source_ +
                          ": its .aux.xml file is damaged, and is not used. It may hold the nodata "
                          "value or the coordinate system. Export the raster again.");
    }
    if (meaning_of(plain_, number_) != meaning_of(dataset_.get(), number_)) {
      note_ignored_sidecar(options_);
    }
  }
  if (GDAL(CSLCount)(GDAL(GDALGetMetadata)(plain_, "SUBDATASETS")) > 0) {
    options_.notify(io::Severity::kWarning,
                    source_ +
                        ": it holds several images, and only the first is read. Save the "
                        "one you mean on its own.");
  }
}

}  // namespace standoff::gis
