#include "io/formats/bytes.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "io/text.h"

namespace standoff::io {

Bytes map_file(const std::string& path) {
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(path, error);
  if (error && std::filesystem::exists(path, error)) {
    refuse("{}: this format must be an ordinary local file.", path);
  }
  if (size == 0) return {};
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  void* start = file < 0 ? MAP_FAILED : mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
  const int cause = errno;
  if (file >= 0) close(file);
  if (start == MAP_FAILED && cause == ENOMEM) throw std::bad_alloc();
  if (start == MAP_FAILED)
    refuse("{}: cannot read it: {}. Check the path.", path, std::strerror(cause));
  return {{static_cast<const char*>(start), size},
          std::shared_ptr<void>(start, [size](void* mapped) { munmap(mapped, size); })};
}

Bytes read_all(Stream& stream) {
  const auto text = std::make_shared<std::string>();
  while (stream.append_to(*text, std::max<std::size_t>(text->size(), 1 << 16))) {
  }
  return {*text, text};
}

std::string from_utf16(std::u16string_view text) {
  std::string out;
  for (std::size_t i = 0; i < text.size(); ++i) {
    char32_t code = text[i];
    if (code >> 10 == 0xD800 >> 10 && i + 1 < text.size() && text[i + 1] >> 10 == 0xDC00 >> 10) {
      code = 0x10000 + ((code & 0x3FF) << 10 | (text[++i] & 0x3FF));
    } else if (code >> 11 == 0xD800 >> 11) {
      code = 0xFFFD;
    }
    const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out += static_cast<char>(tail == 0 ? code : 0xFF80 >> tail | code >> 6 * tail);
    for (int k = tail - 1; k >= 0; --k) out += static_cast<char>(0x80 | (code >> 6 * k & 0x3F));
  }
  return out;
}

}  // namespace standoff::io
