#pragma once

#include <cstdint>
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

  /// Throws if it unpacks too far for a file of `size_on_disk` bytes, which may hold it in turn.
  Zip(Bytes bytes, std::string source, std::uint64_t size_on_disk);

  /// The files, without the folders.
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  /// By its name in any case. Null if there is none.
  [[nodiscard]] const Member* find(std::string_view name) const;
  /// The archive must outlive the stream.
  [[nodiscard]] std::unique_ptr<Stream> open(const Member& member) const;

 private:
  Bytes bytes_;
  std::string source_;
  std::vector<Member> members_;
};

[[nodiscard]] inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK"); }

}  // namespace standoff::io
