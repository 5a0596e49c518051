#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace standoff::io {

/// Bytes, read once from start to end.
class Stream {
 public:
  virtual ~Stream() = default;
  /// Reads up to `size` bytes, and returns 0 only at the end. `size` is at least 16.
  virtual std::size_t read(char* out, std::size_t size) = 0;

  /// Adds at least `size` bytes to `text`. False if the stream ended first.
  bool append_to(std::string& text, std::size_t size);
};

/// "standard input" for "-", otherwise the path.
[[nodiscard]] std::string source_name(const std::string& path);

/// A local file, or standard input for "-".
[[nodiscard]] std::unique_ptr<Stream> open_file(const std::string& path);
/// `bytes` must outlive the stream.
[[nodiscard]] std::unique_ptr<Stream> open_memory(std::string_view bytes);

/// Unpacks gzip. Other bytes pass as they are.
[[nodiscard]] std::unique_ptr<Stream> gunzip(std::unique_ptr<Stream> bytes,
                                             const std::string& source);
/// Throws if a file unpacks too far.
void require_unpackable(const std::string& source, std::uint64_t packed, std::uint64_t unpacked);

/// Unpacks gzip, drops a byte-order mark, and turns UTF-16 or a named `encoding` into UTF-8.
[[nodiscard]] std::unique_ptr<Stream> decode(std::unique_ptr<Stream> bytes,
                                             const std::string& source,
                                             const std::string& encoding);

/// Throws unless `decode` knows this encoding.
void require_encoding(const std::string& encoding);

/// The whole decoded text of a file of at most `limit` bytes.
[[nodiscard]] std::string read_text(const std::string& path, std::size_t limit);

}  // namespace standoff::io
