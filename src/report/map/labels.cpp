#include "report/map/labels.h"

#include <numbers>

#include "report/map/geometry.h"

namespace standoff::report::map {

bool Labels::write_at(Point centre, const std::string& text, Font font) {
  const Point half = {text_width(text, font) / 2 + 1, 0.6 * font.size};
  const io::Box box = {{centre.x - half.x, centre.y - half.y},
                       {centre.x + half.x, centre.y + half.y}};
  if (!room_.contains(box.low) || !room_.contains(box.high) ||
      std::ranges::any_of(taken_, [&](const io::Box& other) { return overlap(box, other); })) {
    return false;
  }
  reserve(box);
  font.align = Align::kMiddle;
  if (font.backing == Backing::kNone) font.backing = Backing::kRim;
  drawing_.text({centre.x, centre.y + 0.35 * font.size}, text, font);
  return true;
}

bool Labels::write_beside(Point at, double gap, double angle, const std::string& text,
                          const Font& font) {
  constexpr double kEighth = std::numbers::pi / 4;
  for (const int eighths : {0, 1, -1, 2, -2, 3, -3, 4}) {
    const double turned = (std::round(angle / kEighth) + eighths) * kEighth;
    const Point way = {std::cos(turned), std::sin(turned)};
    const Point centre = {at.x + way.x * gap + std::round(way.x) * (text_width(text, font) / 2 + 3),
                          at.y + way.y * gap + std::round(way.y) * (0.6 * font.size + 2)};
    if (write_at(centre, text, font)) return true;
  }
  return false;
}

}  // namespace standoff::report::map
