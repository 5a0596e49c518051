#include "report/map/panel.h"

#include <numbers>
#include <set>

#include "report/map/dots.h"
#include "report/map/grid.h"
#include "report/map/labels.h"
#include "report/names.h"

namespace standoff::report::map {
namespace {

class Painter {
 public:
  Painter(Drawing& drawing, const MapModel& model, const Panel& panel)
      : drawing_(drawing),
        model_(model),
        panel_(panel),
        viewport_(panel.viewport),
        labels_(drawing, viewport_.frame),
        radius_(unit_radius(panel.dots, viewport_.scale)) {
    const std::optional<Point> leader = model.position("leader");
    const std::optional<Point> follower = model.position("follower");
    if (!leader || !follower) return;
    towards_follower_ = std::atan2(leader->y - follower->y, follower->x - leader->x);
    shift_ = std::max(0.0, kLeastGap - distance(*leader, *follower) * viewport_.scale);
  }

  void paint() {
    drawing_.begin_clip(viewport_.frame);
    for (const Layer& layer : model_.layers) draw_shapes(layer, true);
    draw_dots();
    for (const Layer& layer : model_.layers) draw_shapes(layer, false);
    if (panel_.closer) outline(*panel_.closer);
    for (const Layer& layer : model_.layers) draw_markers(layer);
    drawing_.end();

    labels_.reserve(draw_scale_bar(drawing_, viewport_, model_.market->plane));
    std::for_each(model_.layers.rbegin(), model_.layers.rend(),
                  [&](const Layer& layer) { write_labels(layer); });
    if (panel_.closer) name(*panel_.closer);
    write_names();
    drawing_.rectangle(viewport_.frame, {colour::kRule});
  }

 private:
  [[nodiscard]] double radius_of(const Dot& dot) const {
    const double least = panel_.dots.list.size() <= kFewDots ? 2 * kLeastRadius : kLeastRadius;
    return std::max(radius_ * std::sqrt(dot.weight), least);
  }

  /// The large dots go first, by weight. The small ones go on top, by side, which is shorter.
  void draw_dots() {
    const std::vector<Dot>& dots = panel_.dots.list;
    const auto small = std::ranges::partition_point(
        dots, [&](const Dot& dot) { return radius_of(dot) >= kLeastRimmed; });
    const auto draw = [&](const Dot& dot, std::string_view paint) {
      const Point at = viewport_(dot.at);
      const double r = radius_of(dot);
      if (!viewport_.frame.grown(r).contains(at)) return;
      drawing_.add(R"(<circle cx="{}" cy="{}" r="{}"{}/>)", pixels(at.x), pixels(at.y), pixels(r),
                   paint);
    };
    drawing_.begin(
        {panel_.dots.cell > 0 ? "none" : colour::kPaper, 0.6, "", colour::kNeutral, kDotOpacity},
        "customers");
    std::for_each(dots.begin(), small, [&](const Dot& dot) {
      draw(dot, fmt::format(R"( fill="{}")", kSideColours[static_cast<std::size_t>(dot.side)]));
    });
    drawing_.end();
    for (std::size_t side = 0; side < kSideColours.size(); ++side) {
      if (model_.parties[side].customers.empty()) continue;
      drawing_.begin({.fill = kSideColours[side], .fill_opacity = kDotOpacity}, "customers");
      std::for_each(small, dots.end(), [&](const Dot& dot) {
        if (dot.side == static_cast<Side>(side)) draw(dot, "");
      });
      drawing_.end();
    }
  }

  /// Tints go under the customers, whose colours they would change, and lines go over them.
  void draw_shapes(const Layer& layer, bool tints) {
    Style style = layer.style;
    (tints ? style.stroke : style.fill) = "none";
    if (std::ranges::all_of(layer.items, is_point) || (tints && style.fill == "none")) return;
    drawing_.begin(style, layer.role);
    for (const Item& item : layer.items) {
      const bool hides_behind_marker =
          layer.role == "exclusion_circle" && extent(item.shape).size() * viewport_.scale < 11;
      if (is_point(item) || hides_behind_marker) continue;
      const bool is_shaded = !tints && !item.stroke.empty();
      if (is_shaded) drawing_.begin({item.stroke, style.width}, "shade");
      drawing_.shape(viewport_(item.shape));
      if (is_shaded) drawing_.end();
    }
    drawing_.end();
  }

  static bool is_point(const Item& item) { return item.shape.kind == io::ShapeKind::kPoint; }

  /// Where a marker goes. A follower that would hide the leader steps aside.
  [[nodiscard]] Point place(const Layer& layer, const Item& item) const {
    const Point at = viewport_(extent(item.shape).low);
    if (layer.role != "follower") return at;
    return {at.x + shift_ * std::cos(towards_follower_),
            at.y + shift_ * std::sin(towards_follower_)};
  }

  void draw_markers(const Layer& layer) {
    if (std::ranges::none_of(layer.items, is_point)) return;
    const auto in_view = std::ranges::count_if(layer.items, [&](const Item& item) {
      return viewport_.frame.contains(place(layer, item));
    });
    const double crowding = std::cbrt(static_cast<double>(in_view) / kManyMarkers);
    const double scale = crowding > 1 ? std::round(80 / crowding) / 100 : 1;
    if (crowding > 1) crowded_.insert(layer.role);
    drawing_.begin(layer.style, layer.role);
    // The first are the most important, and so go on top.
    std::for_each(layer.items.rbegin(), layer.items.rend(), [&](const Item& item) {
      const Point at = place(layer, item);
      if (!is_point(item) || !viewport_.frame.contains(at)) return;
      drawing_.marker(at, layer.style, scale);
      if (!item.label.empty() && crowding <= 1)
        labels_.reserve(io::Box{at, at}.grown(0.9 * layer.style.reach));
    });
    drawing_.end();
  }

  /// Whether the leader's marker covers the place.
  [[nodiscard]] bool is_hidden(Point at) const {
    const std::optional<Point> leader = model_.position("leader");
    return leader && distance(at, viewport_(*leader)) < kLeastGap / 2;
  }

  void write_labels(const Layer& layer) {
    if (crowded_.contains(layer.role)) return;
    const std::optional<Point> follower = model_.position("follower");
    // Alone in a close-up, the star needs no name, which would hide part of the region.
    if (panel_.is_close_up && layer.role == "leader" && follower &&
        !viewport_.view.contains(*follower))
      return;
    for (const Item& item : layer.items) {
      if (item.label.empty()) continue;
      const Style& style = layer.style;
      if (is_point(item)) {
        const Point at = place(layer, item);
        const bool is_main = style.reach > 7;
        const Font font = {is_main && !panel_.is_close_up ? 13.0 : 11.0,
                           style.fill == colour::kPaper ? style.stroke : style.fill, true,
                           Align::kMiddle, is_main ? Backing::kPlate : Backing::kRim};
        // The whole market's map gives the shares.
        const std::string& text =
            panel_.is_close_up && item.label.starts_with(item.title) ? item.title : item.label;
        const double angle = !is_main                 ? 0
                             : layer.role == "leader" ? towards_follower_ + std::numbers::pi
                                                      : towards_follower_;
        if (viewport_.frame.contains(at) && (is_main || !is_hidden(at)))
          labels_.write_beside(at, style.reach + (is_main ? 2 : 0), angle, text, font);
      } else if (extent(item.shape).size() * viewport_.scale > 45) {
        write_along(item, {10.5, style.stroke, true});
      }
    }
  }

  /// On the line, as low as there is room.
  void write_along(const Item& item, const Font& font) {
    io::Path places;
    io::for_each_path(item.shape, [&](const io::Path& path) {
      for (std::size_t i = 1; i < path.size(); ++i) {
        for (const double t : {0.25, 0.75})
          places.push_back(viewport_(between(path[i - 1], path[i], t)));
      }
    });
    std::ranges::stable_sort(places, std::greater(), &Point::y);
    for (const Point at : places) {
      if (labels_.write_at(at, item.label, font)) return;
    }
  }

  [[nodiscard]] io::Box on_paper(const io::Box& box) const {
    io::Box seen;
    seen.add(viewport_(box.low));
    seen.add(viewport_(box.high));
    return seen;
  }

  /// A view that is smaller than the sites' markers needs no pointing out.
  void outline(const View& view) {
    const io::Box box = on_paper(view.box);
    if (box.size() > 24) drawing_.rectangle(box, {colour::kInk, 0.7});
  }

  void name(const View& view) {
    const io::Box box = on_paper(view.box);
    if (box.size() <= 24) return;
    for (const double y : {box.low.y - 7, box.high.y + 8}) {
      for (const double x : {box.low.x + 4, box.high.x - 4}) {
        if (labels_.write_at({x, y}, view.title,
                             {11, colour::kInk, true, Align::kMiddle, Backing::kPlate}))
          return;
      }
    }
  }

  void write_names() {
    const std::vector<Dot>& dots = panel_.dots.list;
    if (panel_.dots.cell > 0 || dots.empty()) return;
    if (dots.size() > panel_.names && dots.front().weight == dots.back().weight) return;
    const Font font = {11, colour::kPlaceName};
    std::vector<Point> named;
    for (std::size_t i = 0; i < std::min(dots.size(), 2 * panel_.names); ++i) {
      const std::string name = dot_name(*model_.market, dots[i]);
      const Point at = viewport_(dots[i].at);
      const auto is_near = [&](Point other) { return distance(at, other) < 24; };
      if (named.size() < panel_.names && reads_as_name(name) && viewport_.frame.contains(at) &&
          std::ranges::none_of(named, is_near) &&
          labels_.write_beside(at, radius_of(dots[i]), 0, fitted(name, font, 130), font)) {
        named.push_back(at);
      }
    }
  }

  Drawing& drawing_;
  const MapModel& model_;
  const Panel& panel_;
  const Viewport& viewport_;
  Labels labels_;
  double radius_;
  double towards_follower_ = 0;
  double shift_ = 0;
  /// The roles with too many markers in view to label.
  std::set<std::string> crowded_;
};

}  // namespace

void draw_panel(Drawing& drawing, const MapModel& model, const Panel& panel) {
  Painter(drawing, model, panel).paint();
}

}  // namespace standoff::report::map
