#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

namespace standoff {

/// For arrays as long as the market. It leaves new elements unset and asks for huge pages, since
/// zeroing and page faults would otherwise cost as much as a pass over the customers.
template <class T>
struct BulkAllocator {
  using value_type = T;

  BulkAllocator() = default;
  template <class U>
  explicit BulkAllocator(const BulkAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) {
    constexpr std::size_t kHugePage = std::size_t{1} << 21;
    const std::size_t bytes = count * sizeof(T);
    const std::size_t padded = (bytes + kHugePage - 1) / kHugePage * kHugePage;
    void* memory = bytes < kHugePage ? std::malloc(bytes) : std::aligned_alloc(kHugePage, padded);
    if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (bytes >= kHugePage) madvise(memory, padded, MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t /*count*/) { std::free(memory); }

  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    if constexpr (sizeof...(arguments) == 0) {
      ::new (static_cast<void*>(place)) U;
    } else {
      std::construct_at(place, std::forward<Arguments>(arguments)...);
    }
  }

  friend bool operator==(const BulkAllocator&, const BulkAllocator&) = default;
};

template <class T>
using Buffer = std::vector<T, BulkAllocator<T>>;

}  // namespace standoff
