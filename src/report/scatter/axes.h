#pragma once

#include <array>
#include <string>

#include "report/map/drawing.h"

namespace standoff::report::scatter {

/// A frame of pixels that shows a range of the plane.
struct Axes {
  io::Box frame;
  io::Box range;

  /// Shows `shown` with a margin. With `one_scale`, a unit is as long on both axes.
  [[nodiscard]] static Axes round(const io::Box& shown, const io::Box& frame, bool one_scale);

  [[nodiscard]] Point operator()(Point p) const {
    return {frame.low.x + (p.x - range.low.x) / range.width() * frame.width(),
            frame.high.y - (p.y - range.low.y) / range.height() * frame.height()};
  }
  /// In pixels, and cut off a little outside the frame.
  [[nodiscard]] io::Shape operator()(const io::Shape& shape) const;

  /// The border, the ticks and the axes' names, of which an empty one is left out.
  void draw(map::Drawing& drawing, const std::array<std::string, 2>& names) const;
};

}  // namespace standoff::report::scatter
