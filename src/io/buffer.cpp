#include "io/buffer.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <new>

namespace standoff::io {
namespace {

/// Faults on small pages would be a fifth of the time of reading, and all on one thread.
void ask_for_huge_pages([[maybe_unused]] char* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  // From the start of the page, since `realloc` can remap only a block that is alike throughout.
  const std::size_t before = reinterpret_cast<std::uintptr_t>(block) % getpagesize();
  if (bytes >= std::size_t{4} << 20) madvise(block - before, before + bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace

void Buffer::grow(std::size_t size) {
  const std::size_t capacity = std::max({size, capacity_ + capacity_ / 2, std::size_t{64}});
  auto* grown = static_cast<double*>(std::realloc(owned_, capacity * sizeof(double)));
  if (grown == nullptr) throw std::bad_alloc();
  ask_for_huge_pages(reinterpret_cast<char*>(grown), capacity * sizeof(double));
  if (owned_ == nullptr && size_ > 0) std::memcpy(grown, data_, size_ * sizeof(double));
  data_ = owned_ = grown;
  capacity_ = capacity;
}

}  // namespace standoff::io
