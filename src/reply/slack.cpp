#include "reply/slack.h"

#include <algorithm>
#include <array>
#include <bit>

#include "reply/fold.h"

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
  static constexpr std::size_t kParts = 16;
  std::array<Mass, kParts> taken_{};
  std::array<std::optional<Ticks>, kParts> direction_{};
};

/// An upper histogram of up to 2^30 bins, made by sorting the arc ends rather than by storing it.
void sweep_finely(const Sector& sector, const Aim& site, double reach, WorstByPart& worst) {
  const auto width = static_cast<Ticks>(
      std::bit_ceil(static_cast<std::uint64_t>((sector.width + (1 << 30) - 1) >> 30)));
  const Bins bins = {sector.from, width,
                     static_cast<std::int32_t>((sector.width + width - 1) / width)};
  std::vector<std::pair<std::int32_t, Mass>> steps = {{bins.count, 0}};
  Mass taken = sector.base;
  std::array<std::int32_t, kArcBlock> first;
  std::array<std::int32_t, kArcBlock> last;
  for (std::size_t row = 0; row < sector.crowd.size; row += kArcBlock) {
    const Crowd block = sector.crowd.slice(row, std::min(kArcBlock, sector.crowd.size - row));
    arc_bins(block, site, reach, Cover::kPossibly, bins, first.data(), last.data());
    for (std::size_t i = 0; i < block.size; ++i) {
      if (first[i] == last[i]) continue;
      if (first[i] > last[i]) taken += block.mass(i);
      if (first[i] < bins.count) steps.emplace_back(first[i], block.mass(i));
      if (last[i] < bins.count) steps.emplace_back(last[i], -block.mass(i));
    }
  }
  std::ranges::sort(steps);
  std::int32_t from = 0;
  for (const auto& [bin, step] : steps) {
    if (bin > from) {
      worst.offer(sector.from + std::min((Ticks{from} + bin) * width / 2, sector.width - 1), taken);
    }
    from = bin;
    taken += step;
  }
}

}  // namespace

std::vector<Ticks> threats(const View& view, const Aim& site, double reach, Mass loss, Work& work) {
  constexpr std::size_t kWorthFolding = 1000;
  WorstByPart worst(loss);
  if (view.size() > kWorthFolding) {
    const Histogram upper(view, site, reach, Cover::kPossibly, work);
    const std::optional<View> folded = fold(upper, loss + 1, 0.5, work);
    if (folded && folded->size() < view.size() / 4 * 3)
      return threats(*folded, site, reach, loss, work);
  }
  for (const Sector& sector : view.sectors) sweep_finely(sector, site, reach, worst);
  return worst.directions();
}

}  // namespace standoff
