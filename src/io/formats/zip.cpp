// The offsets are those of PKWARE's APPNOTE.TXT, section 4.3.

#include "io/formats/zip.h"

#include <zlib.h>

#include <algorithm>

#include "io/text.h"

namespace standoff::io {
namespace {

enum Method : std::uint64_t { kStored = 0, kDeflated = 8, kDeflate64 = 9 };

class MemberStream : public Stream {
 public:
  /// If there is an `unpacked` stream, it is only checked.
  MemberStream(std::string_view packed, std::unique_ptr<Stream> unpacked, const Zip::Member& member,
               const std::string& source)
      : rest_(packed), unpacked_(std::move(unpacked)), member_(member), source_(source) {
    if (inflateInit2(&state_, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~MemberStream() override { inflateEnd(&state_); }

  std::size_t read(char* out, std::size_t size) override {
    size = std::min<std::uint64_t>({size, member_.size - written_, kMostAtOnce});
    std::size_t count = 0;
    if (unpacked_) {
      count = unpacked_->read(out, size);
    } else if (member_.method == kStored) {
      count = rest_.copy(out, size);
      rest_.remove_prefix(count);
    } else {
      count = inflate_to(out, size);
    }
    written_ += count;
    checksum_ = crc32(checksum_, reinterpret_cast<const Bytef*>(out), count);
    if (written_ == member_.size ? checksum_ != member_.checksum : count == 0) {
      refuse("{}: {} is damaged: its checksum fails. Copy or pack the file again.", source_,
             io::quoted(member_.name));
    }
    return count;
  }

 private:
  /// zlib counts in 32 bits.
  static constexpr std::size_t kMostAtOnce = 1 << 30;

  std::size_t inflate_to(char* out, std::size_t size) {
    state_.next_out = reinterpret_cast<Bytef*>(out);
    state_.avail_out = size;
    for (int status = Z_OK; status == Z_OK && state_.avail_out > 0;) {
      const std::size_t offered = std::min(rest_.size(), kMostAtOnce);
      state_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(rest_.data()));
      state_.avail_in = offered;
      status = inflate(&state_, Z_NO_FLUSH);
      rest_.remove_prefix(offered - state_.avail_in);
    }
    return size - state_.avail_out;
  }

  std::string_view rest_;
  std::unique_ptr<Stream> unpacked_;
  const Zip::Member& member_;
  const std::string& source_;
  z_stream state_{};
  std::uint64_t written_ = 0;
  uLong checksum_ = 0;
};

/// Sizes and offsets that do not fit 32 bits are in an extra field.
void widen(Zip::Member& member, std::string_view extra) {
  constexpr std::uint64_t kWideField = 1;
  while (!extra.empty() && number_at(extra, 0, 2) != kWideField) {
    extra = slice(extra, 4 + number_at(extra, 2, 2), extra.size());
  }
  std::uint64_t at = 4;
  for (std::uint64_t* value : {&member.size, &member.packed, &member.offset}) {
    if (*value != 0xFFFFFFFF || extra.empty()) continue;
    *value = number_at(extra, at, 8);
    at += 8;
  }
}

}  // namespace

Zip::Zip(Bytes bytes, std::string source, std::uint64_t size_on_disk, Deflate64 deflate64)
    : bytes_(std::move(bytes)), source_(std::move(source)), deflate64_(std::move(deflate64)) {
  const std::string_view all = bytes_.view;
  const std::size_t end = all.rfind("PK\5\6");
  std::uint64_t count = number_at(all, end + 10, 2);
  std::uint64_t at = number_at(all, end + 16, 4);
  if (end >= 20 && slice(all, end - 20, 4) == "PK\6\7") {
    const std::string_view wide_end = slice(all, number_at(all, end - 12, 8), 56);
    count = number_at(wide_end, 32, 8);
    at = number_at(wide_end, 48, 8);
  }
  std::uint64_t unpacked = 0;
  for (; count > 0 && slice(all, at, 4) == "PK\1\2"; --count) {
    const std::uint64_t name_size = number_at(all, at + 28, 2);
    const std::uint64_t extra_size = number_at(all, at + 30, 2);
    Member member = {.name = to_utf8(slice(all, at + 46, name_size)),
                     .offset = number_at(all, at + 42, 4),
                     .packed = number_at(all, at + 20, 4),
                     .size = number_at(all, at + 24, 4),
                     .checksum = number_at(all, at + 16, 4),
                     .method = number_at(all, at + 10, 2),
                     .encrypted = (number_at(all, at + 8, 2) & 1) != 0};
    widen(member, slice(all, at + 46 + name_size, extra_size));
    at += 46 + name_size + extra_size + number_at(all, at + 32, 2);
    require_unpackable(source_, size_on_disk, member.size);
    require_unpackable(source_, size_on_disk, unpacked += member.size);
    std::ranges::replace(member.name, '\\', '/');
    if (!member.name.ends_with('/')) members_.push_back(std::move(member));
  }
  if (end == std::string_view::npos || count > 0) {
    refuse("{}: it is damaged, cut short, or not what its extension says. Copy or save it again.",
           source_);
  }
}

const Zip::Member* Zip::find(std::string_view name) const {
  const auto found = std::ranges::find_if(members_, [&](const Member& member) {
    return member.name.size() == name.size() && lower(member.name) == lower(name);
  });
  return found == members_.end() ? nullptr : &*found;
}

std::unique_ptr<Stream> Zip::open(const Member& member) const {
  std::unique_ptr<Stream> unpacked;
  if (member.method == kDeflate64 && !member.encrypted && deflate64_) unpacked = deflate64_(member);
  if (member.encrypted || (member.method != kStored && member.method != kDeflated && !unpacked)) {
    refuse("{}: {} is {}. Unpack it first.", source_, io::quoted(member.name),
           member.encrypted ? "locked with a password" : "packed by another method than Deflate");
  }
  const std::string_view local = slice(bytes_.view, member.offset, bytes_.view.size());
  const std::uint64_t start = 30 + number_at(local, 26, 2) + number_at(local, 28, 2);
  return std::make_unique<MemberStream>(slice(local, start, member.packed), std::move(unpacked),
                                        member, source_);
}

}  // namespace standoff::io
