#include "solve/fast/degenerate/street_search.h"

#include <algorithm>

#include "market/sample.h"
#include "reply/best_reply.h"
#include "reply/fold.h"
#include "solve/fast/degenerate/street.h"

namespace standoff {
namespace {

constexpr std::size_t kWorthSearching = 4000;

/// Of places on a street.
struct Range {
  double low = -INFINITY;
  double high = INFINITY;

  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] Range grown(double margin) const { return {low - margin, high + margin}; }
};

/// About the loss at a place, with the sign of the way in which it falls.
Mass pull_at(double place, const Street& street, const Game& game, Work& work) {
  const View view(game);
  const Histogram::Peak peak =
      Histogram(view, Aim(game, street.point_at(place)), 0, Cover::kRoughly, work).peak();
  const Vec2 towards = direction_at(peak.direction, game.frame);
  return dot(towards, street.second() - street.first()) > 0 ? peak.taken : -peak.taken;
}

/// Where a sample says that the optimum is. Empty if it says that the street plainly has none.
std::optional<Range> likely_range(const Street& street, const Game& game, Work& work) {
  const CrowdStore sample =
      draw_sample(game, std::max<std::size_t>(game.crowd.size / 48, 1000), work);
  const Game drawn = unweighted(game, sample);
  std::vector<double> places;
  for (std::size_t i = 0; i < sample.size(); i += sample.size() / 1000) {
    places.push_back(street.place_of(drawn.crowd.at(i)));
  }
  std::ranges::sort(places);

  Mass least = drawn.total;
  const auto pull = [&](double place) {
    const Mass signed_loss = pull_at(place, street, drawn, work);
    least = std::min(least, std::abs(signed_loss));
    return signed_loss;
  };
  const auto first_at_most = [&](Mass level, auto first, auto last) {
    return std::partition_point(first, last, [&](double place) { return pull(place) > level; });
  };
  const auto best = first_at_most(0, places.begin() + 1, places.end() - 1);
  const auto error = static_cast<Mass>(std::sqrt(drawn.total));
  if (least > lighter_side(street, drawn, work) + error) return std::nullopt;
  const Mass level = least + error;
  return Range{first_at_most(level, places.begin() + 1, best)[-1],
               *first_at_most(-level, best, places.end() - 1)};
}

/// Halves a range by rough passes, which are far cheaper than exact ones, until it will fold well.
Range narrowed(Range range, const Street& street, const Game& game, Work& work) {
  constexpr int kHalvings = 6;
  for (int step = 0; step < kHalvings; ++step) {
    const double middle = range.low + range.width() / 2;
    (pull_at(middle, street, game, work) > 0 ? range.low : range.high) = middle;
  }
  return range.grown(range.width() / 2);
}

/// A copy in which the street's customers beyond each end of `range` join the outermost of them.
/// No reply to a site on the street, within the range, can tell.
View merged_beyond(const View& view, const Street& street, const Range& range) {
  struct Lump {
    Vec2 position;
    Mass mass = 0;
  };
  View merged(*view.game);
  merged.sectors = view.sectors;
  merged.floor = view.floor;
  // The sectors point into the store, which therefore must not grow.
  merged.store.reserve(view.size());
  for (Sector& sector : merged.sectors) {
    const std::size_t first = merged.store.size();
    std::array<Lump, 2> lumps;
    for (std::size_t i = 0; i < sector.crowd.size; ++i) {
      const Vec2 point = sector.crowd.at(i);
      const double place = street.place_of(point);
      const bool is_ahead = place > range.high;
      if (street.side_of(point) != 0 || (place >= range.low && !is_ahead)) {
        merged.store.add(point, sector.crowd.mass(i));
        continue;
      }
      Lump& lump = lumps[is_ahead ? 1 : 0];
      if (lump.mass == 0 || (place > street.place_of(lump.position)) == is_ahead) {
        lump.position = point;
      }
      lump.mass += sector.crowd.mass(i);
    }
    for (const Lump& lump : lumps) {
      if (lump.mass > 0) merged.store.add(lump.position, lump.mass);
    }
    sector.crowd = merged.store.crowd().slice(first, merged.store.size() - first);
  }
  return merged;
}

/// Cutting planes in one dimension. Sites off the street lose `off_street` or more, so the proof is
/// the last cut from each end, and one side of the street.
class StreetSearch {
 public:
  StreetSearch(Lens& lens, const Street& street, Mass off_street, Work& work)
      : lens_(lens), game_(lens.game()), street_(street), off_street_(off_street), work_(work) {
    best_.reply.loss = off_street;
    for (const Normal& normal :
         {Normal{street.first(), street.second()}, Normal{street.second(), street.first()}}) {
      best_.caps.push_back({street.first(), normal, normal, off_street});
    }
    for (const Cap& cap : bounding_caps(game_)) narrow_by({cap.pivot, cap.from}, cap.level);
  }

  std::optional<Optimum> run(Range likely) {
    constexpr int kMostSteps = 200;
    for (int step = 0; step < kMostSteps; ++step) {
      work_.report("searching along a street");
      if (low_->place > high_->place) return proven();
      const mpq_class low = std::max(low_->place, mpq_class(likely.low));
      const mpq_class high = std::min(high_->place, mpq_class(likely.high));
      if (low > high) {
        likely = likely.grown(8 * likely.width() + 0x1p-40 * game_.box.diagonal());
        lens_ = Lens(game_);
        spoken_for_ = {};
        continue;
      }
      focus({low.get_d(), high.get_d()});
      try_place(round_place_within(low, high));
    }
    return std::nullopt;
  }

 private:
  /// No site beyond `place` is better than the best so far.
  struct Bound {
    mpq_class place;
    Cut cut;
  };

  static mpq_class round_place_within(const mpq_class& low, const mpq_class& high) {
    const mpq_class middle = (low + high) / 2;
    const double radius = mpq_class(high - low).get_d() / 8;
    const mpq_class round = round_point_near({middle.get_d(), 0}, {}, radius).x.exact().rational();
    return abs(round - middle) <= radius ? round : middle;
  }

  void focus(const Range& range) {
    constexpr std::size_t kWorthFolding = 600;
    const View& view = lens_.innermost();
    if (view.size() < kWorthFolding || range.width() > spoken_for_.width() / 4) return;
    const Vec2 span = range.width() / 2 * to_double(vec_cast<Real>(street_.step()));
    const Aim aim(game_, street_.point_at(range.low + range.width() / 2), span);
    const double radius =
        std::max(range.width() / 8 * game_.frame.shrink, 4 * least_reach_for_caps(aim));
    if (!(radius <= view.room(aim))) return;

    spoken_for_ = range.grown(radius);
    const Mass floor = Histogram(view, aim, radius, Cover::kSurely, work_).peak().taken;
    const std::optional<View> folded = fold(Histogram(view, aim, radius, Cover::kPossibly, work_),
                                            std::max<Mass>(floor, 1), 0.8, work_);
    View merged = merged_beyond(folded ? *folded : view, street_, range.grown(2 * radius));
    merged.centre = aim;
    merged.reach = radius;
    lens_.add(std::move(merged));
  }

  void try_place(const mpq_class& place) {
    const RealVec site = street_.point_at(place);
    const Aim aim(game_, site);
    const auto [reply, view] = lens_.evaluate(site, aim, work_);
    if (reply.loss < best_.reply.loss) {
      best_.site = site;
      best_.reply = reply;
    }
    const std::size_t count = reply.spans.size();
    for (std::size_t k = 0; k < count; k += (count + 1) / 2) {
      for (const Cap& cap :
           caps_against(*view, site, aim, reply.spans[k], best_.reply.loss, Rigour::kCertain)) {
        narrow_by({cap.pivot, cap.from}, cap.level);
        narrow_by({cap.pivot, cap.to}, cap.level);
      }
    }
  }

  void narrow_by(const Cut& cut, Mass level) {
    const RationalVec normal = cut.normal.exact<mpq_class>();
    const int way = sgn(dot(normal, street_.step()));
    if (way == 0) return;
    mpq_class place = street_.crossing(cut.pivot, normal);
    // A deeper cut might count a lump, and yet pass some of its members by.
    const double limit = way > 0 ? spoken_for_.high : spoken_for_.low;
    const bool is_too_deep = std::isfinite(limit) && way * cmp(place, limit) > 0;
    if (is_too_deep) place = limit;
    std::optional<Bound>& bound = way > 0 ? low_ : high_;
    if (bound && way * cmp(place, bound->place) <= 0) return;
    bound = {place, cut};
    if (!is_too_deep) best_.caps.push_back({cut.pivot, cut.normal, cut.normal, level});
  }

  std::optional<Optimum> proven() {
    if (best_.reply.loss == off_street_) return std::nullopt;
    for (const Cap& side : std::span(best_.caps).first(2)) {
      if (std::optional<Directions> proof =
              refute_by_cuts({low_->cut, high_->cut, Cut{side.pivot, side.from}}, 0)) {
        best_.proof = std::move(*proof);
        return std::move(best_);
      }
    }
    return std::nullopt;
  }

  Lens& lens_;
  const Game& game_;
  const Street& street_;
  const Mass off_street_;
  Work& work_;
  Optimum best_;
  std::optional<Bound> low_;
  std::optional<Bound> high_;
  /// No customer in here has been merged.
  Range spoken_for_;
};

}  // namespace

std::optional<Optimum> search_street(Lens& lens, Work& work) {
  const Game& game = lens.game();
  if (game.gamma.sign() != 0 || game.crowd.size < kWorthSearching) return std::nullopt;
  const std::optional<Street> street = find_street(game.crowd);
  if (!street) return std::nullopt;
  const std::optional<Range> likely = likely_range(*street, game, work);
  if (!likely) return std::nullopt;
  const Mass off_street = lighter_side(*street, game, work);
  std::optional<Optimum> optimum =
      StreetSearch(lens, *street, off_street, work).run(narrowed(*likely, *street, game, work));
  if (!optimum) lens = Lens(game);
  return optimum;
}

}  // namespace standoff
