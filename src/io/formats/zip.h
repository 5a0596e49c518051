#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/formats/bytes.h"

namespace standoff::io {

/// A zip archive. A member's stream throws before it ends if the member's checksum fails.
class Zip {
 public:
  struct Member {
    std::string name;
    std::uint64_t offset = 0;
    std::uint64_t packed = 0;
    std::uint64_t size = 0;
    std::uint64_t checksum = 0;
    std::uint64_t method = 0;
    bool encrypted = false;
  };

  /// Opens a member that is packed by Deflate64, which Windows uses for large files and zlib cannot
  /// unpack. Null if it cannot either.
  using Deflate64 = std::function<std::unique_ptr<Stream>(const Member&)>;

  /// Throws if it unpacks too far for a file of `size_on_disk` bytes, which may hold it in turn.
  Zip(Bytes bytes, std::string source, std::uint64_t size_on_disk, Deflate64 deflate64 = {});

  /// The files, without the folders.
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  /// By its name in any case. Null if there is none.
  [[nodiscard]] const Member* find(std::string_view name) const;
  /// The archive must outlive the stream.
  [[nodiscard]] std::unique_ptr<Stream> open(const Member& member) const;

 private:
  Bytes bytes_;
  std::string source_;
  Deflate64 deflate64_;
  std::vector<Member> members_;
};

[[nodiscard]] inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK"); }

}  // namespace standoff::io
