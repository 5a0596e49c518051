#include "solve/fast/estimate.h"

#include <algorithm>
#include <array>
#include <utility>

#include "reply/reduce.h"
#include "solve/cutting/cone_cut.h"
#include "solve/cutting/polygon.h"

namespace standoff {

// These are tuned, on the markets of the benchmark.

/// In units of the error: the usual and the least reach of a reduction, the half side of the square
/// in which the optimum is looked for, and the least room in which a step is worth taking.
constexpr double kUsualReach = 2.2;
constexpr double kLeastReach = 1.5;
constexpr double kHalfSide = 2.5;
constexpr double kLeastRoom = 0.25;
/// The exact search also wants this part of a reduction's reach as room round its first site.
constexpr double kRoomToStart = 0.15;
/// In a frame, this part of the reach is relied on, since distances there are rough.
constexpr double kSureReach = 0.99;
/// After a step that ran into its limit, the error is this many times that step's reach.
constexpr double kErrorIfCutShort = 3;
/// The estimate has settled once its loss is known to this many standard errors. It has stalled
/// once kMostStalls steps have failed to cut its error to the part kProgress.
constexpr double kSettledWithin = 3;
constexpr int kMostStalls = 2;
constexpr double kProgress = 0.75;
/// A step that misses this part of its promised gain has the spacing measured anew, and one that
/// misses this part has the model set aside for a while.
constexpr double kPoorStep = 0.5;
constexpr double kFailedStep = 0.75;
/// A step is slow if it leaves this part of its reach as error.
constexpr double kSlowStep = 1.0 / 3;
/// The model is set aside for twice as long each time, up to 2 to these powers.
constexpr int kLongestAfterVeto = 3;
constexpr int kLongestAfterFailure = 6;
/// The square grows by kSquareGrowth when the polygon's middle is beyond this part of its half
/// side.
constexpr double kNearSide = 0.8;
constexpr double kSquareGrowth = 3;
/// The error as a part of the polygon's radius. A polygon under kCollapsed errors wide is a point.
constexpr double kErrorInPolygon = 0.75;
constexpr double kCollapsed = 1.0 / 1024;
/// The least valid loss is below the forecast by this part of its range, and this many misfits.
constexpr double kLossMargin = 0.5;
constexpr double kMarginPerMisfit = 3;
/// The greatest further part of the customers that is worth keeping for twice the reach.
constexpr double kWorthWidening = 0.12;
/// A reduction that was expected to be small is still made if it keeps up to this part.
constexpr double kMostKept = 0.9;
/// After a refusal, the next disc or valley must be this many times smaller.
constexpr double kSmallerDisc = 8;
constexpr double kSmallerValley = 1.3;
/// The parts of a valley's length that are tried as a trust region.
constexpr std::array kValleyParts = {2.0, 0.8, 0.4};
/// A reduction to this many times fewer customers gives the model another chance.
constexpr std::size_t kFreshStart = 5;

void Estimate::restart() {
  for (auto& [row, taken] : sightings_) row.bound -= dot(row.normal, site_ - origin_);
  origin_ = site_;
  half_side_ = kHalfSide * error_;
  least_loss_ = least_error_ = INFINITY;
  refused_size_ = INFINITY;
  forecast_.reset();
}

void Estimate::forget() {
  sightings_.clear();
  restart();
}

void Estimate::prefer(const Vec2& point) {
  if (length(point - site_) < error_) site_ = point;
}

Histogram Estimate::expected() const {
  const Instance& instance = *taken_.value().problem->instance;
  return moved(taken_.value(), spacing(),
               ApproxSite(instance, vec_cast<Real>(instance.frame.point_of(site_))), 0);
}

double Estimate::room_in(const ReducedProblem& problem) const {
  const Frame& frame = problem.instance->frame;
  const Vec2 site = frame.point_of(site_);
  if (frame.is_plain() || !problem.centre)
    return problem.room(ApproxSite(*problem.instance, vec_cast<Real>(site)));
  const Vec2 offset = frame.image_of(problem.centre->offset(site));
  return kSureReach * problem.reach -
         std::max(std::abs(offset.x) / (1 - frame.shrink), std::abs(offset.y));
}

bool Estimate::is_well_within(const ReducedProblem& problem) const {
  return !problem.centre ||
         room_in(problem) >= std::max(kLeastRoom * error_, kRoomToStart * problem.reach);
}

bool Estimate::improve(const ReducedProblem& problem, const Noise& noise, Work& work) {
  work.report("estimating the optimum");
  const RealVec site = vec_cast<Real>(problem.instance->frame.point_of(site_));
  const ApproxSite approx(*problem.instance, site);
  const double reach = std::min(error_, room_in(problem));
  if (!(reach >= std::max(kLeastRoom * error_, least_reach_for_cones(approx)))) return false;
  taken_.emplace(problem, approx, 0, Certainty::kProbably, work);
  const std::vector<Top> tops = tops_of(*taken_, kGroups);
  const double loss = std::ranges::max(tops, {}, &Top::taken).taken;
  gains_ = loss < least_loss_ ? gains_ + 1 : 0;
  least_loss_ = std::min(least_loss_, loss);
  for (const Top& top : tops) {
    sightings_.push_back({{top.towards, 1, dot(top.towards, site_ - origin_)}, top.taken});
  }
  std::vector<Row<double>> walls;
  for (const auto& [row, taken] : sightings_) {
    if (taken >= least_loss_) walls.push_back(row);
  }

  judge_last_step(loss);
  forecast_.reset();
  if (halvings_due_ == 0) {
    if (std::exchange(is_spacing_stale_, false)) spacing_.emplace(problem, site, reach, work);
    Forecast next = forecast(tops, *spacing_, reach, noise);
    // A valley that is shorter than the distance between customers needs no trust region of its
    // own.
    const double apart =
        spacing_->at(tops.front().direction).distance / std::sqrt(problem.instance->points.size);
    if (next.valley && approx.frame.is_plain() && length(next.valley->half_length) < apart)
      next.valley.reset();
    const auto allows = [&](const Row<double>& wall) {
      return dot(wall.normal, site_ + next.step - origin_) >= wall.bound - next.error / 2;
    };
    if (next.error > 0 && std::isfinite(next.most - next.least) &&
        std::ranges::all_of(walls, allows)) {
      forecast_ = next;
      vetoes_ = 0;
    } else {
      halvings_due_ = 1 << std::min(vetoes_++, kLongestAfterVeto);
    }
  }
  if (!forecast_) {
    halve_what_is_left(walls);
    return true;
  }
  site_ = site_ + forecast_->step;
  error_ = forecast_->is_cut_short
               ? kErrorIfCutShort * reach
               : std::max(forecast_->error, 2 * shortfall_ * length(forecast_->step));
  has_settled_ = !forecast_->is_cut_short && !forecast_->valley &&
                 forecast_->most - forecast_->least <
                     kSettledWithin * std::sqrt(noise.variance + noise.grain * noise.grain);
  stalls_ = forecast_->is_cut_short || error_ < kProgress * least_error_ ? 0 : stalls_ + 1;
  if (stalls_ == 0) least_error_ = error_;
  if (stalls_ >= kMostStalls) has_settled_ = true;
  // Slow progress means that the customers are not spread as they were measured to be. On the whole
  // instance, two more passes are too dear for that alone.
  is_spacing_stale_ =
      problem.centre && (forecast_->is_cut_short || (!has_settled_ && error_ > kSlowStep * reach));
  half_side_ = std::max(half_side_, length(site_ - origin_) + 2 * error_);
  return true;
}

void Estimate::judge_last_step(double loss) {
  const double before = std::exchange(last_loss_, loss);
  shortfall_ = 0;
  if (!forecast_) return;
  const double range = forecast_->most - forecast_->least;
  const double promised = forecast_->least + range / 2;
  if (loss <= forecast_->most) return;
  const bool is_far_off = loss > forecast_->most + 2 * range;
  if (!is_far_off && before < forecast_->most + range / 2) return;
  shortfall_ = before > loss ? (loss - promised) / (before - promised) : 1;
  if (is_far_off || shortfall_ > kPoorStep) is_spacing_stale_ = true;
  if (shortfall_ > kFailedStep)
    halvings_due_ = (1 << std::min(2 * failures_++, kLongestAfterFailure)) - 1;
}

void Estimate::halve_what_is_left(const std::vector<Row<double>>& walls) {
  halvings_due_ = std::max(0, halvings_due_ - 1);
  is_spacing_stale_ = true;
  least_error_ = INFINITY;
  const auto left = [&] { return extent_of(SearchWindow::round({}, half_side_).corners(), walls); };
  std::optional<Extent> extent = left();
  if (!extent ||
      std::max(std::abs(extent->centre.x), std::abs(extent->centre.y)) > kNearSide * half_side_) {
    half_side_ *= kSquareGrowth;
    extent = left();
  }
  has_settled_ = !extent || !(extent->radius > kCollapsed * error_);
  if (has_settled_) {
    // The best replies surround the site, as far as these bins can tell.
    error_ /= 2;
    return;
  }
  const Vec2 from = site_ - origin_;
  site_ =
      origin_ + (gains_ >= 2 ? leap(walls, from, extent->centre, extent->radius) : extent->centre);
  error_ = kErrorInPolygon * extent->radius;
}

bool Estimate::reduce_along_valley(const Valley& valley, ReductionStack& stack, double most_kept,
                                   Work& work) {
  const Frame& frame = stack.instance().frame;
  const RealVec centre = vec_cast<Real>(frame.point_of(site_));
  const Vec2 across = kUsualReach * care_ * valley.error * turned(unit(valley.half_length));
  for (const double part : kValleyParts) {
    const TrustRegion reach =
        TrustRegion::of_ellipse(frame.point_of(part * valley.half_length),
                                frame.point_of(std::max(1.0, 2 * part) * across));
    const ApproxSite approx(stack.instance(), centre, reach.span);
    const Mass min_valid_loss = moved(*taken_, *spacing_, approx, -reach.radius).peak().taken;
    if (reach.size() > refused_size_ / kSmallerValley ||
        part_kept(moved(*taken_, *spacing_, approx, reach.radius), min_valid_loss) > most_kept)
      continue;
    if (stack.reduce_around(centre, reach, std::nullopt, kWorthKeeping, work)) return true;
    refused_size_ = reach.size();
  }
  return false;
}

bool Estimate::reduce_around(ReductionStack& stack, double most_kept, Work& work) {
  if (forecast_ && forecast_->is_cut_short) return false;
  if (forecast_ && forecast_->valley)
    return reduce_along_valley(*forecast_->valley, stack, most_kept, work);
  const Frame& frame = stack.instance().frame;
  const RealVec centre = vec_cast<Real>(frame.point_of(site_));
  std::optional<Mass> min_valid_loss;
  if (forecast_) {
    const double part = forecast_->least - (kLossMargin + kMarginPerMisfit * forecast_->misfit) *
                                               (forecast_->most - forecast_->least);
    min_valid_loss = static_cast<Mass>(
        std::clamp(part * static_cast<double>(stack.instance().total), 1.0, kSafeMass));
  }
  const auto kept_at = [&](double reach) {
    const ApproxSite approx(stack.instance(), centre, TrustRegion(reach, frame).span);
    return part_kept(
        moved(*taken_, *spacing_, approx, reach),
        min_valid_loss ? *min_valid_loss : moved(*taken_, *spacing_, approx, -reach).peak().taken);
  };
  const double room = room_in(stack.innermost());
  double reach = std::min(kUsualReach * care_ * error_, room);
  if (reach < kLeastReach * care_ * error_ ||
      TrustRegion(reach, frame).size() > refused_size_ / kSmallerDisc)
    return false;
  const double kept = kept_at(reach);
  if (kept > most_kept) return false;
  // Where the best directions stand out, a wider reduction costs little and is surer.
  const double worth = forecast_ ? std::min(forecast_->misfit, kWorthWidening) : kWorthWidening;
  const double wider = std::min(2 * reach, room);
  if (kept < 2 * worth && kept_at(wider) < kept + worth) reach = wider;
  const std::size_t size = stack.innermost().size();
  if (!stack.reduce_around(centre, {reach, frame}, min_valid_loss, kMostKept, work)) {
    refused_size_ = TrustRegion(reach, frame).size();
    return false;
  }
  // Whatever misled the model has probably been reduced away.
  if (stack.innermost().size() < size / kFreshStart) halvings_due_ = 0;
  return true;
}

}  // namespace standoff
