// The figure: a headline, the points and the answer's features on two axes, and a legend. A yolk
// that is small beside the voters' spread gets a second, enlarged panel. Lengths are in pixels.

#include <algorithm>
#include <map>
#include <numbers>

#include "market/sample.h"
#include "report/map/geometry.h"
#include "report/map/labels.h"
#include "report/map/words.h"
#include "report/names.h"
#include "report/scatter/axes.h"
#include "report/scatter/scatter.h"
#include "report/summary.h"

namespace standoff::report {
namespace {

using namespace map;
using scatter::Axes;

constexpr double kWidth = 820, kMargin = 20, kPlotHeight = 460;
/// The frame's left edge, and the legend's.
constexpr double kLeft = 92, kLegendLeft = 616;
constexpr double kEnlargedSide = 150;
/// A larger sample is thinned to about this many dots, but for its outliers.
constexpr std::size_t kMostDots = 10'000;
/// Up to this many points are labelled with their names.
constexpr std::size_t kMostNamed = 30;
/// Voters' axes share one scale, which keeps the yolk round, unless one is this many times longer.
constexpr double kMostStretch = 8;
/// A yolk is enlarged if it is narrower than this.
constexpr double kSmallYolk = 60;

/// A kind of dot.
struct Dots {
  std::string label;
  std::string_view colour;
};

Dots dots_of(const std::string& role) {
  return {std::string(role_named(role).label), role_named(role).style.fill};
}

/// The roles "depth_0" to "depth_40" colour the dots by their depth.
constexpr int kPercentPerColour = 10, kLastColour = 4;

/// The yolk is the subject here, and is bolder than on a map.
Role style_for(const Feature& feature) {
  return feature.role == "yolk" ? role_named("yolk_disc") : role_named(feature.role);
}

class Figure {
 public:
  explicit Figure(const Answer& answer) : answer_(answer), points_(answer.market->customers) {
    for (const Feature& feature : answer.features) {
      // Python's results may also hold the features of a map.
      const int height = style_for(feature).height;
      if (height >= role_named("limiting_line").height) by_height_[height].push_back(&feature);
    }
    classify();
    drawing_.add("<title>{}</title>", escaped(answer.headline));
    drawing_.add(R"(<rect width="100%" height="100%" fill="{}"/>)", colour::kPaper);
    double y = drawing_.paragraph({kMargin, kMargin - 4}, kWidth - 2 * kMargin, answer.headline,
                                  {16, colour::kInk, true});
    y = drawing_.paragraph({kMargin, y + 2}, kWidth - 2 * kMargin, answer.facts.front().text,
                           {13, colour::kMuted}) +
        12;

    const Axes axes =
        Axes::round(shown(), {{kLeft, y}, {kLegendLeft - 20, y + kPlotHeight}}, has_one_scale());
    draw_panel(axes, true);
    axes.draw(drawing_, names());
    draw_legend(y + 8);
    draw_enlarged_yolk(axes);
    height_ = y + kPlotHeight + 52;
  }

  [[nodiscard]] std::string markup() const {
    return drawing_.element(kWidth, height_, R"(role="img")");
  }

 private:
  [[nodiscard]] bool is_voting() const { return io::listed(answer_.kind, "yolk core"); }

  [[nodiscard]] bool has_one_scale() const {
    const io::Box& box = answer_.market->bounds;
    return answer_.market->plane.geographic() ||
           (is_voting() && kMostStretch * std::min(box.width(), box.height()) >= box.size());
  }

  [[nodiscard]] std::array<std::string, 2> names() const {
    if (answer_.market->plane.reprojected()) return {"Easting (m)", "Northing (m)"};
    const std::vector<io::Json>& axes = answer_.document.find("axes")->items();
    return {axes[0].text(), axes[1].text()};
  }

  /// All but lines, and a fence, which may lie far out.
  [[nodiscard]] io::Box shown() const {
    io::Box box = answer_.market->bounds;
    for (const Feature& feature : answer_.features) {
      if (io::listed(feature.role, "yolk query")) include(box, extent(feature.shape));
    }
    return box;
  }

  void classify() {
    kinds_ = outlier_flags(answer_);
    dots_ = {dots_of("point")};
    if (is_voting()) dots_.front().label = "Ideal points";
    if (!kinds_.empty()) dots_.push_back(dots_of("outlier"));
    has_outliers_ = !kinds_.empty();
    kinds_.resize(points_.size());
    const io::Json* depths = row_depths(answer_);
    if (depths == nullptr) return;
    dots_.clear();
    for (int k = 0; k <= kLastColour; ++k)
      dots_.push_back(dots_of(fmt::format("depth_{}", k * kPercentPerColour)));
    const double total = io::number_at(answer_.document, "total_weight").value_or(1);
    for (std::size_t row = 0; row < kinds_.size(); ++row) {
      const double percent = 100 * depths->items()[row].to_double().value_or(0) / total;
      kinds_[row] = std::min(kLastColour, static_cast<int>(percent / kPercentPerColour));
    }
  }

  /// A dot's area is in proportion to its weight, within limits.
  void draw_dots(const Axes& axes) {
    constexpr double kInk = 2500, kLeast = 0.7, kUsual = 3.2, kGreatest = 13;
    const std::size_t stride = (points_.size() + kMostDots - 1) / kMostDots;
    double heaviest = 0;
    for (std::size_t row = 0; row < points_.size(); ++row)
      heaviest = std::max(heaviest, points_.weight(row));
    const double mean =
        io::number_at(answer_.document, "total_weight").value_or(1) / points_.size();
    const double usual =
        std::clamp(std::sqrt(kInk * stride / points_.size()), 1.0,
                   points_.size() <= kMostNamed && heaviest > mean ? 2 * kUsual : kUsual);
    const double per_root = std::min(usual / std::sqrt(mean), kGreatest / std::sqrt(heaviest));
    for (std::size_t kind = 0; kind < dots_.size(); ++kind) {
      const bool is_outlier = has_outliers_ && kind == 1;
      const auto count = static_cast<std::size_t>(std::ranges::count(kinds_, kind));
      const std::size_t one_in = is_outlier ? count / kMostDots + 1 : stride;
      drawing_.begin({.fill = dots_[kind].colour, .fill_opacity = is_outlier ? 1 : kDotOpacity},
                     is_outlier ? "outliers" : "points");
      for (std::size_t row = 0; row < points_.size(); ++row) {
        const Point at = axes(points_.position(row));
        if (kinds_[row] != kind || scrambled(row) % one_in != 0 || !axes.frame.contains(at))
          continue;
        const double radius =
            std::max(per_root * std::sqrt(points_.weight(row)), is_outlier ? 2.0 : kLeast);
        drawing_.add(R"(<circle cx="{}" cy="{}" r="{}"/>)", pixels(at.x), pixels(at.y),
                     pixels(radius));
      }
      drawing_.end();
    }
  }

  void draw_features(const Axes& axes, const std::vector<const Feature*>& features) {
    const Role role = style_for(*features.front());
    drawing_.begin(role.style, role.name);
    for (const Feature* feature : features) {
      if (feature->shape.kind != io::ShapeKind::kPoint) {
        drawing_.shape(axes(feature->shape));
      } else if (!role.style.marker.empty()) {
        drawing_.marker(axes(feature->shape.parts[0][0][0]), role.style,
                        features.size() > kManyMarkers ? 0.4 : 1);
      }
    }
    drawing_.end();
  }

  void draw_panel(const Axes& axes, bool with_labels) {
    drawing_.begin_clip(axes.frame);
    // A large sample would hide the lines beneath it.
    const int first_over_dots = role_named("depth_contour").height;
    for (const auto& [height, features] : by_height_) {
      if (height < first_over_dots) draw_features(axes, features);
    }
    draw_dots(axes);
    for (const auto& [height, features] : by_height_) {
      if (height >= first_over_dots) draw_features(axes, features);
    }
    if (with_labels) draw_labels(axes);
    drawing_.end();
  }

  void draw_labels(const Axes& axes) {
    Labels labels(drawing_, axes.frame);
    for (const char* role : {"median", "yolk_centre", "safest_point"}) {
      if (const Feature* marker = answer_.find(role))
        labels.reserve(extent(axes(marker->shape)).grown(5));
    }
    std::size_t count = 0;
    for (const Feature& feature : answer_.features) {
      if (feature.role != "depth_contour") continue;
      // Each label starts further round than the last, and moves on until it finds room.
      constexpr int kTries = 24;
      constexpr double kGoldenAngle = 2.4;
      const io::Shape contour = axes(feature.shape);
      if (contour.empty()) continue;
      const io::Path& path = contour.parts[0][0];
      const std::string text = feature.properties.find("label")->text();
      const double start = kGoldenAngle * static_cast<double>(count++) / (2 * std::numbers::pi);
      const Font font = {11, colour::kRegionDark, true, Align::kMiddle, Backing::kPlate};
      bool is_written = false;
      for (int k = 0; k < kTries && !is_written; ++k) {
        const double place =
            std::fmod(start + static_cast<double>(k) / kTries, 1) * (path.size() - 1);
        const auto corner = static_cast<std::size_t>(place);
        is_written = labels.write_at(
            between(path[corner], path[std::min(corner + 1, path.size() - 1)], place - corner),
            text, font);
      }
      if (!is_written) labels.write_beside(path.front(), 4, 0, text, font);
    }
    for (std::size_t row = 0; points_.size() <= kMostNamed && row < points_.size(); ++row) {
      const std::string name = map::shown(row_name(points_.columns, row), 24);
      if (name.empty()) continue;
      // Outwards, away from the shapes in the middle.
      const Point at = axes(points_.position(row));
      labels.write_beside(at, 11, at.x < axes.frame.centre().x ? std::numbers::pi : 0, name,
                          {11, colour::kPlaceName, false, Align::kStart, Backing::kRim});
    }
  }

  void draw_legend(double y) {
    const auto entry = [&](std::string_view label) {
      y = drawing_.paragraph({kLegendLeft + 26, y - 8}, kWidth - kLegendLeft - 34, label, {12}) +
          13;
    };
    for (auto layer = by_height_.rbegin(); layer != by_height_.rend(); ++layer) {
      const Feature& feature = *layer->second.front();
      const Role role = style_for(feature);
      if (feature.shape.kind == io::ShapeKind::kPoint && role.style.marker.empty()) continue;
      drawing_.begin(role.style, "key");
      if (feature.shape.kind == io::ShapeKind::kPoint) {
        drawing_.marker({kLegendLeft + 9, y}, role.style, role.style.reach > 8 ? 0.8 : 1);
      } else if (feature.shape.kind == io::ShapeKind::kLine || role.style.fill == "none") {
        drawing_.shape(io::Shape::line({{kLegendLeft, y}, {kLegendLeft + 18, y}}));
      } else {
        drawing_.rectangle({{kLegendLeft, y - 6}, {kLegendLeft + 18, y + 6}}, role.style);
      }
      drawing_.end();
      entry(role.label);
    }
    for (std::size_t kind = dots_.size(); kind-- > 0;) {
      if (std::ranges::count(kinds_, kind) == 0) continue;
      drawing_.add(R"(<circle cx="{}" cy="{}" r="3.5" fill="{}"/>)", pixels(kLegendLeft + 9),
                   pixels(y), dots_[kind].colour);
      entry(dots_[kind].label);
    }
    if (!points_.weights.empty() &&
        std::ranges::min(points_.weights.view()) < std::ranges::max(points_.weights.view())) {
      y = drawing_.paragraph(
          {kLegendLeft, y}, kWidth - kLegendLeft - 10,
          is_voting() ? "A dot's area shows its votes." : "A dot's area shows its weight.",
          {11, colour::kMuted});
    }
    if (points_.size() > kMostDots) {
      drawing_.paragraph(
          {kLegendLeft, y}, kWidth - kLegendLeft - 10,
          fmt::format("One point in {} is drawn.",
                      io::grouped(std::to_string((points_.size() + kMostDots - 1) / kMostDots))),
          {11, colour::kMuted});
    }
  }

  void draw_enlarged_yolk(const Axes& whole) {
    const Feature* yolk = answer_.find("yolk");
    if (yolk == nullptr) return;
    const io::Box disc = extent(yolk->shape);
    if (disc.width() / whole.range.width() * whole.frame.width() > kSmallYolk) return;
    const double right = kWidth - kMargin;
    const io::Box frame = {{right - kEnlargedSide, whole.frame.high.y - kEnlargedSide},
                           {right, whole.frame.high.y}};
    const Axes axes = Axes::round(disc.grown(disc.size() / 2), frame, true);
    drawing_.text({frame.low.x, frame.low.y - 8}, "The yolk, enlarged", {12});
    draw_panel(axes, false);
    axes.draw(drawing_, {});
  }

  const Answer& answer_;
  const io::Layer& points_;
  std::map<int, std::vector<const Feature*>> by_height_;
  std::vector<Dots> dots_;
  /// For each point, an index into `dots_`.
  std::vector<std::uint8_t> kinds_;
  bool has_outliers_ = false;
  Drawing drawing_;
  double height_ = 0;
};

}  // namespace

std::string scatter_svg(const Answer& answer) { return Figure(answer).markup(); }

std::string scatter_page(const Answer& answer) {
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>{}</title>
<style>body {{ max-width: {}px; margin: auto; color: {}; background: {} }}
svg {{ max-width: 100%; height: auto }} pre {{ overflow-x: auto }}</style></head>
<body>{}<pre>{}</pre></body></html>
)",
      escaped(answer.headline), kWidth, colour::kInk, colour::kPaper, scatter_svg(answer),
      escaped(fact_lines(answer.facts) + answer.details));
}

}  // namespace standoff::report
