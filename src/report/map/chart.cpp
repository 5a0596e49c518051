#include "report/map/chart.h"

#include "report/map/geometry.h"
#include "report/map/words.h"
#include "report/summary.h"

namespace standoff::report::map {
namespace {

/// Distances along x and shares along y.
struct Axes {
  io::Box frame;
  io::Box range;
  double percent_step;

  [[nodiscard]] Point operator()(Point p) const {
    return {frame.low.x + (p.x - range.low.x) / range.width() * frame.width(),
            frame.high.y - (p.y - range.low.y) / range.height() * frame.height()};
  }
};

void draw_axes(Drawing& drawing, const Axes& axes, const io::Plane& plane) {
  const io::Box& frame = axes.frame;
  const io::Box& range = axes.range;
  for (const double percent : ticks(100 * range.low.y, 100 * range.high.y, axes.percent_step)) {
    const double y = axes({0, percent / 100}).y;
    drawing.line({{frame.low.x, y}, {frame.high.x, y}},
                 percent == 50 ? Style{colour::kNeutral, 1, "4 3"} : Style{colour::kGrid});
    drawing.text({frame.low.x - 8, y + 4}, fmt::format("{}%", percent),
                 {12, colour::kMuted, false, Align::kEnd});
  }
  const bool in_km = plane.metres_per_unit() == 1 && range.high.x >= 1000;
  for (const double value :
       ticks(0, range.high.x, round_below(range.width() * 170 / frame.width()))) {
    const double x = axes({value, 0}).x;
    drawing.line({{x, frame.high.y}, {x, frame.high.y + 5}}, {colour::kMuted});
    drawing.text({x, frame.high.y + 19},
                 value == 0 ? "0"
                 : in_km    ? significant(value / 1000, 3) + " km"
                            : length_text(value, plane),
                 {12, colour::kMuted, false, Align::kMiddle});
  }
  drawing.line({{frame.low.x, frame.high.y}, frame.high}, {colour::kMuted});
  drawing.text({frame.centre().x, frame.high.y + 40}, "Minimal distance R",
               {13, colour::kInk, false, Align::kMiddle});
  drawing.text({frame.low.x - 44, frame.low.y - 20}, "Share that the best site keeps", {13});
}

/// Unseen bands, each with a tooltip. Steps that are narrower than a pixel share one.
void draw_bands(Drawing& drawing, const Axes& axes, const io::Path& points,
                const io::Plane& plane) {
  double left = axes.frame.low.x;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double right = i + 1 < points.size() ? axes(points[i + 1]).x : axes.frame.high.x;
    if (right - left < 1) continue;
    drawing.add(R"(<g class="step" data-row="{}"><title>R = {}: keeps {}</title>)", i,
                distance_text(points[i].x, plane, kAllDigits), share_text(points[i].y));
    drawing.rectangle({{left, axes.frame.low.y}, {right, axes.frame.high.y}},
                      {.fill = colour::kLeader, .fill_opacity = 0});
    drawing.end();
    left = right;
  }
}

}  // namespace

bool has_curve(const Answer& answer) {
  return !answer.features.empty() && answer.features.front().role == "curve_point";
}

void draw_chart(Drawing& drawing, const Answer& answer, const io::Box& box) {
  io::Path points;
  double end = 0;
  for (const io::Json& point : answer.document.find("points")->items()) {
    points.push_back(
        {number_at(point, "min_distance").value_or(0), number_at(point, "share").value_or(0)});
    end = std::max(points.back().x, number_at(point, "holds_to").value_or(0));
  }
  // The whole market, once kept, stays kept.
  if (points.back().y == 1) end = points.back().x > 0 ? 1.06 * points.back().x : 1;
  const io::Box frame = {{box.low.x + 44, box.low.y + 34}, {box.high.x - 16, box.high.y - 46}};
  const double low = 100 * points.front().y;
  const double high = 100 * points.back().y;
  const double step = round_below(std::max(high - low, 1.0) * 90 / frame.height());
  const double bottom = std::max(0.0, step * std::floor(low / step - 0.5));
  const double top = std::min(100.0, step * std::ceil(high / step + 0.1));
  const Axes axes = {frame, {{0, bottom / 100}, {end > 0 ? end : 1, top / 100}}, step};

  // Between samples the share rises somewhere, and steps would all put that at the far end.
  const bool every_step = answer.document.find("every_step")->text() == "true";
  io::Path steps;
  for (const Point& point : points) {
    if (every_step && !steps.empty()) steps.push_back({axes(point).x, steps.back().y});
    steps.push_back(axes(point));
  }
  steps.push_back(axes({end, points.back().y}));
  draw_axes(drawing, axes, answer.market->plane);
  drawing.line(steps, {colour::kLeader, 2.2, every_step ? "" : "2 4"});

  if (std::ssize(points) * 5 < axes.frame.width()) {
    for (const Point& point : points) {
      drawing.add(R"(<circle cx="{}" cy="{}" r="2.8" fill="{}"/>)", pixels(axes(point).x),
                  pixels(axes(point).y), colour::kLeaderDark);
    }
  }
  const Point first = axes(points.front());
  drawing.text({first.x + 6, first.y + 18}, share_text(points.front().y),
               {13, colour::kLeaderDark, true});
  if (high > low) {
    drawing.text({steps.back().x, steps.back().y - 8}, share_text(points.back().y),
                 {13, colour::kLeaderDark, true, Align::kEnd});
  }
  draw_bands(drawing, axes, points, answer.market->plane);
}

}  // namespace standoff::report::map
