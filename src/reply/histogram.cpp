#include "reply/histogram.h"

#include <algorithm>
#include <array>
#include <bit>

namespace standoff {
namespace {

constexpr std::size_t kLeastSlab = 1 << 13;

/// Fine enough that few arc ends share a bin, and few enough to stay in cache.
Bins bins_for(const Sector& sector) {
  const auto wanted = static_cast<Ticks>(std::clamp<std::size_t>(sector.crowd.size / 8, 16, 65536));
  const auto width = static_cast<Ticks>(std::bit_ceil(
      static_cast<std::uint64_t>(std::max<Ticks>(2, (sector.width + wanted - 1) / wanted))));
  return {sector.from, width, static_cast<std::int32_t>((sector.width + width - 1) / width)};
}

/// Crowding is estimated from one customer in this many.
constexpr std::size_t kCrowdingStride = 64;
constexpr std::size_t kMostStretches = 64;

std::size_t stretch_of(std::int64_t bin, const Bins& bins, std::size_t stretches) {
  return bin * stretches / bins.count;
}

struct Steps {
  /// The change in weight at the start of each bin. Partial sums may wrap around; totals do not.
  Buffer<std::uint64_t> at;
  std::vector<std::uint64_t> sampled_ends;
};

Steps steps_of(const Crowd& crowd, const Aim& aim, double reach, Cover cover, const Bins& bins,
               std::size_t stretches) {
  Steps found = {Buffer<std::uint64_t>(bins.count + 1, 0),
                 std::vector<std::uint64_t>(stretches + 1)};
  std::uint64_t* const steps = found.at.data();
  std::uint64_t wrapping = 0;
  std::array<std::int32_t, kArcBlock> first;
  std::array<std::int32_t, kArcBlock> last;
  for (std::size_t row = 0; row < crowd.size; row += kArcBlock) {
    const Crowd block = crowd.slice(row, std::min(kArcBlock, crowd.size - row));
    arc_bins(block, aim, reach, cover, bins, first.data(), last.data());
    const auto add = [&](std::size_t i, std::uint64_t mass) {
      steps[first[i]] += mass;
      steps[last[i]] -= mass;
      wrapping += mass & -static_cast<std::uint64_t>(first[i] > last[i]);
    };
    if (block.w == nullptr) {
      for (std::size_t i = 0; i < block.size; ++i) add(i, 1);
    } else {
      for (std::size_t i = 0; i < block.size; ++i) add(i, block.w[i]);
    }
    for (std::size_t i = 0; i < block.size; i += kCrowdingStride) {
      if (first[i] == last[i] || last[i] - first[i] == bins.count) continue;
      found.sampled_ends[stretch_of(first[i], bins, stretches)] += block.mass(i);
      found.sampled_ends[stretch_of(last[i], bins, stretches)] += block.mass(i);
    }
  }
  steps[0] += wrapping;
  return found;
}

template <class Counts>
void add_to(Counts& sums, const Counts& more) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += more[i];
}

}  // namespace

std::vector<Slab> slabs_of(const View& view, std::size_t most) {
  std::vector<Slab> slabs;
  for (std::size_t sector = 0; sector < view.sectors.size(); ++sector) {
    const Crowd& crowd = view.sectors[sector].crowd;
    const std::size_t count = std::clamp<std::size_t>(crowd.size / kLeastSlab, 1, most);
    for (std::size_t k = 0; k < count; ++k) {
      // Cuts fall between blocks, so the same customers are sampled however many slabs there are.
      const auto cut = [&](std::size_t part) {
        return part == count ? crowd.size : crowd.size * part / count / kArcBlock * kArcBlock;
      };
      slabs.push_back({sector, crowd.slice(cut(k), cut(k + 1) - cut(k))});
    }
  }
  return slabs;
}

void run_over(const View& view, std::size_t tasks, Work& work,
              const std::function<void(std::size_t)>& body) {
  if (view.size() >= 2 * kLeastSlab) {
    work.parallel(tasks, body);
  } else {
    for (std::size_t task = 0; task < tasks; ++task) body(task);
  }
  work.count("customers_read", static_cast<std::int64_t>(view.size()));
  work.check();
}

Histogram::Histogram(const View& source, const Aim& site, double radius, Cover cover, Work& work)
    : view(&source), aim(site), reach(radius) {
  for (const Sector& sector : source.sectors) {
    const Bins bins = bins_for(sector);
    const std::size_t stretches =
        std::clamp<std::size_t>(sector.crowd.size / 8192, 1, kMostStretches);
    parts.push_back(
        {bins, std::vector<Mass>(bins.count, sector.base), std::vector<double>(stretches)});
  }
  const std::vector<Slab> slabs = slabs_of(source, work.threads());
  std::vector<Steps> steps(slabs.size());
  run_over(source, slabs.size(), work, [&](std::size_t k) {
    const Part& part = parts[slabs[k].sector];
    steps[k] = steps_of(slabs[k].crowd, aim, reach, cover, part.bins, part.crowding.size());
  });
  // Whole numbers are merged before any is rounded, so that the threads leave no trace.
  for (std::size_t k = slabs.size(); k-- > 0;) {
    if (k > 0 && slabs[k - 1].sector == slabs[k].sector) {
      add_to(steps[k - 1].at, steps[k].at);
      add_to(steps[k - 1].sampled_ends, steps[k].sampled_ends);
      continue;
    }
    Part& part = parts[slabs[k].sector];
    std::uint64_t running = 0;
    for (std::size_t bin = 0; bin < part.taken.size(); ++bin) {
      running += steps[k].at[bin];
      part.taken[bin] += static_cast<Mass>(running);
    }
    for (std::size_t stretch = 0; stretch < part.crowding.size(); ++stretch) {
      part.crowding[stretch] =
          static_cast<double>(steps[k].sampled_ends[stretch]) * kCrowdingStride;
    }
  }
}

double Histogram::Part::blur(std::int64_t bin) const {
  const double bins_per_stretch = bins.count / static_cast<double>(crowding.size());
  return crowding[stretch_of(bin, bins, crowding.size())] / bins_per_stretch / 2;
}

Histogram::Peak Histogram::peak() const {
  Peak peak;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const auto top = std::ranges::max_element(parts[k].taken);
    if (*top <= peak.taken) continue;
    const Sector& sector = view->sectors[k];
    const Ticks from = (top - parts[k].taken.begin()) * parts[k].bins.width;
    const Ticks to = std::min(from + parts[k].bins.width, sector.width);
    peak = {*top, &sector, sector.from + (from + to) / 2};
  }
  return peak;
}

}  // namespace standoff
