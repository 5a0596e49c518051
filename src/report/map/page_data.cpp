#include "report/map/page_data.h"

#include <numbers>

#include "report/map/dots.h"
#include "report/map/geometry.h"
#include "report/map/legend.h"
#include "report/map/page_parts.h"
#include "report/map/tables.h"
#include "report/map/words.h"
#include "report/summary.h"

namespace standoff::report::map {
namespace {

using io::Json;

/// All customers, then ever fewer in finer detail round the answer, until none are merged.
std::vector<Dots> dot_levels(const MapModel& model, std::size_t most, const Options& run) {
  constexpr std::size_t kMostLevels = 6;
  const io::Box& whole = model.views.front().box;
  const io::Box& all = model.market->bounds;
  const bool has_strays = !whole.contains(all.low) || !whole.contains(all.high);
  std::vector<Dots> levels;
  if (!has_strays || model.market->customers.size() <= most) {
    levels.push_back(gather(model, whole, whole.size(), most, run));
    if (has_strays) {
      // The strays must not set the sizes.
      Dots with_strays = gather(model, all.grown(all.size() / 20), whole.size(), most, run);
      levels.front().box = with_strays.box;
      levels.front().list = std::move(with_strays.list);
    }
  } else {
    levels.push_back(gather(model, all.grown(all.size() / 20), all.size(), most / 4, run));
    const io::Box wide = with_aspect(whole, 1).grown(whole.size());
    levels.push_back(gather(model, wide, whole.size(), most, run));
  }
  const Point focus = model.views.back().box.centre();
  for (double half = whole.size() / 6; levels.back().cell > 0 && levels.size() < kMostLevels;
       half /= 3) {
    levels.push_back(gather(model, io::Box{focus, focus}.grown(half), half, most / 3, run));
  }
  return levels;
}

Json table_json(const Table& table, const PageTransform& transform, double error) {
  const auto position = [&](const std::optional<Point>& at) {
    Json pair;
    if (at) transform.append(pair, *at, error);
    return pair;
  };
  const auto cell_json = [](const Table::Cell& cell) {
    return cell.number ? Json::array({cell.text, *cell.number}) : Json::array({cell.text});
  };
  const auto row_json = [&](const Table::Row& row) {
    return Json::object({{"cells", list_of(row.cells, cell_json)},
                         {"site", position(row.site)},
                         {"reply", position(row.reply)}});
  };
  return Json::object({{"title", table.title},
                       {"columns", list_of(table.columns, text_json)},
                       {"rows", list_of(table.rows, row_json)},
                       {"allRows", table.all_rows}});
}

/// The groups' dots and leaders, gathered in the coordinates of the page.
struct Overview {
  MapModel model;
  Dots dots;
  std::vector<std::string> names;
  Layer leaders = {"leader", "Each market's leader", role_named("leader").style};
  std::optional<bool> on_earth;

  /// Returns the leader's place, unless the group cannot be shown with the others.
  std::optional<Point> add(const Answer& group, const Budget& budget, const WriteOptions& options) {
    if (!group.market || group.features.empty()) return std::nullopt;
    const MapModel own = compose(group, budget, true, options);
    const io::Box& view = own.views.front().box;
    const PageTransform transform(group.market->plane, view);
    if (!on_earth) on_earth = transform.on_earth();
    if (on_earth != transform.on_earth()) return std::nullopt;
    io::Box box = view;
    include(box, group.market->bounds);
    const Dots found = gather(own, box, box.size(), budget.dots, options.run);
    dots.cell = std::max(dots.cell, found.cell);
    for (Dot dot : found.list) {
      names.push_back(dot_name(*group.market, dot));
      dot.row = names.size() - 1;
      dot.at = transform(dot.at);
      dots.box.add(dots.list.emplace_back(dot).at);
    }
    for (std::size_t i = 0; i < own.parties.size(); ++i) {
      model.parties[i] = {"", own.parties[i].winner, own.parties[i].customers};
    }
    const Point site = transform(own.position("leader").value_or(view.centre()));
    const std::string name = shown(group.group, 40);
    leaders.items.push_back(
        {io::Shape::point(site), name, name, {{"Keeps", share_text(own.parties[0].share)}}});
    dots.box.add(site);
    return site;
  }
};

}  // namespace

Json market_page(const Answer& answer, const Budget& budget, const WriteOptions& options) {
  MapModel model = compose(answer, budget, false, options);
  const io::Plane& plane = model.market->plane;
  const PageTransform transform(plane, model.views.front().box);
  if (transform.on_earth()) fit_to_earth(model);
  const io::Box& focus = model.views.back().box;
  const double error = model.views.front().box.size() / 1e6;

  Json page = page_of(model, transform);
  if (const std::optional<double> metres = plane.metres_per_unit()) page["metresPerUnit"] = *metres;
  page["layers"] = list_of(
      model.layers, [&](const Layer& layer) { return layer_json(layer, transform, focus, error); });
  const auto name = [&](const Dot& dot) { return dot_name(*model.market, dot); };
  page["levels"] = list_of(dot_levels(model, budget.dots, options.run), [&](const Dots& dots) {
    Json level = dots_json(dots, transform, error / 10, name);
    level["note"] = merging_note(dots, plane);
    return level;
  });
  if (model.table) page["table"] = table_json(*model.table, transform, fine_error(focus));
  return page;
}

Json overview_page(const Answer& answer, const Budget& budget, const WriteOptions& options) {
  Table table = group_table(answer, budget.rows);
  const Budget each = budget.split(table.rows.size());
  Overview all;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    table.rows[i].site = all.add(answer.groups[i], each, options);
  }
  Dots& dots = all.dots;
  if (is_empty(dots.box)) dots.box.add({});
  dots.box = dots.box.grown(dots.box.size() > 0 ? dots.box.size() / 20 : 0.01);
  dots.across = dots.box.size();
  size_dots(dots);
  const double error = dots.box.size() / 1e7;
  all.model.caption = caption_of(answer);
  all.model.views = {{"All markets", dots.box}};

  Json page = page_of(all.model, {});
  if (all.on_earth == true) {
    const double narrowing = std::cos(dots.box.centre().y * std::numbers::pi / 180);
    dots.across = kMetresPerDegree * std::max(narrowing * dots.box.width(), dots.box.height());
    page["onEarth"] = true;
    page["metresPerUnit"] = 1;
  }
  page["layers"] = Json::array();
  if (!all.leaders.items.empty()) {
    page["layers"].push_back(layer_json(all.leaders, {}, dots.box, error));
  }
  // The squares differ from group to group, so none of their sizes may round the positions.
  const bool merged = dots.cell > 0;
  if (merged) dots.cell = error;
  Json level = dots_json(dots, {}, error, [&](const Dot& dot) { return all.names[dot.row]; });
  level["note"] = merged ? "For display, neighbouring customers are summed." : "";
  page["levels"].push_back(std::move(level));
  page["table"] = table_json(table, {}, fine_error(dots.box));
  return page;
}

}  // namespace standoff::report::map
