#include "reply/histogram.h"

#include <algorithm>
#include <bit>

#include "reply/bin_pass.h"

namespace standoff {
namespace {

/// Tuned: fewer customers than this do not repay a task of their own.
constexpr std::size_t kLeastBatch = 1 << 13;

/// The change in weight at the start of each bin.
std::vector<std::uint64_t> steps_of(const WeightedPoints& points, const ApproxSite& approx,
                                    double reach, Certainty certainty, const Bins& bins) {
  std::vector<std::uint64_t> steps(bins.count + 1);
  for (std::size_t row = 0; row < points.size; row += kArcBlock) {
    const WeightedPoints block = points.slice(row, std::min(kArcBlock, points.size - row));
    add_steps(block, BinRanges(block, approx, reach, certainty, bins), steps.data());
  }
  return steps;
}

}  // namespace

Bins bins_for(const Sector& sector, const Frame& frame) {
  // Tuned: fine enough that few arc ends share a bin, and few enough to stay in cache. Only a
  // large sector repays twice as many.
  constexpr std::size_t kCustomersPerBin = 8;
  constexpr std::size_t kLeastBins = 16;
  constexpr std::size_t kMostBins = 1 << 16;
  constexpr std::size_t kLargeSector = 4'000'000;
  const std::size_t size = sector.points.size;
  const std::size_t most = size > kLargeSector ? 2 * kMostBins : kMostBins;
  const auto wanted = static_cast<Ticks>(std::clamp(size / kCustomersPerBin, kLeastBins, most));
  const auto width = static_cast<Ticks>(std::bit_ceil(static_cast<std::uint64_t>(
      std::max<Ticks>(2 + 4 * blur_of(frame), (sector.width + wanted - 1) / wanted))));
  return {sector.from, width, static_cast<std::int32_t>((sector.width + width - 1) / width)};
}

std::vector<Batch> batches_of(const ReducedProblem& problem, std::size_t most) {
  std::vector<Batch> batches;
  for (std::size_t sector = 0; sector < problem.sectors.size(); ++sector) {
    const WeightedPoints& points = problem.sectors[sector].points;
    const std::size_t count = std::clamp<std::size_t>(points.size / kLeastBatch, 1, most);
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t first = points.size * k / count;
      batches.push_back({sector, points.slice(first, points.size * (k + 1) / count - first)});
    }
  }
  return batches;
}

void run_tasks(std::size_t rows, std::size_t tasks, Work& work,
               const std::function<void(std::size_t)>& body) {
  if (rows >= 2 * kLeastBatch) return work.parallel(tasks, body);
  for (std::size_t task = 0; task < tasks; ++task) body(task);
}

void run_over(std::span<const Batch> batches, Work& work,
              const std::function<void(std::size_t)>& body) {
  std::size_t rows = 0;
  for (const Batch& batch : batches) rows += batch.points.size;
  run_tasks(rows, batches.size(), work, body);
  work.count("customers_read", static_cast<std::int64_t>(rows));
  work.check();
}

Histogram::Histogram(const ReducedProblem& source, const ApproxSite& site, double radius,
                     Certainty certainty, Work& work)
    : problem(&source), approx(site), reach(radius) {
  for (const Sector& sector : source.sectors) {
    const Bins bins = bins_for(sector, site.frame);
    parts.push_back({bins, std::vector<Mass>(bins.count, sector.base)});
  }
  const std::vector<Batch> batches = batches_of(source, work.threads());
  std::vector<std::vector<std::uint64_t>> steps(batches.size());
  run_over(batches, work, [&](std::size_t k) {
    steps[k] = steps_of(batches[k].points, approx, reach, certainty, parts[batches[k].sector].bins);
  });
  for (std::size_t k = 0; k < batches.size(); ++k) {
    std::vector<Mass>& taken = parts[batches[k].sector].taken;
    std::uint64_t running = 0;
    for (std::size_t bin = 0; bin < taken.size(); ++bin) {
      running += steps[k][bin];
      taken[bin] += static_cast<Mass>(running);
    }
  }
}

Histogram::Peak Histogram::peak() const {
  Peak peak;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const auto top = std::ranges::max_element(parts[k].taken);
    if (*top <= peak.taken) continue;
    const Sector& sector = problem->sectors[k];
    const Ticks from = (top - parts[k].taken.begin()) * parts[k].bins.width;
    const Ticks to = std::min(from + parts[k].bins.width, sector.width);
    peak = {*top, &sector, sector.from + (from + to) / 2};
  }
  return peak;
}

}  // namespace standoff
