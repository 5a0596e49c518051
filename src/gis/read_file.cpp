#include <algorithm>
#include <array>
#include <filesystem>

#include "gis/gis.h"
#include "gis/readers.h"
#include "io/table/archive.h"
#include "io/table/table.h"

namespace standoff::gis {
namespace {

namespace fs = std::filesystem;

struct Driver {
  std::string_view extensions;
  const char* name;
  unsigned kind;
  io::Layer (*read)(GDALDatasetH, const std::string&, const io::ReadOptions&);
};

constexpr std::array<Driver, 8> kDrivers = {{
    {".geojson .json", "GeoJSON", GDAL_OF_VECTOR, read_features},
    {".gpkg", "GPKG", GDAL_OF_VECTOR, read_features},
    {".shp .dbf", "ESRI Shapefile", GDAL_OF_VECTOR, read_features},
    {".fgb", "FlatGeobuf", GDAL_OF_VECTOR, read_features},
    {".xlsx .xlsm", "XLSX", GDAL_OF_VECTOR, read_workbook},
    {".ods", "ODS", GDAL_OF_VECTOR, read_workbook},
    {".tif .tiff", "GTiff", GDAL_OF_RASTER, read_raster},
    {".asc", "AAIGrid", GDAL_OF_RASTER, read_raster},
}};

const Driver* driver_for(const std::string& path) {
  const auto* found = std::find_if(kDrivers.begin(), kDrivers.end(), [&](const Driver& driver) {
    return io::listed(io::extension(path), driver.extensions);
  });
  return found == kDrivers.end() ? nullptr : found;
}

/// A file inside an archive.
class PackedStream : public io::Stream {
 public:
  PackedStream(const std::string& path, const std::string& source)
      : source_(source), file_(GDAL(VSIFOpenL)(path.c_str(), "rb")) {
    if (file_ == nullptr) io::refuse("{}: it cannot be unpacked. Pack it again.", source);
  }
  ~PackedStream() override { static_cast<void>(GDAL(VSIFCloseL)(file_)); }

  std::size_t read(char* out, std::size_t size) override {
    const std::size_t count = GDAL(VSIFReadL)(out, 1, size, file_);
    require_intact(source_);
    return count;
  }

 private:
  std::string source_;
  VSILFILE* file_;
};

/// The files in a zip archive, which must not unpack too far.
std::vector<std::string> archive_members(const std::string& archive, const std::string& path) {
  char** list = GDAL(VSIReadDirRecursive)(archive.c_str());
  std::vector<std::string> members(list, list + GDAL(CSLCount)(list));
  GDAL(CSLDestroy)(list);
  std::uint64_t unpacked = 0;
  for (const std::string& member : members) {
    VSIStatBufL status{};
    if (GDAL(VSIStatL)(fmt::format("{}/{}", archive, member).c_str(), &status) == 0) {
      unpacked += status.st_size;
    }
    io::require_unpackable(path, fs::file_size(path), unpacked);
  }
  return members;
}

io::Layer read_dataset(const Driver& driver, const std::string& location, const std::string& source,
                       const io::ReadOptions& options) {
  const std::array<const char*, 2> allowed = {driver.name, nullptr};
  // A Shapefile is the only one of these formats whose text may be in any encoding.
  const bool recoded = io::listed(".shp", driver.extensions) && !options.encoding.empty();
  if (recoded) io::require_encoding(options.encoding);
  const std::string encoding = "ENCODING=" + options.encoding;
  const std::array<const char*, 2> settings = {recoded ? encoding.c_str() : nullptr, nullptr};
  const Handle dataset = own_dataset(GDAL(GDALOpenEx)(
      location.c_str(), driver.kind | GDAL_OF_READONLY, allowed.data(), settings.data(), nullptr));
  const std::string error = take_error();
  if (!dataset) {
    io::refuse("{}: it is not a readable {} file{}. Check that it is complete, and its extension.",
               source, driver.name, error.empty() ? "" : " (" + error + ")");
  }
  return driver.read(dataset.get(), source, options);
}

}  // namespace

void require_intact(const std::string& source) {
  const std::string error = take_error();
  if (!error.empty()) io::refuse("{}: it is damaged ({}). Export it again.", source, error);
}

io::Layer read_file(const std::string& path, const io::ReadOptions& options) {
  const std::string extension = io::extension(path);
  const bool gzip = extension == ".gz";
  const Driver* driver = driver_for(gzip ? path.substr(0, path.size() - 3) : path);
  if (driver == nullptr && extension != ".zip") {
    if (!options.layer.empty()) io::refuse("{}: a table has no layers. Leave out --layer.", path);
    return io::read_table_file(path, options);
  }
  // GDAL takes some names for web addresses or for data, so it is given only real local paths.
  const auto bytes = io::open_file(path);
  const std::string location = fs::absolute(path);
  if (!fs::is_regular_file(location) || location.starts_with("/vsi")) {
    io::refuse("{}: this format must be an ordinary local file.", path);
  }
  if (gzip) {
    const auto unpacked = io::decode(io::open_file(path), path, "");
    std::string text;
    while (unpacked->append_to(text, 1 << 20)) text.clear();  // This enforces the limit on size.
    GDAL(CPLSetConfigOption)("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
    return read_dataset(*driver, "/vsigzip/" + location, path, options);
  }
  const std::string archive = "/vsizip/{" + location + "}";
  if (driver != nullptr) {
    if (driver->read == read_workbook) archive_members(archive, path);
    return read_dataset(*driver, location, path, options);
  }
  io::ReadOptions inner = options;
  const std::string member =
      archive + "/" + io::choose_member(archive_members(archive, path), path, inner);
  driver = driver_for(member);
  if (driver == nullptr)
    return io::read_table(std::make_unique<PackedStream>(member, path), path, inner);
  if (driver->read == read_workbook) archive_members("/vsizip/{" + member + "}", path);
  return read_dataset(*driver, member, path, inner);
}

}  // namespace standoff::gis
