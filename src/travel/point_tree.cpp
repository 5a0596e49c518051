#include "travel/point_tree.h"

#include <bit>

namespace standoff::travel {

PointTree::PointTree(std::vector<Item> items)
    : items_(std::move(items)), nodes_(2 * std::bit_ceil(items_.size() / kLeafSize + 1)) {
  if (!items_.empty()) build(0, 0, items_.size());
}

void PointTree::build(std::size_t node, std::size_t first, std::size_t last) {
  Node box = {items_[first].at, items_[first].at};
  for (std::size_t k = first; k < last; ++k) {
    const Item& item = items_[k];
    box = {{std::min(box.least.x, item.at.x), std::min(box.least.y, item.at.y)},
           {std::max(box.greatest.x, item.at.x), std::max(box.greatest.y, item.at.y)},
           std::max(box.radius, item.radius)};
  }
  nodes_[node] = box;
  if (last - first <= kLeafSize) return;
  const Vec2 size = box.greatest - box.least;
  const auto axis = size.x > size.y ? &Vec2::x : &Vec2::y;
  const std::size_t middle = first + (last - first) / 2;
  std::nth_element(items_.begin() + first, items_.begin() + middle, items_.begin() + last,
                   [axis](const Item& a, const Item& b) { return a.at.*axis < b.at.*axis; });
  build(2 * node + 1, first, middle);
  build(2 * node + 2, middle, last);
}

}  // namespace standoff::travel
