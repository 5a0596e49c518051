#pragma once

// The parts of a map as a page's scripts read them, whether the page is written or served.

#include "report/map/model.h"
#include "report/map/page_transform.h"

namespace standoff::report::map {

template <class Range, class Convert>
[[nodiscard]] io::Json list_of(const Range& range, const Convert& convert) {
  io::Json list = io::Json::array();
  for (const auto& item : range) list.push_back(convert(item));
  return list;
}

[[nodiscard]] inline io::Json text_json(const std::string& text) { return text; }

/// Less than a pixel in the closest view. A table's row finds its marker by sharing it.
[[nodiscard]] inline double fine_error(const io::Box& focus) { return focus.size() / 1e5; }

/// `error` is what the corners of the user's own lines and polygons may be off by.
[[nodiscard]] io::Json layer_json(const Layer& layer, const PageTransform& transform,
                                  const io::Box& focus, double error);

[[nodiscard]] inline char side_digit(Side side) {
  return static_cast<char>('0' + static_cast<int>(side));
}

/// A list for each of the dots' properties, which is shorter than an object for each dot.
[[nodiscard]] io::Json dots_json(const Dots& dots, const PageTransform& transform, double error,
                                 const std::function<std::string(const Dot&)>& name);

/// Readies the long straight lines to be bent, and keeps them from reaching a pole.
void fit_to_earth(MapModel& model);

/// All but the layers, the dots and the table.
[[nodiscard]] io::Json page_of(const MapModel& model, const PageTransform& transform);

}  // namespace standoff::report::map
