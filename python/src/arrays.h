#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <span>
#include <vector>

namespace standoff::python {

namespace nb = nanobind;

template <class Item>
using Array = nb::ndarray<nb::numpy, Item, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// A NumPy array with its own copy of the values.
template <class Item>
[[nodiscard]] nb::object to_array(std::span<const Item> values) {
  auto* copy = new Item[values.size() + 1];
  const nb::capsule owner(copy, [](void* items) noexcept { delete[] static_cast<Item*>(items); });
  std::ranges::copy(values, copy);
  return nb::cast(Array<Item>(copy, {values.size()}, owner));
}

template <class Item>
[[nodiscard]] std::vector<Item> from_array(nb::handle object) {
  const auto array = nb::cast<Array<const Item>>(object);
  return {array.data(), array.data() + array.size()};
}

}  // namespace standoff::python
