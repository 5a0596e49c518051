#include "solve/fast/model.h"

#include <algorithm>

#include "market/sample.h"
#include "solve/cutting/minimax.h"
#include "solve/cutting/polygon.h"

namespace standoff {
namespace {

/// Calls visit(part, first bin, last bin) on about `count` runs that together hold all bins.
template <class Visit>
void each_group(const Histogram& histogram, std::size_t count, Visit visit) {
  std::size_t bins = 0;
  for (const Histogram::Part& part : histogram.parts) bins += part.taken.size();
  const std::size_t size = std::max<std::size_t>(1, bins / count);
  for (std::size_t k = 0; k < histogram.parts.size(); ++k) {
    const std::size_t length = histogram.parts[k].taken.size();
    const std::size_t groups = std::max<std::size_t>(1, length / size);
    for (std::size_t g = 0; g < groups; ++g) {
      visit(k, length * g / groups, length * (g + 1) / groups);
    }
  }
}

Ticks middle_of(const Bins& bins, std::size_t first, std::size_t last) {
  return wrapped(bins.from + static_cast<Ticks>(first + last) * bins.width / 2);
}

/// How far a reach from the site's segment extends in a direction, in the frame. Negative if it is.
double extent_towards(Ticks direction, const ApproxSite& approx, double reach) {
  const Vec2 d = approx.frame.direction_of(unit(direction_at(direction)));
  return std::copysign(std::abs(reach) * std::sqrt(dot(d, d)) + std::abs(dot(d, approx.span)),
                       reach);
}

// These are tuned, on the markets of the benchmark.

/// The least and the greatest part by which a measured spacing is taken to be wrong.
constexpr double kLeastMisfit = 0.01;
constexpr double kMostMisfit = 0.4;
/// A step of over this many times the reach has run into the walls, which stand at twice the reach.
constexpr double kCutShort = 1.7;
/// The walls all but ignore the loss.
constexpr double kWallRate = 0x1p-20;
constexpr std::size_t kWalls = 8;
/// A step is taken to advance in every direction by at least this part of its length.
constexpr double kAside = 0.1;
/// No direction's density is taken to be under this part of the mean, or of one unit of weight.
constexpr double kLeastOfMean = 1.0 / 16;
constexpr double kLeastOfUnit = 0.25;
/// A row may decide the optimum if it is within this many of its errors, and this part of the
/// reach.
constexpr double kNearErrors = 8;
constexpr double kNearReach = 0.25;
/// In units of the reach: the error above which a valley is looked for, how far it is followed, and
/// how high it is filled.
constexpr double kValleyError = 1.0 / 3;
constexpr double kValleyLength = 6;
constexpr double kValleyDepth = 1.0 / 32;
/// A valley is at least this many times as long as it is wide, and may be tilted by kValleyTilt.
constexpr double kLeastAspect = 8;
constexpr double kValleyTilt = 1.0 / 256;

/// The rows of a model. Its z is the loss above the peak, as a distance at the peak's spacing.
class Model {
 public:
  Model(const std::vector<Top>& tops, const Spacing& spacing, double reach) {
    const Top& peak = *std::ranges::max_element(tops, {}, &Top::taken);
    peak_ = peak.taken;
    unit_ = spacing.at(peak.direction).distance;
    // Walls keep the step short. The first three surround the origin.
    for (const int eighth : {0, 3, 5, 1, 2, 4, 6, 7}) {
      rows_.push_back({unit(direction_at(eighth * kTurn / 8)), kWallRate, -2 * reach});
    }
    for (const Top& top : tops) {
      locals_.push_back(spacing.at(top.direction));
      const double distance = locals_.back().distance;
      rows_.push_back({top.towards, distance / unit_, (top.taken - peak_) * distance});
    }
  }

  [[nodiscard]] const std::vector<Row<double>>& rows() const { return rows_; }
  [[nodiscard]] double loss(double z) const { return peak_ + z / unit_; }
  [[nodiscard]] double rise(double part) const { return part * unit_; }
  [[nodiscard]] double misfit(std::size_t row) const {
    return row < kWalls ? 0 : locals_[row - kWalls].misfit;
  }

  /// The error that each row may well have after this step. Walls have none.
  [[nodiscard]] std::vector<double> errors(const Vec2& step, const Noise& noise) const {
    std::vector<double> errors(kWalls);
    const double aside = kAside * length(step);
    for (const auto& [distance, misfit] : locals_) {
      const double advance = std::abs(dot(rows_[errors.size()].normal, step)) + aside;
      const double variance = noise.variance + noise.grain * (advance / distance + noise.grain);
      errors.push_back(misfit * advance + distance * std::sqrt(variance));
    }
    return errors;
  }

 private:
  double peak_;
  double unit_;
  std::vector<Row<double>> rows_;
  std::vector<Spacing::Local> locals_;
};

void look_for_valley(const Model& model, const Minimax<double>& lowest, double reach,
                     const Noise& noise, Forecast& found) {
  // It may run on beyond the walls.
  const std::optional<Extent> low =
      extent_of(SearchWindow::round({}, kValleyLength * reach).corners(),
                std::span(model.rows()).subspan(kWalls), lowest.z + kValleyDepth * reach);
  if (!low || !(low->radius > kLeastAspect * low->half_width)) return;
  const std::vector<double> errors = model.errors(low->centre, noise);
  // A bin's middle is off its best direction, which tilts the valley.
  double error = kValleyTilt * low->radius;
  for (const std::size_t k : lowest.basis) {
    const bool is_side =
        std::abs(dot(model.rows()[k].normal, low->longest)) < low->radius / kLeastAspect;
    if (is_side) error = std::max(error, errors[k]);
  }
  if (!(low->radius > 2 * kLeastAspect * error)) return;
  found.step = low->centre;
  found.error = low->radius / 2;
  found.valley = {low->longest, error};
}

}  // namespace

Spacing::Spacing(const ReducedProblem& problem, const RealVec& site, double reach, Work& work) {
  const ApproxSite approx(*problem.instance, site,
                          TrustRegion(reach, problem.instance->frame).span);
  const Histogram nearer(problem, approx, -reach, Certainty::kProbably, work);
  const Histogram further(problem, approx, reach, Certainty::kProbably, work);
  const auto total = static_cast<double>(problem.instance->total);
  double sum = 0;
  each_group(nearer, kGroups / 2, [&](std::size_t k, std::size_t first, std::size_t last) {
    double between = 0;
    for (std::size_t bin = first; bin < last; ++bin) {
      between += static_cast<double>(nearer.parts[k].taken[bin] - further.parts[k].taken[bin]);
    }
    between /= total * static_cast<double>(last - first);
    readings_.push_back({middle_of(nearer.parts[k].bins, first, last), {between, 0}});
    sum += between;
  });
  std::ranges::sort(readings_, {}, &Reading::middle);
  // Where nobody lies between the two, the model must still slope.
  const std::size_t count = readings_.size();
  const double least =
      std::max(kLeastOfMean * sum / static_cast<double>(count), kLeastOfUnit / total);
  for (auto& [middle, local] : readings_) {
    local.distance = 2 * extent_towards(middle, approx, reach) / std::max(local.distance, least);
  }
  // Chance and clusters both show as a break with the neighbours' trend.
  for (std::size_t k = 0; k < count; ++k) {
    const auto near = [&](std::size_t offset) {
      return readings_[(k + 2 * count + offset - 2) % count].local.distance;
    };
    double bend = 0;
    for (std::size_t i = 1; i < 4; ++i) bend += std::abs(near(i - 1) + near(i + 1) - 2 * near(i));
    readings_[k].local.misfit = std::clamp(bend / (4 * near(2)), kLeastMisfit, kMostMisfit);
  }
}

Spacing::Local Spacing::at(Ticks direction) const {
  const auto next = std::ranges::upper_bound(readings_, direction, {}, &Reading::middle);
  const Reading& before = next == readings_.begin() ? readings_.back() : next[-1];
  const Reading& after = next == readings_.end() ? readings_.front() : *next;
  const double along = to_angle(wrapped(direction - before.middle)) /
                       to_angle(wrapped(after.middle - before.middle - 1) + 1);
  return {before.local.distance + along * (after.local.distance - before.local.distance),
          std::max(before.local.misfit, after.local.misfit)};
}

std::vector<Top> tops_of(const Histogram& taken, std::size_t groups) {
  const auto total = static_cast<double>(taken.problem->instance->total);
  std::vector<Top> tops;
  each_group(taken, groups, [&](std::size_t k, std::size_t first, std::size_t last) {
    const Histogram::Part& part = taken.parts[k];
    const Mass* const top = std::max_element(&part.taken[first], part.taken.data() + last);
    const std::size_t bin = top - part.taken.data();
    const Ticks direction = middle_of(part.bins, bin, bin + 1);
    tops.push_back({direction, unit(direction_at(direction)), static_cast<double>(*top) / total});
  });
  return tops;
}

Forecast forecast(const std::vector<Top>& tops, const Spacing& spacing, double reach,
                  const Noise& noise) {
  const Model model(tops, spacing, reach);
  const Minimax<double> lowest = minimax<double>(model.rows());
  const std::vector<double> errors = model.errors(lowest.x, noise);
  // Rows that are far from deciding anything would only slow the trials down.
  std::vector<std::size_t> near;
  for (std::size_t k = 0; k < errors.size(); ++k) {
    const Row<double>& row = model.rows()[k];
    const double spare = dot(row.normal, lowest.x) + row.rate * lowest.z - row.bound;
    if (k < kWalls || spare < kNearErrors * errors[k] + kNearReach * reach) near.push_back(k);
  }

  // Trials with each row's error to a random side, alike among more or fewer neighbours, show how
  // far the optimum moves. That is far along a valley between two opposite directions.
  constexpr std::size_t kTrials = 12;
  std::array<Vec2, kTrials> steps;
  Forecast found;
  found.least = found.most = model.loss(lowest.z);
  for (const std::size_t k : lowest.basis) found.misfit = std::max(found.misfit, model.misfit(k));
  std::vector<Row<double>> rows(near.size());
  for (std::size_t trial = 0; trial < kTrials; ++trial) {
    for (std::size_t i = 0; i < near.size(); ++i) {
      const std::size_t k = near[i];
      const std::uint64_t side =
          scrambled((k >> (1 + trial / 4 * 2)) * kTrials + trial / 2) + trial;
      rows[i] = model.rows()[k];
      rows[i].bound += side % 2 == 0 ? errors[k] : -errors[k];
    }
    const Minimax<double> best = minimax<double>(rows);
    steps[trial] = best.x;
    found.step = found.step + 1.0 / kTrials * best.x;
    found.least = std::min(found.least, model.loss(best.z));
    found.most = std::max(found.most, model.loss(best.z));
  }
  for (const Vec2& step : steps) found.error = std::max(found.error, length(step - found.step));
  // Finer bins will show peaks that these have missed, anywhere that the loss is nearly as low.
  const double nearly = lowest.z + model.rise(std::sqrt(noise.variance));
  if (const std::optional<Extent> low =
          extent_of(SearchWindow::round({}, 2 * reach).corners(), model.rows(), nearly)) {
    found.error = std::max(found.error, 0.5 * low->radius);
  }
  if (found.error > kValleyError * reach) look_for_valley(model, lowest, reach, noise, found);
  found.is_cut_short = !found.valley && length(found.step) > kCutShort * reach;
  return found;
}

Histogram moved(const Histogram& taken, const Spacing& spacing, const ApproxSite& site,
                double reach) {
  const Vec2 step = site.frame.image_of(taken.approx.offset(site.high));
  const auto total = static_cast<double>(taken.problem->instance->total);
  Histogram guess = taken;
  guess.approx = site;
  guess.reach = reach;
  each_group(guess, kGroups, [&](std::size_t k, std::size_t first, std::size_t last) {
    Histogram::Part& part = guess.parts[k];
    const Ticks direction = middle_of(part.bins, first, last);
    const double retreat =
        extent_towards(direction, site, reach) - dot(unit(direction_at(direction)), step);
    const double change = std::clamp(retreat / spacing.at(direction).distance, -1.0, 1.0) * total;
    for (std::size_t bin = first; bin < last; ++bin) {
      part.taken[bin] =
          static_cast<Mass>(std::min(static_cast<double>(part.taken[bin]) + change, kSafeMass));
    }
  });
  return guess;
}

}  // namespace standoff
