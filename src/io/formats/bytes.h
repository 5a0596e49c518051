#pragma once

// What the readers of binary formats share.

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "io/table/text_stream.h"

namespace standoff::io {

/// A whole file, mapped or in memory.
struct Bytes {
  std::string_view view;
  std::shared_ptr<const void> owner;
};

/// Throws unless the path names an ordinary file.
[[nodiscard]] Bytes map_file(const std::string& path);
[[nodiscard]] Bytes read_all(Stream& stream);

/// The little-endian number of `size` bytes at `at`. Bytes past the end count as zero.
[[nodiscard]] inline std::uint64_t number_at(std::string_view bytes, std::uint64_t at, int size) {
  std::uint64_t value = 0;
  for (int i = 0; i < size && at < bytes.size() && at + i < bytes.size(); ++i) {
    value |= std::uint64_t{static_cast<unsigned char>(bytes[at + i])} << (8 * i);
  }
  return value;
}

/// As `substr`, but empty past the end.
[[nodiscard]] inline std::string_view slice(std::string_view bytes, std::uint64_t at,
                                            std::uint64_t size) {
  return at < bytes.size() ? bytes.substr(at, size) : std::string_view();
}

/// Half of a surrogate pair, alone, becomes the replacement character.
[[nodiscard]] std::string from_utf16(std::u16string_view text);

}  // namespace standoff::io
