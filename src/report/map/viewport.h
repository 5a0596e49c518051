#pragma once

#include "report/map/geometry.h"

namespace standoff::report::map {

/// From the market's plane to a frame on the paper.
struct Viewport {
  /// Shows all of `wanted`, at one scale in both directions.
  Viewport(const io::Box& wanted, const io::Box& on_paper)
      : frame(on_paper),
        view(with_aspect(wanted, frame.width() / frame.height())),
        scale(frame.width() / view.width()) {}

  [[nodiscard]] Point operator()(Point p) const {
    return {frame.low.x + (p.x - view.low.x) * scale, frame.high.y - (p.y - view.low.y) * scale};
  }
  /// The part that is in the frame or just beyond it.
  [[nodiscard]] io::Shape operator()(const io::Shape& shape) const {
    io::Shape seen = clipped(shape, view.grown(12 / scale));
    io::for_each_path(seen, [&](io::Path& path) {
      for (Point& p : path) p = (*this)(p);
    });
    return seen;
  }

  io::Box frame;
  io::Box view;
  double scale;
};

}  // namespace standoff::report::map
