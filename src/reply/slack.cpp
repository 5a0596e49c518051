#include "reply/slack.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "market/select.h"
#include "reply/bin_pass.h"
#include "reply/reduce.h"

namespace standoff {
namespace {

class WorstByPart {
 public:
  explicit WorstByPart(Mass loss) { taken_.fill(loss); }

  void offer(Ticks direction, Mass taken) {
    const auto part = static_cast<std::size_t>(wrapped(direction) / (kTurn / kParts));
    if (taken <= taken_[part]) return;
    taken_[part] = taken;
    direction_[part] = wrapped(direction);
  }

  [[nodiscard]] std::vector<Ticks> directions() const {
    std::vector<Ticks> found;
    for (const std::optional<Ticks>& direction : direction_) {
      if (direction) found.push_back(*direction);
    }
    return found;
  }

 private:
  static constexpr std::size_t kParts = 8;
  std::array<Mass, kParts> taken_{};
  std::array<std::optional<Ticks>, kParts> direction_{};
};

/// An upper histogram of up to 2^30 bins, made by sorting the arc ends rather than by storing it.
void sweep_finely(const Sector& sector, const ApproxSite& site, double reach, WorstByPart& worst) {
  const auto width = static_cast<Ticks>(
      std::bit_ceil(static_cast<std::uint64_t>((sector.width + (1 << 30) - 1) >> 30)));
  const Bins bins = {sector.from, width,
                     static_cast<std::int32_t>((sector.width + width - 1) / width)};
  // From the high bits down: the bin, the customer's row, and 1 where its range ends.
  const auto key = [](std::int32_t bin, std::size_t row, bool ends) {
    return static_cast<std::uint64_t>(bin) << 32 | 2 * row | static_cast<std::uint64_t>(ends);
  };
  Buffer<std::uint64_t> keys;
  keys.reserve(2 * sector.points.size);
  Mass taken = sector.base;
  for (std::size_t row = 0; row < sector.points.size; row += kArcBlock) {
    const WeightedPoints block =
        sector.points.slice(row, std::min(kArcBlock, sector.points.size - row));
    const auto& [first, last] = BinRanges(block, site, reach, Certainty::kPossibly, bins);
    for (std::size_t i = 0; i < block.size; ++i) {
      if (first[i] == last[i]) continue;
      if (first[i] > last[i]) taken += block.mass(i);
      if (first[i] < bins.count) keys.push_back(key(first[i], row + i, false));
      if (last[i] < bins.count) keys.push_back(key(last[i], row + i, true));
    }
  }
  sort_keys(keys);
  Ticks from = 0;
  const auto pass_to = [&](Ticks bin) {
    if (bin > from) {
      worst.offer(sector.from + std::min((from + bin) * width / 2, sector.width - 1), taken);
    }
    from = bin;
  };
  for (const std::uint64_t step : keys) {
    pass_to(static_cast<Ticks>(step >> 32));
    const Mass mass = sector.points.mass(static_cast<std::uint32_t>(step) / 2);
    taken += step % 2 == 0 ? mass : -mass;
  }
  pass_to(bins.count);
}

}  // namespace

std::vector<Ticks> threats(const ReducedProblem& problem, const ApproxSite& site, double reach,
                           Mass loss, Work& work) {
  assert(reach >= 0 && problem.min_valid_loss - 1 <= loss);
  // Tuned: fewer customers than this are sorted at once.
  constexpr std::size_t kWorthHistograms = 1000;
  WorstByPart worst(loss);
  if (problem.size() > kWorthHistograms) {
    // Plain threats need no sorting.
    for (const Histogram::Part& part :
         Histogram(problem, site, -reach, Certainty::kSurely, work).parts) {
      for (std::int32_t bin = 0; bin + 1 < part.bins.count; ++bin) {
        worst.offer(part.bins.from + bin * part.bins.width + part.bins.width / 2, part.taken[bin]);
      }
    }
    if (!worst.directions().empty()) return worst.directions();
    const Histogram upper(problem, site, reach, Certainty::kPossibly, work);
    const std::optional<ReducedProblem> reduced = reduce(upper, loss + 1, kWorthKeeping, work);
    if (reduced && reduced->size() < problem.size() / 4 * 3)
      return threats(*reduced, site, reach, loss, work);
  }
  for (const Sector& sector : problem.sectors) sweep_finely(sector, site, reach, worst);
  return worst.directions();
}

}  // namespace standoff
