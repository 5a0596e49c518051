#include "report/map/live_page.h"

#include "report/map/dots.h"
#include "report/map/geometry.h"
#include "report/map/legend.h"
#include "report/map/page_parts.h"

namespace standoff::report::map {
namespace {

using io::Json;

/// Tuned: a browser redraws this many dots within a frame or two.
constexpr Budget kBudget = {.dots = 16'000, .markers = 4'000, .corners = 30'000, .rows = 0};

Pace pace_of(std::string_view role) {
  if (io::listed(role, "listed_site rival_listed_site zone avoid outline")) return Pace::kFixed;
  return role_named(role).input ? Pace::kSettled : Pace::kMoving;
}

}  // namespace

LivePage::LivePage(const Answer& opening, const WriteOptions& options) : market_(opening.market) {
  MapModel model = compose(opening, kBudget, true, options);
  model.views.resize(1);
  view_ = model.views.front().box;
  transform_ = PageTransform(market_->plane, view_);

  // Far customers must not set the size of the dots.
  Dots& dots = levels_.emplace_back(gather_dots(view_, view_.size(), options.run));
  if (!view_.contains(market_->bounds.low) || !view_.contains(market_->bounds.high)) {
    const double unit_radius = dots.unit_radius;
    dots = gather_dots(market_->bounds, view_.size(), options.run);
    dots.unit_radius = unit_radius;
  }

  sheet_ = page_of(model, transform_);
  if (const auto metres = market_->plane.metres_per_unit()) sheet_["metresPerUnit"] = *metres;
  std::erase_if(model.layers, [](const Layer& one) { return pace_of(one.role) != Pace::kFixed; });
  sheet_["layers"] = layers_json(model);
  sheet_["levels"] = Json::array({level_json(dots)});
}

Dots LivePage::gather_dots(const io::Box& box, double across, const Options& run) const {
  // With no sides, neighbours are merged whoever has them, so the dots suit every answer.
  MapModel model;
  model.market = market_.get();
  Dots dots = gather(model, box, across, kBudget.dots, run);
  std::erase_if(dots.list, [&](const Dot& dot) { return !transform_.shows(dot.at); });
  return dots;
}

Json LivePage::level_json(const Dots& dots) const {
  Json level = dots_json(dots, transform_, view_.size() / 1e7,
                         [&](const Dot& dot) { return dot_name(*market_, dot); });
  level["note"] = dots.cell == 0 ? ""
                                 : merging_note(dots, market_->plane) +
                                       " Each square has the colour of its heaviest customer."
                                       " Zoom in for more detail.";
  return level;
}

Json LivePage::layers_json(MapModel& model) const {
  if (transform_.on_earth()) fit_to_earth(model);
  return list_of(model.layers, [&](const Layer& layer) {
    Json json = layer_json(layer, transform_, model.views.back().box, view_.size() / 1e6);
    json["pace"] = static_cast<int>(pace_of(layer.role));
    return json;
  });
}

void LivePage::look_closely(const std::optional<io::Box>& box, const Options& run) {
  if (!box) {
    levels_.resize(1);
    return;
  }
  // Beyond the customers, a page's coordinates may have no place in the plane.
  const io::Box all = transform_(levels_.front().box);
  const io::Box close = transform_.to_plane({{std::clamp(box->low.x, all.low.x, all.high.x),
                                              std::clamp(box->low.y, all.low.y, all.high.y)},
                                             {std::clamp(box->high.x, all.low.x, all.high.x),
                                              std::clamp(box->high.y, all.low.y, all.high.y)}});
  if (levels_.size() == 2 && levels_[1].box.low == close.low && levels_[1].box.high == close.high) {
    return;
  }
  levels_.resize(1);
  if (close.size() > 0 && std::isfinite(close.size())) {
    levels_.push_back(gather_dots(close, close.size() / 2, run));
  }
}

Json LivePage::close_up() const { return levels_.size() == 2 ? level_json(levels_[1]) : Json(); }

Json LivePage::update(Answer answer, Pace pace, bool quick, const WriteOptions& options) const {
  if (const Overlays overlays = std::exchange(answer.overlays, nullptr)) {
    std::ranges::move(overlays(answer, quick, options.run), std::back_inserter(answer.features));
  }
  std::erase_if(answer.features, [&](const Feature& one) { return pace_of(one.role) > pace; });
  MapModel model = compose(answer, kBudget, true, options);

  Json json = page_of(model, transform_);
  json["pace"] = static_cast<int>(pace);
  json["layers"] = layers_json(model);
  json["dotSides"] = list_of(levels_, [&](const Dots& dots) {
    std::string sides;
    for (const Dot& dot : dots.list) {
      sides += side_digit(model.sides.empty() ? Side::kNobody : model.sides[dot.row]);
    }
    return sides;
  });
  return json;
}

}  // namespace standoff::report::map
