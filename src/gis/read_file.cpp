#include <algorithm>
#include <array>
#include <atomic>
#include <filesystem>

#include "gis/gis.h"
#include "gis/readers.h"
#include "io/formats/mistyped.h"
#include "io/input.h"

namespace standoff::gis {
namespace {

namespace fs = std::filesystem;

/// Shows GDAL the unpacked files of an input, in a folder in memory.
class MemoryFolder {
 public:
  explicit MemoryFolder(const io::Input& input) : files_(input.unpack()) {
    static std::atomic<std::uint64_t> count = 0;
    path = fmt::format("/vsimem/standoff-input-{}/", count++);
    for (const auto& [name, bytes] : files_) {
      GDAL(VSIMkdirRecursive)(fs::path(path + name).parent_path().c_str(), 0700);
      auto* data = reinterpret_cast<GByte*>(const_cast<char*>(bytes.view.data()));
      VSILFILE* file =
          GDAL(VSIFileFromMemBuffer)((path + name).c_str(), data, bytes.view.size(), FALSE);
      if (file != nullptr) static_cast<void>(GDAL(VSIFCloseL)(file));
    }
  }
  MemoryFolder(const MemoryFolder&) = delete;
  ~MemoryFolder() {
    for (const auto& [name, bytes] : files_) GDAL(VSIUnlink)((path + name).c_str());
    GDAL(VSIRmdirRecursive)(path.c_str());
  }

  std::string path;

 private:
  std::vector<std::pair<std::string, io::Bytes>> files_;
};

class GdalStream : public io::Stream {
 public:
  explicit GdalStream(VSILFILE* file) : file_(file) {}
  ~GdalStream() override { static_cast<void>(GDAL(VSIFCloseL)(file_)); }

  std::size_t read(char* out, std::size_t size) override {
    return GDAL(VSIFReadL)(out, 1, size, file_);
  }

 private:
  VSILFILE* file_;
};

/// Null if GDAL cannot unpack it.
std::unique_ptr<io::Stream> open_member(const std::string& archive, const std::string& member) {
  const std::string location = fs::absolute(archive);
  if (location.starts_with("/vsi") || location.find('}') != std::string::npos) return nullptr;
  VSILFILE* file =
      GDAL(VSIFOpenL)(fmt::format("/vsizip/{{{}}}/{}", location, member).c_str(), "rb");
  return file == nullptr ? nullptr : std::make_unique<GdalStream>(file);
}

io::Layer read_dataset(const io::Input& input, const std::string& location) {
  const io::ReadOptions& options = input.options();
  const std::string& source = input.path();
  const std::string_view driver = input.format().driver;
  if (!has_driver(input.format().driver)) {
    io::refuse(
        "{}: it is {}, which this system's GDAL cannot read. Convert it to CSV or GeoPackage, "
        "or use Standoff's Python package.",
        source, driver);
  }
  const std::array<const char*, 2> allowed = {input.format().driver, nullptr};
  // A Shapefile is the only one of these formats whose text may be in any encoding.
  const bool recoded = driver == "ESRI Shapefile" && !options.encoding.empty();
  if (recoded) io::require_encoding(options.encoding);
  const std::string encoding = "ENCODING=" + options.encoding;
  const std::array<const char*, 2> settings = {recoded ? encoding.c_str() : nullptr, nullptr};
  const bool raster = input.format().reader == io::FileFormat::Reader::kRaster;
  static_cast<void>(take_warnings());
  const Handle dataset = own_dataset(GDAL(GDALOpenEx)(
      location.c_str(), (raster ? GDAL_OF_RASTER : GDAL_OF_VECTOR) | GDAL_OF_READONLY,
      allowed.data(), settings.data(), nullptr));
  const std::string error = take_error();
  if (!dataset) {
    io::refuse("{}: it is not a readable {} file{}. Check that it is complete, and its extension.",
               source, driver, error.empty() ? "" : " (" + error + ")");
  }
  if (raster) return read_raster(dataset.get(), source, options);
  io::Layer layer = read_features(dataset.get(), source, options);
  for (const std::string& warning : take_warnings()) {
    options.notify(io::Severity::kWarning, io::gdal_warning(source, warning));
  }
  return layer;
}

}  // namespace

void require_intact(const std::string& source) {
  const std::string error = take_error();
  if (!error.empty()) io::refuse("{}: it is damaged ({}). Export it again.", source, error);
}

io::Layer read_file(const std::string& path, const io::ReadOptions& options) {
  const io::Input input(
      path, options, [&](const io::Zip::Member& member) { return open_member(path, member.name); });
  if (input.format().driver == nullptr) return input.read();
  if (input.packed()) {
    const MemoryFolder folder(input);
    return read_dataset(input, folder.path + input.name());
  }
  // GDAL takes some names for web addresses or for data, so it is given only real local paths.
  const auto bytes = io::open_file(path);
  std::string location = fs::absolute(path);
  if (location.ends_with('/')) location.pop_back();
  const bool is_folder = io::extension(location) == ".gdb" && fs::is_directory(location);
  if (!(is_folder || fs::is_regular_file(location)) || location.starts_with("/vsi")) {
    io::refuse("{}: this format must be an ordinary local file.", path);
  }
  return read_dataset(input, location);
}

}  // namespace standoff::gis
