#pragma once

#include "report/map/drawing.h"
#include "report/map/model.h"

namespace standoff::report::map {

/// A line of the legend.
struct Key {
  std::string label;
  Style style;
  io::ShapeKind kind = io::ShapeKind::kPoint;
};

inline constexpr Point kSwatchSize = {24, 20};

[[nodiscard]] Key key_of(const Layer& layer);
[[nodiscard]] Key key_of(const MapModel& model, Side side);
/// Adds the model's keys whose labels are new: the sites, the customers, then the rest.
void add_keys(std::vector<Key>& keys, const MapModel& model);

/// One side's share of the market.
struct Part {
  std::string text;
  double share = 0;
};
/// The leader's or the outlets', then the follower's. Empty where there is no one follower.
[[nodiscard]] std::vector<Part> split_of(const MapModel& model);

void draw_swatch(Drawing& drawing, Point centre, const Key& key);

/// Fills columns across `width`, and returns the y of the lower edge. So do those that follow.
/// After the keys come dots of round weights, unless all `dots` weigh the same.
double draw_legend(Drawing& drawing, Point corner, double width, const std::vector<Key>& keys,
                   const Dots& dots = {}, double unit_radius = 0);
/// How the market divides.
double draw_split(Drawing& drawing, Point corner, double width, const MapModel& model);
/// The first rows of the first three columns.
double draw_table(Drawing& drawing, Point corner, double width, const Table& table);

/// What a dot stands for, if that is more than one customer. Otherwise an empty text.
[[nodiscard]] std::string merging_note(const Dots& dots, const io::Plane& plane);

}  // namespace standoff::report::map
