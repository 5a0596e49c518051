#include "market/select.h"

#include <hwy/contrib/sort/vqsort.h>

namespace standoff {

void sort_keys(std::span<std::uint64_t> keys) {
  constexpr std::size_t kWorthSettingUp = 32;
  if (keys.size() < kWorthSettingUp) {
    std::ranges::sort(keys);
  } else {
    // Making one allocates, and asks the system for random bits.
    thread_local const hwy::Sorter sorter;
    sorter(keys.data(), keys.size(), hwy::SortAscending());
  }
}

}  // namespace standoff
