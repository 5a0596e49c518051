#pragma once

#include "report/map/drawing.h"
#include "report/map/model.h"
#include "report/map/viewport.h"

namespace standoff::report::map {

/// One framed map of an SVG.
struct Panel {
  Viewport viewport;
  const Dots& dots;
  /// A closer view that it points out, with that view's letter.
  std::optional<View> closer{};
  /// How many of the heaviest customers may be named.
  std::size_t names = 0;
  bool is_close_up = false;
};

void draw_panel(Drawing& drawing, const MapModel& model, const Panel& panel);

}  // namespace standoff::report::map
