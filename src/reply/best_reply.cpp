#include "reply/best_reply.h"

#include <algorithm>
#include <cassert>
#include <numbers>

#include "exact/predicates.h"
#include "reply/cancel_antipodal.h"
#include "reply/half_plane.h"
#include "reply/reduce.h"

namespace standoff {
namespace {

/// Tuned: below this many customers, sorting everyone is as quick as another histogram.
constexpr std::size_t kSweepSize = 1500;
/// Tuned: below this many, sorting is as quick as cancelling opposite customers.
constexpr std::size_t kWorthCancelling = 20'000;

std::optional<ReducedProblem> reduce_to_best_directions(const ReducedProblem& problem,
                                                        const RealVec& site,
                                                        const ApproxSite& approx, Work& work) {
  const Histogram upper(problem, approx, 0, Certainty::kPossibly, work);
  const Histogram::Peak peak = upper.peak();
  if (peak.sector == nullptr) return std::nullopt;
  const Mass reached =
      peak.sector->base + HalfPlane::taken_towards(*problem.instance, site,
                                                   direction_at<Real>(peak.direction, approx.frame))
                              .mass_in(peak.sector->points, work);
  // Tuned: a bin that overstates the loss by over a 64th of the total holds a line.
  constexpr Mass kPileUp = 64;
  if (peak.taken - reached <= problem.instance->total / kPileUp)
    return reduce(upper, std::max<Mass>(reached, 1), kWorthKeeping, work);
  // The ends of a line's customers have piled up in that bin. Finer bins will part them,
  // so even a reduction that lists some customers twice is worth making.
  constexpr double kMoreThanAll = 1.2;
  const Mass sure = Histogram(problem, approx, 0, Certainty::kSurely, work).peak().taken;
  return reduce(upper, std::max<Mass>({reached, sure, 1}), kMoreThanAll, work);
}

/// A symmetric market's centre, where no histogram can tell one direction from another.
bool is_centre(const Instance& instance, const RealVec& site) {
  return site + site == vec_cast<Real>(instance.box.least) + vec_cast<Real>(instance.box.greatest);
}

/// From the end of span `k` to the start of the next.
Ticks gap_after(const std::vector<Span>& spans, std::size_t k) {
  const Span& next = spans[(k + 1) % spans.size()];
  const Ticks gap = next.start - spans[k].start - spans[k].width;
  return wrapped(gap + 4 * next.error_bound) - 4 * next.error_bound;
}

double degrees(const ArcEnd& end, const RealVec& site, const Instance& instance,
               const ApproxSite& approx) {
  const Vec2 offset = approx.scale * approx.offset(end.point);
  const double gamma = approx.scale * approx.gamma;
  // Tolerance: from this far out, doubles give the printed angle to about ten digits.
  constexpr double kClearOfCircle = 1.001;
  const bool is_clear = length(offset) > kClearOfCircle * gamma +
                                             approx.error * approx.scale / kAmpleError +
                                             std::sqrt(kNoUnderflow);
  Vec2 d;
  if (is_clear) {
    d = arc_end(offset, gamma, end.side);
  } else {
    const RealVec exact = end.direction(site, instance.gamma);
    d = to_double(Real(1) / length(exact) * exact);
  }
  const double angle = std::atan2(d.y, d.x) * (180 / std::numbers::pi);
  return std::fmod(angle < 0 ? angle + 360 : angle + 0.0, 360);
}

/// `approx_width` says on which side of 0° and 360° the width is.
AngleRange range_between(double from, double to, Ticks approx_width) {
  const double turns = std::round((from + 90 * to_angle(approx_width) - to) / 360);
  return {from, std::clamp(to + 360 * turns, from, from + 360)};
}

}  // namespace

Reply best_reply(const ReducedProblem& problem, const RealVec& site, Work& work, Spans which) {
  assert(problem.instance->gamma.sign() >= 0);
  work.count("evaluations");
  const ApproxSite approx(*problem.instance, site);
  const bool may_cancel =
      which == Spans::kExtremes && !problem.centre && problem.size() >= kWorthCancelling;
  const auto unpaired = [&] {
    return may_cancel ? cancel_antipodal(*problem.instance, site, work) : std::nullopt;
  };
  if (std::optional<ReducedProblem> few =
          may_cancel && is_centre(*problem.instance, site) ? unpaired() : std::nullopt) {
    return sweep(*few, site, approx, which, work);
  }
  std::optional<ReducedProblem> reduced;
  for (int stalls = 0; stalls < 2 && (reduced ? *reduced : problem).size() > kSweepSize;) {
    const std::size_t before = (reduced ? *reduced : problem).size();
    std::optional<ReducedProblem> smaller =
        reduce_to_best_directions(reduced ? *reduced : problem, site, approx, work);
    if (!smaller) break;
    reduced = std::move(smaller);
    if (reduced->size() > before / 4 * 3) ++stalls;
  }
  if (!reduced) reduced = unpaired();
  return sweep(reduced ? *reduced : problem, site, approx, which, work);
}

std::optional<Covering> covering_of(const Reply& reply, const RealVec& site, const Real& gamma) {
  // Tolerance: far above the error of a span's angles.
  constexpr Ticks kMargin = kQuarterTurn / 64;
  const std::vector<Span>& spans = reply.spans;
  for (std::size_t last = 0; last < spans.size(); ++last) {
    const std::size_t first = (last + 1) % spans.size();
    // Rounded angles skip the gaps that are plainly short, but one near 0 may be near a turn.
    const bool is_far_round = wrapped(spans[first].start - spans[0].start + kMargin) > 2 * kMargin;
    if (is_far_round && gap_after(spans, last) < kQuarterTurn) continue;
    Covering covering = {spans[first].from.direction(site, gamma),
                         spans[last].to.direction(site, gamma), first, last};
    const int turn = cross(covering.from, covering.to).sign();
    if (turn > 0 || (turn == 0 && dot(covering.from, covering.to).sign() < 0)) return covering;
  }
  return std::nullopt;
}

RationalVec direction_within(const Span& span, const RealVec& site, const Instance& instance) {
  const Real& gamma = instance.gamma;
  if (!span.is_sure_without(4)) {
    return integer_direction_between(span.from.direction(site, gamma),
                                     span.to.direction(site, gamma));
  }
  const Ticks quarter = span.width / 4;
  return primitive(direction_at<mpq_class>(
      roundest_between(span.start + quarter, span.start + 3 * quarter), instance.frame));
}

ReplyAngles angles_of(const Reply& reply, const RealVec& site, const Instance& instance) {
  if (reply.spans.empty()) return {{{0, 360}}, {0, 360}, std::nullopt};
  const ApproxSite approx(instance, site);
  ReplyAngles angles;
  for (const Span& span : reply.spans) {
    angles.best_angles.push_back(range_between(degrees(span.from, site, instance, approx),
                                               degrees(span.to, site, instance, approx),
                                               span.width));
  }
  const std::vector<AngleRange>& best = angles.best_angles;
  if (const std::optional<Covering> covering = covering_of(reply, site, instance.gamma)) {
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
