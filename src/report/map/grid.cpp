#include "report/map/grid.h"

#include "io/number.h"
#include "report/map/words.h"

namespace standoff::report::map {
namespace {

std::string degrees_text(double angle, bool is_longitude) {
  if (std::abs(angle) > 180) angle = io::round_to(std::remainder(angle, 360), 9);
  const char* half = is_longitude ? (angle < 0 ? "W" : "E") : (angle < 0 ? "S" : "N");
  return fmt::format("{}°{}", std::abs(angle), angle == 0 || std::abs(angle) == 180 ? "" : half);
}

/// The longitudes and latitudes in view, with no jump at the antimeridian.
io::Box angles_in_view(const io::Box& view, const io::Plane& plane) {
  const double middle = plane.lon_lat(view.centre()).x;
  io::Box box;
  for (const double x : {view.low.x, view.centre().x, view.high.x}) {
    for (const double y : {view.low.y, view.centre().y, view.high.y}) {
      const Point angle = plane.lon_lat({x, y});
      if (!std::isfinite(angle.x + angle.y)) return {};
      box.add({middle + std::remainder(angle.x - middle, 360), angle.y});
    }
  }
  return box;
}

/// Draws the part of the line within the frame, and names it where it leaves at the left or below.
void draw_line(Drawing& drawing, const Viewport& viewport, const io::Path& path, bool upright,
               const std::string& name) {
  const io::Box& frame = viewport.frame;
  for (const auto& part : clipped(viewport(io::Shape::line(path)), frame).parts) {
    drawing.line(part.front(), {colour::kGrid});
    const Point start = part.front().front();
    if (upright && start.y > frame.high.y - 0.5) {
      drawing.text({start.x, start.y + 14}, name, {10, colour::kMuted, false, Align::kMiddle});
    } else if (!upright && start.x < frame.low.x + 0.5) {
      drawing.add(R"svg(<g transform="rotate(-90 {} {})">)svg", pixels(start.x), pixels(start.y));
      drawing.text({start.x, start.y - 6}, name, {10, colour::kMuted, false, Align::kMiddle});
      drawing.end();
    }
  }
}

}  // namespace

void draw_grid(Drawing& drawing, const Viewport& viewport, const io::Plane& plane) {
  const bool on_earth = plane.geographic();
  const io::Box range = on_earth ? angles_in_view(viewport.view, plane) : viewport.view;
  if (!(range.width() > 0 && range.height() > 0)) return;
  const int pieces = on_earth ? 16 : 1;
  const io::Box reach = range.grown(range.size() / 20);
  for (const bool upright : {true, false}) {
    const double per_pixel =
        upright ? range.width() / viewport.frame.width() : range.height() / viewport.frame.height();
    const double step = round_below(170 * per_pixel);
    for (const double value : upright ? ticks(range.low.x, range.high.x, step)
                                      : ticks(range.low.y, range.high.y, step)) {
      io::Path path;
      for (int i = 0; i <= pieces; ++i) {
        const Point along = between(reach.low, reach.high, 1.0 * i / pieces);
        Point at = upright ? Point{value, along.y} : Point{along.x, value};
        if (on_earth) at = plane.projection().from_lon_lat(at);
        if (std::isfinite(at.x + at.y)) path.push_back(at);
      }
      draw_line(drawing, viewport, path, upright,
                on_earth ? degrees_text(value, upright) : io::grouped(io::shortest(value)));
    }
  }
}

io::Box draw_scale_bar(Drawing& drawing, const Viewport& viewport, const io::Plane& plane) {
  const double length = round_below(std::min(130.0, viewport.frame.width() / 3) / viewport.scale);
  const double left = viewport.frame.low.x + 10;
  const double right = left + length * viewport.scale;
  const double y = viewport.frame.high.y - 10;
  const io::Path bar = {{left, y - 4}, {left, y}, {right, y}, {right, y - 4}};
  drawing.line(bar, {colour::kPaper, 4});
  drawing.line(bar, {colour::kInk, 1.2});
  const Font font = {11, colour::kInk, false, Align::kStart, Backing::kPlate};
  const std::string text = length_text(length, plane);
  drawing.text({right + 7, y + 1}, text, font);
  return {{left, y - 11}, {right + 9 + text_width(text, font), y + 4}};
}

}  // namespace standoff::report::map
