#include "report/scatter/axes.h"

#include "io/number.h"
#include "report/map/geometry.h"

namespace standoff::report::scatter {
namespace {

using namespace map;

constexpr Font kTickFont = {11, colour::kMuted};
constexpr Font kNameFont = {13, colour::kInk, false, Align::kMiddle};
/// The margin round what is shown, as a part of its extent.
constexpr double kMargin = 0.05;

std::string tick_text(double value) { return io::grouped(io::shortest(value + 0.0)); }

/// At least `least_gap` pixels apart, on an axis that is `length` pixels long.
std::vector<double> ticks_along(double low, double high, double length, double least_gap) {
  // The next lower round number is at most this many times smaller.
  constexpr double kRoundStep = 2.5;
  return ticks(low, high, round_below(kRoundStep * (high - low) * least_gap / length));
}

}  // namespace

Axes Axes::round(const io::Box& shown, const io::Box& frame, bool one_scale) {
  const Point centre = shown.centre();
  // An axis needs some extent, and enough beside its values for doubles to tell ticks apart.
  const auto half = [&](double extent, double value) {
    constexpr double kFinest = 1e-12;
    if (extent == 0)
      extent = one_scale && shown.size() > 0 ? shown.size() : std::max(std::abs(value), 1.0);
    return (0.5 + kMargin) * std::max(extent, kFinest * std::abs(value));
  };
  const Point reach = {half(shown.width(), centre.x), half(shown.height(), centre.y)};
  const io::Box range = {{centre.x - reach.x, centre.y - reach.y},
                         {centre.x + reach.x, centre.y + reach.y}};
  return {frame, one_scale ? with_aspect(range, frame.width() / frame.height()) : range};
}

io::Shape Axes::operator()(const io::Shape& shape) const {
  io::Shape placed = shape;
  io::for_each_path(placed, [&](io::Path& path) {
    for (Point& p : path) p = (*this)(p);
  });
  return clipped(placed, frame.grown(10));
}

void Axes::draw(Drawing& drawing, const std::array<std::string, 2>& names) const {
  const Style line = {colour::kMuted};
  Font font = kTickFont;
  font.align = Align::kMiddle;
  double widest = 0;
  for (const double value : ticks_along(range.low.x, range.high.x, frame.width(), 20)) {
    widest = std::max(widest, text_width(tick_text(value), font));
  }
  for (const double value : ticks_along(range.low.x, range.high.x, frame.width(), widest + 24)) {
    const double x = (*this)(Point{value, 0}).x;
    drawing.line({{x, frame.high.y}, {x, frame.high.y + 4}}, line);
    drawing.text({x, frame.high.y + 17}, tick_text(value), font);
  }
  font.align = Align::kEnd;
  widest = 0;
  for (const double value : ticks_along(range.low.y, range.high.y, frame.height(), 40)) {
    const double y = (*this)(Point{0, value}).y;
    drawing.line({{frame.low.x - 4, y}, {frame.low.x, y}}, line);
    drawing.text({frame.low.x - 7, y + 4}, tick_text(value), font);
    widest = std::max(widest, text_width(tick_text(value), font));
  }
  drawing.rectangle(frame, line);
  if (names[0].empty()) return;
  drawing.text({frame.centre().x, frame.high.y + 38}, fitted(names[0], kNameFont, frame.width()),
               kNameFont);
  drawing.add(R"svg(<g transform="translate({} {}) rotate(-90)">)svg",
              pixels(std::max(14.0, frame.low.x - widest - 18)), pixels(frame.centre().y));
  drawing.text({}, fitted(names[1], kNameFont, frame.height()), kNameFont);
  drawing.end();
}

}  // namespace standoff::report::scatter
