#include "solve/fast/working_set.h"

#include <algorithm>
#include <cmath>

#include "reply/reduce.h"
#include "solve/finish/centre.h"

namespace standoff {
namespace {

// These are tuned on full grids of 10^5 to 10^7 cells with random weights.

/// The half width of a spike, in rows as seen across the market.
constexpr double kSpikeWidth = 1.5;
/// One histogram adds this many spikes, and as many tops.
constexpr std::size_t kLearned = 16;
/// A spike is real if it is this many times the median's height, and this part of a row's weight.
constexpr double kBeyondChance = 5;
constexpr double kLeastHeight = 0.1;
/// From another site a spike may be far higher, or a dip a spike. So one matters while it is within
/// this many heights of the peak.
constexpr double kNearPeak = 4;
/// The reduction round a relaxation's optimum is narrowed in steps, by up to kMostNarrowing, until
/// it keeps this part of the customers.
constexpr double kAimToKeep = 0.1;
constexpr double kNarrowing = 1.5;
constexpr double kMostNarrowing = 32;
constexpr int kMostRounds = 4;
/// A relaxation's optimum is rounded by up to this part of its room.
constexpr double kRounding = 0.125;

double root_of_size(const Instance& instance) {
  return std::sqrt(static_cast<double>(instance.points.size));
}

struct Spike {
  /// How far it stands above or below the bins to both sides. A mere step has no height.
  double height;
  std::int32_t bin;
};

/// The highest in each short range of a whole turn, highest first.
std::vector<Spike> spikes_in(const std::vector<Mass>& taken, std::int32_t width) {
  const auto count = static_cast<std::int32_t>(taken.size());
  std::vector<Spike> spikes = {{0, 0}};
  for (std::int32_t bin = 0; bin < count; ++bin) {
    const auto rise = [&](std::int32_t widths) {
      return static_cast<double>(taken[bin] - taken[(bin + widths * width) & (count - 1)]);
    };
    const double trend = (rise(-3) - rise(3)) / 6;
    const double left = rise(-1) - trend;
    const double right = rise(1) + trend;
    const Spike spike = {std::max(std::min(left, right), -std::max(left, right)), bin};
    if (bin - spikes.back().bin > 3 * width) spikes.push_back(spike);
    if (spike.height > spikes.back().height) spikes.back() = spike;
  }
  std::ranges::stable_sort(spikes, std::greater(), &Spike::height);
  return spikes;
}

/// A relaxation's optimum, with no proof if that is beyond its reach, and how far the site can move
/// and stay optimal.
std::pair<Optimum, double> centred_optimum(ReducedProblem relaxed, const RealVec& start,
                                           Work& work) {
  ReductionStack stack(std::move(relaxed));
  Optimum optimum = search(stack, start, Proposals::kFloatingPointFirst, work);
  const std::optional<SafeDisc> disc =
      optimum.proof.empty() ? std::nullopt : widest_disc(stack, optimum, work);
  if (disc) optimum.site = round_point_near(to_double(disc->centre), {}, kRounding * disc->radius);
  return {std::move(optimum), disc ? disc->radius : 0};
}

}  // namespace

bool WorkingSet::learn(Histogram taken, const Spacing& spacing) {
  const auto& [bins, masses] = taken.parts.front();
  const Histogram::Peak peak = taken.peak();
  const double rows = root_of_size(*taken.problem->instance);
  const std::vector<Spike> spikes =
      spikes_in(masses, static_cast<std::int32_t>(to_ticks(kSpikeWidth / rows) / bins.width) + 1);
  const auto chance =
      std::max(kBeyondChance * spikes[spikes.size() / 2].height,
               kLeastHeight * static_cast<double>(taken.problem->instance->total) / rows);
  bool may_decide = false;
  for (const auto& [height, bin] : std::span(spikes).first(std::min(kLearned, spikes.size()))) {
    directions_.push_back(bin * bins.width);
    // From another site, a spike can be twice as high, and a dip can be a spike.
    may_decide |=
        height > chance && static_cast<double>(peak.taken - masses[bin]) < kNearPeak * height;
  }
  for (const Top& top : tops_of(taken, kLearned)) directions_.push_back(top.direction);
  row_spacing_ = spacing.at(peak.direction).distance / rows;
  spacing_ = spacing;
  taken_ = std::move(taken);
  return may_decide;
}

std::optional<ReducedProblem> WorkingSet::relaxed(const RealVec& site, double reach,
                                                  Work& work) const {
  Histogram wanted = taken_.value();
  const Instance& instance = *wanted.problem->instance;
  wanted.approx = ApproxSite(instance, site);
  wanted.reach = reach;
  auto& [bins, is_wanted] = wanted.parts.front();
  std::ranges::fill(is_wanted, 0);
  const Ticks width = to_ticks(kSpikeWidth / root_of_size(instance));
  for (const Ticks direction : directions_) {
    for (Ticks offset = -width; offset <= width; offset += bins.width) {
      is_wanted[wrapped(direction + offset) / bins.width] = 1;
    }
  }
  return relax(wanted, kWorthKeeping, work);
}

std::optional<Start> WorkingSet::settle(ReductionStack& stack, RealVec site, double error,
                                        Work& work) {
  const Instance& instance = stack.instance();
  const Spacing spacing = spacing_.value();
  double reach = std::max(row_spacing_, 2 * error);
  for (int round = 0; round < kMostRounds; ++round) {
    std::optional<ReducedProblem> problem = relaxed(site, reach, work);
    if (!problem) break;
    auto [optimum, room] = centred_optimum(std::move(*problem), site, work);
    site = optimum.site;
    if (optimum.proof.empty()) {
      reach *= 2;
      continue;
    }
    // The relaxation's cuts are true ones, so its proof shows that no site loses less than this.
    const Mass least = optimum.reply.loss;
    const ApproxSite approx(instance, site);
    double radius = reach;
    while (radius > std::max(reach / kMostNarrowing, 2 * room) &&
           part_kept(moved(taken_.value(), spacing, approx, radius), least) > kAimToKeep) {
      radius /= kNarrowing;
    }
    if (!stack.reduce_around(site, radius, least, kWorthKeeping, work)) {
      learn(Histogram(stack.at(0), approx, 0, Certainty::kProbably, work), spacing);
      continue;
    }
    ReductionStack confined(stack.pop());
    Optimum found = search_after(optimum, confined, work);
    if (!found.proof.empty()) {
      stack.add(std::move(confined));
      return Start{found.site, radius, std::move(found)};
    }
    // The search would have to leave the reduction. Its cuts show which directions were missing.
    site = found.site;
    for (const ConeCut& cone : found.cones) {
      const Normal hardest = cone.hardest_direction(cone.pivot - to_double(site));
      directions_.push_back(to_ticks(pseudo_angle(hardest.approx())));
    }
  }
  return std::nullopt;
}

}  // namespace standoff
