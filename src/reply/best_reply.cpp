#include "reply/best_reply.h"

#include <algorithm>
#include <numbers>

#include "exact/predicates.h"
#include "reply/fold.h"
#include "reply/half_plane.h"
#include "reply/tally.h"

namespace standoff {
namespace {

/// Below this, sorting everyone is as quick as another histogram.
constexpr std::size_t kSweepSize = 1500;
constexpr std::size_t kWorthTallying = 20'000;

std::optional<View> fold_to_best_directions(const View& view, const RealVec& site, const Aim& aim,
                                            Work& work) {
  const Histogram upper(view, aim, 0, Cover::kPossibly, work);
  const Histogram::Peak peak = upper.peak();
  if (peak.sector == nullptr) return std::nullopt;
  const Mass reached =
      peak.sector->base +
      HalfPlane::taken_towards(*view.game, site, direction_at<Real>(peak.direction, aim.frame))
          .mass_in(peak.sector->crowd, work);
  if (peak.taken - reached <= view.game->total / 64)
    return fold(upper, std::max<Mass>(reached, 1), 0.5, work);
  // The ends of a line's customers have piled up in that bin. Finer bins will part them.
  const Mass sure = Histogram(view, aim, 0, Cover::kSurely, work).peak().taken;
  return fold(upper, std::max<Mass>({reached, sure, 1}), 1.2, work);
}

/// A symmetric market's centre, where no histogram can tell one direction from another.
bool is_centre(const Game& game, const RealVec& site) {
  return site + site == vec_cast<Real>(game.box.least) + vec_cast<Real>(game.box.greatest);
}

/// From the end of span `k` to the start of the next.
Ticks gap_after(const std::vector<Span>& spans, std::size_t k) {
  const Span& next = spans[(k + 1) % spans.size()];
  const Ticks gap = next.start - spans[k].start - spans[k].width;
  return wrapped(gap + 4 * next.doubt) - 4 * next.doubt;
}

double degrees(const ArcEnd& end, const RealVec& site, const Game& game, const Aim& aim) {
  const Vec2 offset = aim.scale * aim.offset(end.point);
  const double gamma = aim.scale * aim.gamma;
  const bool is_clear = length(offset) > 1.001 * gamma + 0x1p40 * aim.error * aim.scale + 0x1p-200;
  Vec2 d;
  if (is_clear) {
    d = arc_end(offset, gamma, end.side);
  } else {
    const RealVec exact = end.direction(site, game.gamma);
    d = to_double(Real(1) / length(exact) * exact);
  }
  const double angle = std::atan2(d.y, d.x) * (180 / std::numbers::pi);
  return std::fmod(angle < 0 ? angle + 360 : angle + 0.0, 360);
}

/// `rough_width` says on which side of 0° and 360° the width is.
AngleRange range_between(double from, double to, Ticks rough_width) {
  const double turns = std::round((from + 90 * to_angle(rough_width) - to) / 360);
  return {from, std::clamp(to + 360 * turns, from, from + 360)};
}

}  // namespace

Reply best_reply(const View& view, const RealVec& site, Work& work, Spans which) {
  work.count("evaluations");
  const Aim aim(*view.game, site);
  const bool may_tally = which == Spans::kOutline && !view.centre && view.size() >= kWorthTallying;
  const auto tallied = [&] { return may_tally ? tally(*view.game, site, work) : std::nullopt; };
  if (std::optional<View> outline =
          may_tally && is_centre(*view.game, site) ? tallied() : std::nullopt) {
    return sweep(*outline, site, aim, which, work);
  }
  std::optional<View> folded;
  for (int stalls = 0; stalls < 2 && (folded ? *folded : view).size() > kSweepSize;) {
    const std::size_t before = (folded ? *folded : view).size();
    std::optional<View> smaller = fold_to_best_directions(folded ? *folded : view, site, aim, work);
    if (!smaller) break;
    folded = std::move(smaller);
    if (folded->size() > before / 4 * 3) ++stalls;
  }
  if (!folded) folded = tallied();
  return sweep(folded ? *folded : view, site, aim, which, work);
}

std::optional<Covering> covering_of(const Reply& reply, const RealVec& site, const Real& gamma) {
  const std::vector<Span>& spans = reply.spans;
  for (std::size_t last = 0; last < spans.size(); ++last) {
    const std::size_t first = (last + 1) % spans.size();
    // Rounded angles skip the gaps that are plainly short, but one near 0 may be near a turn.
    const bool is_far_round =
        wrapped(spans[first].start - spans[0].start + kQuarterTurn / 64) > kQuarterTurn / 32;
    if (is_far_round && gap_after(spans, last) < kQuarterTurn) continue;
    Covering covering = {spans[first].from.direction(site, gamma),
                         spans[last].to.direction(site, gamma), first, last};
    const int turn = cross(covering.from, covering.to).sign();
    if (turn > 0 || (turn == 0 && dot(covering.from, covering.to).sign() < 0)) return covering;
  }
  return std::nullopt;
}

RationalVec direction_within(const Span& span, const RealVec& site, const Game& game) {
  const Real& gamma = game.gamma;
  if (span.width <= 8 * span.doubt) {
    return integer_direction_between(span.from.direction(site, gamma),
                                     span.to.direction(site, gamma));
  }
  const Ticks quarter = span.width / 4;
  return primitive(direction_at<mpq_class>(
      roundest_between(span.start + quarter, span.start + 3 * quarter), game.frame));
}

ReplyAngles angles_of(const Reply& reply, const RealVec& site, const Game& game) {
  if (reply.spans.empty()) return {{{0, 360}}, {0, 360}, std::nullopt};
  const Aim aim(game, site);
  ReplyAngles angles;
  for (const Span& span : reply.spans) {
    angles.best_angles.push_back(range_between(degrees(span.from, site, game, aim),
                                               degrees(span.to, site, game, aim), span.width));
  }
  const std::vector<AngleRange>& best = angles.best_angles;
  if (const std::optional<Covering> covering = covering_of(reply, site, game.gamma)) {
    angles.covering_angle =
        range_between(best[covering->first].from, best[covering->last].to, kQuarterTurn);
    const double width =
        std::max(0.0, 180 - (angles.covering_angle.to - angles.covering_angle.from));
    const double from = std::fmod(angles.covering_angle.to + 270, 360);
    angles.wedge = {from, from + width};
  } else {
    angles.covering_angle = {0, INFINITY};
    for (std::size_t k = 0; k < best.size(); ++k) {
      const AngleRange cover = range_between(best[(k + 1) % best.size()].from, best[k].to,
                                             kTurn - gap_after(reply.spans, k));
      if (cover.to - cover.from < angles.covering_angle.to - angles.covering_angle.from) {
        angles.covering_angle = cover;
      }
    }
  }
  std::ranges::sort(angles.best_angles, {}, &AngleRange::from);
  return angles;
}

}  // namespace standoff
