#include "report/map/page_parts.h"

#include "report/map/geometry.h"
#include "report/map/legend.h"

namespace standoff::report::map {
namespace {

using io::Json;

Json fact_json(const Fact& fact) { return Json::array({fact.label, fact.text}); }
Json box_json(const io::Box& box) {
  return Json::array({box.low.x, box.low.y, box.high.x, box.high.y});
}

Json key_json(const Key& key) {
  Drawing drawing;
  draw_swatch(drawing, {kSwatchSize.x / 2, kSwatchSize.y / 2}, key);
  return Json::object(
      {{"label", key.label},
       {"swatch", drawing.element(kSwatchSize.x, kSwatchSize.y, R"(aria-hidden="true")")}});
}

Json style_json(const Style& style) {
  return Json::object({{"stroke", style.stroke},
                       {"width", style.width},
                       {"dashes", style.dashes},
                       {"fill", style.fill},
                       {"fillOpacity", style.fill_opacity},
                       {"marker", style.marker},
                       {"reach", style.reach}});
}

}  // namespace

Json layer_json(const Layer& layer, const PageTransform& transform, const io::Box& focus,
                double error) {
  const bool is_input = role_named(layer.role).input;
  Json json = key_json(key_of(layer));
  json["role"] = layer.role;
  json["height"] = role_named(layer.role).height;
  json["style"] = style_json(layer.style);
  json["items"] = list_of(layer.items, [&](const Item& item) {
    const io::Shape& shape = item.shape;
    const bool is_rough = is_input && shape.kind != io::ShapeKind::kPoint;
    Json paths = Json::array();
    io::for_each_path(shape, [&](const io::Path& path) {
      Json numbers = Json::array();
      for (const Point p : path) transform.append(numbers, p, is_rough ? error : fine_error(focus));
      if (!numbers.items().empty()) paths.push_back(std::move(numbers));
    });
    return Json::object({{"kind", io::kind_name(shape.kind)},
                         {"paths", std::move(paths)},
                         {"label", item.label},
                         {"title", item.title},
                         {"stroke", item.stroke},
                         {"facts", list_of(item.facts, fact_json)}});
  });
  return json;
}

Json dots_json(const Dots& dots, const PageTransform& transform, double error,
               const std::function<std::string(const Dot&)>& name) {
  Json positions = Json::array();
  Json weights = Json::array();
  Json counts = Json::array();
  Json names = Json::array();
  std::string sides;
  bool named = false;
  for (const Dot& dot : dots.list) {
    const std::size_t before = positions.items().size();
    transform.append(positions, dot.at, dot.count > 1 ? std::max(error, dots.cell / 100) : error);
    if (positions.items().size() == before) continue;
    weights.push_back(Json::number(fmt::format("{:.{}g}", dot.weight, dot.count > 1 ? 9 : 15)));
    if (dots.cell > 0) counts.push_back(dot.count);
    named |= !names.push_back(dot.count == 1 ? name(dot) : "").text().empty();
    sides += side_digit(dot.side);
  }
  return Json::object({{"box", box_json(transform(dots.box))},
                       {"across", dots.across},
                       {"weightNoun", dots.weight_noun},
                       {"unitRadius", dots.unit_radius},
                       {"positions", std::move(positions)},
                       {"weights", std::move(weights)},
                       {"counts", std::move(counts)},
                       {"names", named ? std::move(names) : Json::array()},
                       {"sides", sides}});
}

void fit_to_earth(MapModel& model) {
  const double reach = 1e6 / model.market->plane.metres_per_unit().value_or(1);
  for (Layer& layer : model.layers) {
    if (!io::listed(layer.role, "market_boundary wedge best_angles")) continue;
    for (Item& item : layer.items) {
      item.shape = clipped(item.shape, model.views.front().box.grown(reach));
      refine(item.shape, model.views.back().box);
    }
  }
}

Json page_of(const MapModel& model, const PageTransform& transform) {
  Json sides = Json::array();
  for (const Side side : {Side::kLeader, Side::kFollower, Side::kNobody}) {
    const Key key = key_of(model, side);
    Json& json = sides.push_back(key_json(key));
    json["colour"] = key.style.fill;
    json["winner"] = model.parties[static_cast<std::size_t>(side)].winner;
  }
  const auto view_json = [&](const View& view) {
    return Json::object({{"title", view.title}, {"box", box_json(transform(view.box))}});
  };
  Json split = Json::array();
  for (const Part& part : split_of(model)) split.push_back(Json::array({part.text, part.share}));
  Json page = Json::object({{"headline", model.caption.headline},
                            {"setting", list_of(model.caption.setting, text_json)},
                            {"facts", list_of(model.caption.facts, fact_json)},
                            {"notes", list_of(model.caption.notes, text_json)},
                            {"split", std::move(split)},
                            {"sides", std::move(sides)},
                            {"views", list_of(model.views, view_json)},
                            {"onEarth", transform.on_earth()}});
  const std::optional<Point> leader = model.position("leader");
  if (const std::optional<Point> follower = model.position("follower"); leader && follower) {
    // On the screen. Their rounded positions may be the same.
    page["heading"] = std::atan2(leader->y - follower->y, follower->x - leader->x);
  }
  return page;
}

}  // namespace standoff::report::map
