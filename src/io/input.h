#pragma once

// Finds the data that a path stands for, through gzip or a zip archive, and reads it in any format
// that needs no GDAL.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/formats/records.h"
#include "io/formats/zip.h"
#include "io/layer.h"

namespace standoff::io {

struct FileFormat {
  enum class Reader { kText, kWorkbook, kJson, kXml, kVector, kRaster };

  std::string_view extensions;
  Reader reader = Reader::kText;
  /// In an archive, the file of the highest rank is read. One of rank 0 never is.
  int rank = 0;
  /// GDAL's name for it, if GDAL reads it.
  const char* driver = nullptr;
};

class Input {
 public:
  /// If the options' `layer` names a file in an archive, that part of it is used up.
  Input(std::string path, ReadOptions options, Zip::Deflate64 deflate64 = {});

  [[nodiscard]] const std::string& path() const { return path_; }
  /// The name of the data's own file, without its folder.
  [[nodiscard]] std::string name() const;
  [[nodiscard]] const FileFormat& format() const { return *format_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }

  /// For a format that has no `driver`.
  [[nodiscard]] Layer read() const;
  /// For JSON, XML, and a text table that has a header.
  [[nodiscard]] Records records() const;

  [[nodiscard]] bool packed() const { return zip_ || gzip_; }
  /// The data and the files that go with it, such as a Shapefile's .dbf, each by a name that starts
  /// as `name` does.
  [[nodiscard]] std::vector<std::pair<std::string, Bytes>> unpack() const;

 private:
  void choose_member();
  [[nodiscard]] int rank(const std::string& member) const;
  [[nodiscard]] std::unique_ptr<Stream> open(const std::string& member) const;

  std::string path_;
  ReadOptions options_;
  bool gzip_ = false;
  std::optional<Zip> zip_;
  std::uint64_t size_on_disk_ = 0;
  /// The data's path, in the archive if there is one.
  std::string member_;
  const FileFormat* format_;
};

/// Reads a local file whose format needs no GDAL, or standard input for "-".
[[nodiscard]] Layer read_file(const std::string& path, const ReadOptions& options);

}  // namespace standoff::io
