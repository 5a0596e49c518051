#include "report/map/model.h"

#include <map>

#include "report/map/dots.h"
#include "report/map/geometry.h"
#include "report/map/tables.h"
#include "report/map/views.h"
#include "report/map/words.h"
#include "report/summary.h"

namespace standoff::report::map {
namespace {

using Features = std::vector<const Feature*>;

std::string share_of(const Feature& feature) {
  return share_text(number_at(feature.properties, "share").value_or(0));
}

bool is_chosen(const Feature& feature) {
  const io::Json* chosen = feature.properties.find("chosen");
  return (chosen != nullptr && chosen->text() == "true") ||
         number_at(feature.properties, "lost_weight") > 0;
}

std::string label_of(const Feature& feature, const Role& role) {
  constexpr int kMostNumbered = 30;
  if (io::listed(role.name, "leader follower free_leader")) {
    return fmt::format("{} {}", role.noun, share_of(feature));
  }
  if (io::listed(role.name, "contour region")) return share_of(feature);
  if (const std::optional<double> number = number_at(feature.properties, "number")) {
    return fmt::format("{} {}", role.name == "new_site" ? "You" : "Rival", *number);
  }
  const std::optional<double> rank = number_at(feature.properties, "rank");
  return rank && *rank <= kMostNumbered ? fmt::format("#{}", *rank) : "";
}

std::string legend_label(const Role& role, const Features& features, const io::Plane& plane) {
  const Feature& first = *features.front();
  std::string text(role.label);
  if (const std::optional<double> radius = number_at(first.properties, "radius")) {
    return text + ", radius " + distance_text(*radius, plane);
  }
  if (role.name == "optimal_region") {
    if (first.shape.kind == io::ShapeKind::kPoint) return text + ": a single point";
    if (first.shape.kind == io::ShapeKind::kLine) return text + ": a segment";
    return text + ": keeps " + share_of(first);
  }
  if (!io::listed(role.name, "contour region")) return text;
  if (features.size() > 4) {
    return fmt::format("Keeps at least {} to {}", share_of(first), share_of(*features.back()));
  }
  text = "Keeps at least";
  for (const Feature* feature : features)
    text += (feature == &first ? " " : ", ") + share_of(*feature);
  return text + (first.properties.find("Outline") != nullptr ? " (estimated)" : "");
}

/// Keeps those that matter to the answer, the first of a ranking, and otherwise an even choice.
void thin(Features& features, std::size_t most) {
  const auto others = std::stable_partition(features.begin(), features.end(),
                                            [](const Feature* one) { return is_chosen(*one); });
  const auto kept = static_cast<std::size_t>(others - features.begin());
  if (!number_at(features.front()->properties, "rank")) {
    for (std::size_t i = kept; i < most; ++i) {
      features[i] = features[kept + (i - kept) * (features.size() - kept) / (most - kept)];
    }
  }
  features.resize(most);
}

Layer make_layer(const Role& role, Features features, const Budget& budget, MapModel& model) {
  Layer layer = {std::string(role.name), legend_label(role, features, model.market->plane),
                 role.style};
  const bool too_many = features.size() > budget.markers;
  if (too_many && features.front()->shape.kind == io::ShapeKind::kPoint) {
    model.caption.notes.push_back(fmt::format(
        "{}: {}{} of {} are drawn.", role.label,
        number_at(features.front()->properties, "rank") ? "the best " : "",
        io::grouped(std::to_string(budget.markers)), io::grouped(std::to_string(features.size()))));
    thin(features, budget.markers);
  } else if (too_many) {
    // They are drawn as one, which has one tooltip.
    Item& all = layer.items.emplace_back(Item{{features.front()->shape.kind}, "", layer.label});
    for (const Feature* feature : features) {
      all.shape.parts.insert(all.shape.parts.end(), feature->shape.parts.begin(),
                             feature->shape.parts.end());
    }
    return layer;
  }
  for (const Feature* feature : features) {
    layer.items.push_back({feature->shape, label_of(*feature, role),
                           role.input ? site_name(*feature, role.noun) : std::string(role.noun),
                           facts_of(feature->properties, *model.market)});
    if (!role.shades.empty()) {
      layer.items.back().stroke = role.shades[feature->shade % role.shades.size()];
    }
  }
  return layer;
}

/// The name of the style in which a feature is drawn, or an empty text to leave it out.
std::string_view drawn_as(const Feature& feature, const Answer& answer) {
  if (feature.shape.empty()) return "";
  const io::Json* leader = answer.document.find("leader");
  const bool is_as_good = leader != nullptr && weight_of(feature.properties) == weight_of(*leader);
  if (feature.role == "region" && is_as_good) return "optimal_region";
  if (feature.role == "free_leader" && is_as_good) return "";
  return feature.role;
}

void add_layers(MapModel& model, const Answer& answer, const std::vector<Feature>& added,
                const Budget& budget) {
  std::map<std::pair<int, std::string_view>, Features> by_height;
  for (const std::vector<Feature>* features : {&answer.features, &added}) {
    for (const Feature& feature : *features) {
      const std::string_view role = drawn_as(feature, answer);
      if (!role.empty()) by_height[{role_named(role).height, role}].push_back(&feature);
    }
  }
  for (const auto& [key, features] : by_height) {
    model.layers.push_back(make_layer(role_named(key.second), features, budget, model));
  }
}

/// A line between two sites runs right across the view. One round a new site's ground loses the
/// sides that only cut it off beyond the customers.
void trim_boundary(MapModel& model) {
  const auto layer = std::ranges::find(model.layers, "market_boundary", &Layer::role);
  const std::optional<Point> follower = model.position("follower");
  if (layer == model.layers.end() || !follower) return;
  io::Shape& shape = layer->items.front().shape;
  if (const std::optional<Point> leader = model.position("leader")) {
    constexpr int kPieces = 128;
    const Point middle = between(*leader, *follower, 0.5);
    const double reach = 1.5 * model.views.front().box.size() / distance(*leader, *follower);
    const Point half = {reach * (leader->y - follower->y), reach * (follower->x - leader->x)};
    io::Path line;
    for (int i = 0; i <= kPieces; ++i) {
      const double t = 2.0 * i / kPieces - 1;
      line.push_back({middle.x + t * half.x, middle.y + t * half.y});
    }
    shape = io::Shape::line(line);
  } else {
    io::Box box = model.market->bounds;
    box.add(*follower);
    shape = clipped(shape, box.grown(box.size() / 21));
  }
}

void fit_corners(MapModel& model, std::size_t most) {
  const io::Box& focus = model.views[std::min<std::size_t>(1, model.views.size() - 1)].box;
  for (Layer& layer : model.layers) {
    std::vector<io::Shape*> shapes;
    for (Item& item : layer.items) {
      if (item.shape.kind != io::ShapeKind::kPoint) shapes.push_back(&item.shape);
    }
    if (simplify(shapes, most, focus) && role_named(layer.role).input) {
      model.caption.notes.push_back(layer.label + " are simplified for display.");
    }
    std::erase_if(layer.items, [](const Item& item) { return item.shape.empty(); });
  }
  std::erase_if(model.layers, [](const Layer& layer) { return layer.items.empty(); });
}

/// What makes a point, a segment or a speck stand out would swamp the market in a wide region.
void weigh_optimal_region(MapModel& model) {
  const auto layer = std::ranges::find(model.layers, "optimal_region", &Layer::role);
  if (layer == model.layers.end()) return;
  const io::Shape& shape = layer->items.front().shape;
  if (shape.kind == io::ShapeKind::kLine) layer->style.width = 3;
  if (shape.kind == io::ShapeKind::kPoint) layer->style.fill_opacity = 1;
  const double size = extent(shape).size();
  if (size > model.views.front().box.size() / 4) layer->style.fill_opacity = 0.15;
  if (size > 0 && size < model.views.back().box.size() / 500)
    layer->label = "Optimal region: too small to draw";
}

}  // namespace

Budget Budget::split(std::size_t ways) const {
  const auto part = [&](std::size_t all, std::size_t least) { return std::max(all / ways, least); };
  return {part(dots, 8), part(markers, 4), part(corners, 64), part(rows, 4)};
}

const Layer* MapModel::find(std::string_view role) const {
  const auto found = std::ranges::find(layers, role, &Layer::role);
  return found == layers.end() ? nullptr : &*found;
}

std::optional<Point> MapModel::position(std::string_view role) const {
  const Layer* layer = find(role);
  return layer != nullptr ? std::optional(extent(layer->items.front().shape).low) : std::nullopt;
}

MapModel compose(const Answer& answer, const Budget& budget, bool quick,
                 const WriteOptions& options) {
  MapModel model;
  model.caption = caption_of(answer);
  model.market = answer.market.get();
  model.sides = answer.customer_sides();
  model.parties = answer.parties;
  const io::Box core = core_bounds(*answer.market);

  std::vector<Feature> added;
  if (answer.overlays) added = answer.overlays(answer, quick, options.run);
  add_layers(model, answer, added, budget);
  // Their labels would bury the region that was asked for, and the legend tells them apart.
  for (Layer& layer : model.layers) {
    if (answer.find("region") != nullptr && io::listed(layer.role, "leader follower"))
      layer.items.front().label.clear();
  }
  model.views = choose_views(model, core);
  weigh_optimal_region(model);
  trim_boundary(model);
  fit_corners(model, budget.corners);
  model.table = table_of(answer, budget.rows);

  const io::Box& shown = model.views.front().box;
  if (!shown.contains(answer.market->bounds.low) || !shown.contains(answer.market->bounds.high)) {
    const io::Layer& customers = answer.market->customers;
    std::int64_t outside = 0;
    for (std::size_t i = 0; i < customers.size(); ++i) {
      outside += shown.contains(customers.position(i)) || customers.weight(i) == 0 ? 0 : 1;
    }
    if (outside > 0) {
      model.caption.notes.push_back(fmt::format("The view of the market leaves out {}.",
                                                io::counted(outside, "far customer")));
    }
  }
  return model;
}

}  // namespace standoff::report::map
