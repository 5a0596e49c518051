#include "reply/fold.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <utility>

namespace standoff {
namespace {

/// Consecutive kept bins of one sector: a sector of the fold. In a whole turn it may wrap.
struct Run {
  std::int32_t first;
  std::int32_t length;
};

/// Which bins of one sector are kept.
class KeptBins {
 public:
  /// Gaps of up to `bridge` bins are kept too: a customer whose arc end can cross one would
  /// otherwise be listed on both sides.
  KeptBins(const Histogram::Part& part, bool is_whole, Mass floor, std::int32_t bridge)
      : count_(part.bins.count), before_(count_ + 1) {
    for (std::int32_t bin = 0; bin < count_; ++bin) {
      if (part.taken[bin] < floor) continue;
      if (runs_.empty() || bin - runs_.back().first - runs_.back().length > bridge) {
        runs_.push_back({bin, 0});
      }
      runs_.back().length = bin + 1 - runs_.back().first;
    }
    if (is_whole && !runs_.empty()) join_across_zero(bridge);

    std::vector<std::int32_t> run_of_bin(count_, -1);
    for (std::size_t k = 0; k < runs_.size(); ++k) {
      for (std::int32_t i = 0; i < runs_[k].length; ++i) {
        const std::int32_t bin = runs_[k].first + i;
        run_of_bin[bin < count_ ? bin : bin - count_] = static_cast<std::int32_t>(k);
      }
    }
    for (std::int32_t bin = 0; bin < count_; ++bin) {
      if (run_of_bin[bin] >= 0) kept_.push_back({bin, run_of_bin[bin]});
      before_[bin + 1] = static_cast<std::int32_t>(kept_.size());
    }
  }

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] bool keeps_all() const { return before_[count_] == count_; }

  /// The number of kept bins in a range from `arc_bins`.
  [[nodiscard]] std::int32_t among(std::int32_t first, std::int32_t last) const {
    return before_[last] - before_[first] + (before_[count_] & -static_cast<int>(first > last));
  }

  /// Appends each run that meets such a range, unless it is listed already.
  void list_runs(std::int32_t first, std::int32_t last, std::vector<std::int32_t>& listed) const {
    if (first > last) {
      list_runs(first, count_, listed);
      first = 0;
    }
    const auto known = static_cast<std::ptrdiff_t>(listed.size());
    for (std::int32_t rank = before_[first]; rank < before_[last];) {
      const auto [bin, run] = kept_[rank];
      // Only the run that wraps can come up twice within one range, and then it came first.
      const auto end = listed.begin() + std::min(known + 1, std::ssize(listed));
      if (std::find(listed.begin(), end, run) == end) listed.push_back(run);
      const std::int32_t run_end = runs_[run].first + runs_[run].length;
      rank += (bin < runs_[run].first ? run_end - count_ : run_end) - bin;
    }
  }

 private:
  struct Kept {
    std::int32_t bin;
    std::int32_t run;
  };

  void join_across_zero(std::int32_t bridge) {
    Run& back = runs_.back();
    const Run front = runs_.front();
    if (front.first + count_ - back.first - back.length > bridge) return;
    if (runs_.size() == 1) {
      back = {0, count_};
      return;
    }
    back.length = front.first + front.length + count_ - back.first;
    runs_.erase(runs_.begin());
  }

  std::int32_t count_;
  std::vector<Run> runs_;
  std::vector<std::int32_t> before_;
  std::vector<Kept> kept_;
};

/// A customer who may change sides within a run.
struct Undecided {
  double x;
  double y;
  Mass mass;
  std::int32_t run;
  /// The upper histogram counts it in the run's first bin.
  bool counted;
};

/// The bins that a block's customers possibly and surely cover.
struct Covers {
  std::array<std::int32_t, kArcBlock> outer_first;
  std::array<std::int32_t, kArcBlock> outer_last;
  std::array<std::int32_t, kArcBlock> inner_first;
  std::array<std::int32_t, kArcBlock> inner_last;

  Covers(const Crowd& block, const Histogram& upper, const Bins& bins) {
    arc_bins(block, upper.aim, upper.reach, Cover::kPossibly, bins, outer_first.data(),
             outer_last.data());
    arc_bins(block, upper.aim, upper.reach, Cover::kSurely, bins, inner_first.data(),
             inner_last.data());
  }

  [[nodiscard]] bool possibly_covers(std::size_t i, std::int32_t bin) const {
    const bool from_first = bin >= outer_first[i];
    const bool before_last = bin < outer_last[i];
    return outer_first[i] > outer_last[i] ? from_first || before_last : from_first && before_last;
  }
};

/// Lists the runs that meet a bin which customer `i` covers possibly but not surely.
void list_doubtful_runs(const Covers& covers, std::size_t i, const Bins& bins, const KeptBins& kept,
                        std::vector<std::int32_t>& runs) {
  const std::int32_t first = covers.outer_first[i];
  const std::int32_t last = covers.outer_last[i];
  const std::int32_t inner_first = covers.inner_first[i];
  const std::int32_t inner_last = covers.inner_last[i];
  runs.clear();
  if (inner_first == inner_last || inner_first - inner_last == bins.count) {
    kept.list_runs(first, last, runs);
  } else if (last - first == bins.count) {
    kept.list_runs(inner_last, inner_first, runs);
  } else {
    kept.list_runs(first, inner_first, runs);
    kept.list_runs(inner_last, last, runs);
  }
}

Buffer<Undecided> undecided_in(const Crowd& crowd, const Histogram& upper, const Bins& bins,
                               const KeptBins& kept) {
  Buffer<Undecided> undecided;
  if (kept.runs().empty()) return undecided;
  std::vector<std::int32_t> runs;
  std::array<std::uint16_t, kArcBlock> doubtful;
  for (std::size_t row = 0; row < crowd.size; row += kArcBlock) {
    const Crowd block = crowd.slice(row, std::min(kArcBlock, crowd.size - row));
    const Covers covers(block, upper, bins);
    std::size_t count = 0;
    for (std::size_t i = 0; i < block.size; ++i) {
      doubtful[count] = static_cast<std::uint16_t>(i);
      count += static_cast<std::size_t>(kept.among(covers.outer_first[i], covers.outer_last[i]) !=
                                        kept.among(covers.inner_first[i], covers.inner_last[i]));
    }
    for (const std::size_t i : std::span(doubtful).first(count)) {
      if (block.mass(i) == 0) continue;
      list_doubtful_runs(covers, i, bins, kept, runs);
      for (const std::int32_t run : runs) {
        undecided.push_back({block.x[i], block.y[i], block.mass(i), run,
                             covers.possibly_covers(i, kept.runs()[run].first)});
      }
    }
  }
  return undecided;
}

/// Every `stride`-th customer or so. The offsets vary, so as not to follow a grid's columns.
CrowdStore thinned(const Crowd& crowd, std::size_t stride) {
  CrowdStore sample;
  for (std::size_t row = 0, k = 1; row < crowd.size; row += stride, ++k) {
    const std::size_t i = row + (k * 0x9e3779b97f4a7c15 >> 32) % stride;
    if (i < crowd.size) sample.add(crowd.at(i), crowd.mass(i));
  }
  return sample;
}

/// About the number of bins that a typical arc end can move through.
std::int32_t typical_swing(const Crowd& sample, const Histogram& upper, const Bins& bins) {
  const Crowd block = sample.slice(0, std::min(kArcBlock, sample.size));
  const Covers covers(block, upper, bins);
  const auto length = [&](std::int32_t first, std::int32_t last) {
    return last - first + (first > last ? bins.count : 0);
  };
  std::vector<std::int32_t> swings = {0};
  for (std::size_t i = 0; i < block.size; ++i) {
    swings.push_back(length(covers.outer_first[i], covers.outer_last[i]) -
                     length(covers.inner_first[i], covers.inner_last[i]));
  }
  const auto middle = swings.begin() + std::ssize(swings) / 2;
  std::ranges::nth_element(swings, middle);
  return *middle / 2;
}

/// Empty if the fold would be too large.
std::optional<std::vector<KeptBins>> choose_bins(const Histogram& upper, Mass floor,
                                                 double most_kept) {
  constexpr std::size_t kSampleSize = 512;
  const View& view = *upper.view;
  const std::size_t stride = std::max<std::size_t>(8, view.size() / kSampleSize);
  std::vector<KeptBins> kept;
  std::size_t sampled = 0;
  for (std::size_t k = 0; k < view.sectors.size(); ++k) {
    const Sector& sector = view.sectors[k];
    const Bins& bins = upper.parts[k].bins;
    const CrowdStore sample = thinned(sector.crowd, stride);
    kept.emplace_back(upper.parts[k], sector.is_whole(), floor,
                      typical_swing(sample.crowd(), upper, bins));
    if (sector.is_whole() && kept.back().keeps_all()) return std::nullopt;
    sampled += undecided_in(sample.crowd(), upper, bins, kept.back()).size();
  }
  if (static_cast<double>(sampled * stride) > most_kept * static_cast<double>(view.size())) {
    return std::nullopt;
  }
  return kept;
}

}  // namespace

std::optional<View> fold(const Histogram& upper, Mass floor, double most_kept, Work& work) {
  const View& view = *upper.view;
  floor = std::max(floor, view.floor);
  const std::optional<std::vector<KeptBins>> kept = choose_bins(upper, floor, most_kept);
  if (!kept) return std::nullopt;

  View folded(*view.game);
  folded.sectors.clear();
  folded.centre = upper.aim;
  folded.reach = upper.reach;
  folded.floor = floor;
  std::vector<std::size_t> first_child;
  for (std::size_t k = 0; k < view.sectors.size(); ++k) {
    const Sector& parent = view.sectors[k];
    const Histogram::Part& part = upper.parts[k];
    first_child.push_back(folded.sectors.size());
    for (const Run& run : (*kept)[k].runs()) {
      const Ticks offset = run.first * part.bins.width;
      const Ticks room = parent.is_whole() ? kTurn : parent.width - offset;
      folded.sectors.push_back({wrapped(parent.from + offset),
                                std::min(run.length * part.bins.width, room),
                                part.taken[run.first],
                                {}});
    }
  }

  const std::vector<Slab> slabs = slabs_of(view, 256);
  std::vector<Buffer<Undecided>> found(slabs.size());
  run_over(view, slabs.size(), work, [&](std::size_t k) {
    const std::size_t sector = slabs[k].sector;
    found[k] = undecided_in(slabs[k].crowd, upper, upper.parts[sector].bins, (*kept)[sector]);
  });

  // A counting sort by sector. A run's base is its first bin less those who are listed after all:
  // anyone else who touches the run covers all of it.
  std::vector<std::size_t> next(folded.sectors.size() + 1);
  for (std::size_t k = 0; k < slabs.size(); ++k) {
    for (const Undecided& one : found[k]) ++next[first_child[slabs[k].sector] + one.run + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  CrowdStore& store = folded.store;
  store.x.resize(next.back());
  store.y.resize(next.back());
  store.w.resize(next.back());
  for (std::size_t child = 0; child < folded.sectors.size(); ++child) {
    folded.sectors[child].crowd = store.crowd().slice(next[child], next[child + 1] - next[child]);
  }
  for (std::size_t k = 0; k < slabs.size(); ++k) {
    for (const Undecided& one : std::exchange(found[k], {})) {
      const std::size_t child = first_child[slabs[k].sector] + one.run;
      const std::size_t row = next[child]++;
      store.x[row] = one.x;
      store.y[row] = one.y;
      store.w[row] = one.mass;
      folded.sectors[child].base -= one.counted ? one.mass : 0;
    }
  }
  work.count("folds");
  return folded;
}

}  // namespace standoff
