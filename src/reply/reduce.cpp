#include "reply/reduce.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <utility>

#include "market/sample.h"
#include "reply/bin_pass.h"

namespace standoff {
namespace {

/// Consecutive kept bins of one sector: a sector of the reduction. In a whole turn it may wrap.
struct Run {
  std::int32_t first;
  std::int32_t length;
};

/// Which bins of one sector are kept.
class KeptBins {
 public:
  /// Gaps that a typical arc end can `swing` across are kept too: its customer would otherwise be
  /// listed on both sides.
  KeptBins(const Histogram::Part& part, bool is_whole, Mass min_valid_loss, std::int32_t swing)
      : count_(part.bins.count), marks_(count_, 3 * swing + 2) {
    for (std::int32_t bin = 0; bin < count_; ++bin) {
      if (part.taken[bin] < min_valid_loss) continue;
      if (pieces_.empty() || bin - pieces_.back().last > swing) {
        pieces_.push_back({bin, bin, static_cast<std::int32_t>(pieces_.size())});
      }
      pieces_.back().last = bin + 1;
    }
    const bool joins = is_whole && !pieces_.empty() &&
                       pieces_.front().first + count_ - pieces_.back().last <= swing;
    if (joins) {
      pieces_.front().first = 0;
      pieces_.back().last = count_;
    }
    next_piece_.reserve(count_ + 1);
    for (const Piece& piece : pieces_) {
      runs_.push_back({piece.first, piece.last - piece.first});
      marks_.mark(piece.first, piece.last);
      next_piece_.resize(piece.last, piece.run);
    }
    next_piece_.resize(count_ + 1, static_cast<std::int32_t>(pieces_.size()));
    if (joins && pieces_.size() > 1) {
      runs_.front() = {runs_.back().first, runs_.back().length + runs_.front().length};
      runs_.pop_back();
      pieces_.back().run = 0;
    }
    pieces_.push_back({count_, count_, 0});
  }

  [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
  [[nodiscard]] bool keeps_all() const { return !runs_.empty() && runs_[0].length == count_; }
  [[nodiscard]] const Marks& marks() const { return marks_; }

  /// Visits each run that meets a range from `arc_bins`, perhaps twice.
  template <class Visit>
  void each_run_in(std::int32_t first, std::int32_t last, Visit visit) const {
    if (first > last) {
      for (std::size_t k = next_piece_[first]; k + 1 < pieces_.size(); ++k) visit(pieces_[k].run);
      first = 0;
    }
    if (first == last) return;
    for (std::size_t k = next_piece_[first]; pieces_[k].first < last; ++k) visit(pieces_[k].run);
  }

 private:
  /// A run, or one of the two halves of the run that wraps.
  struct Piece {
    std::int32_t first;
    std::int32_t last;
    std::int32_t run;
  };

  std::int32_t count_;
  Marks marks_;
  std::vector<Run> runs_;
  /// In order, closed by an empty one.
  std::vector<Piece> pieces_;
  /// For each bin, the first piece that ends beyond it.
  std::vector<std::int32_t> next_piece_;
};

/// A customer who may change sides within a run.
struct Undecided {
  double x;
  double y;
  Mass mass;
  std::int32_t run;
};

struct Finds {
  struct Count {
    std::size_t rows = 0;
    /// The weight of those whom the upper histogram counts in the run's first bin.
    Mass counted = 0;
    std::size_t last_listed = SIZE_MAX;
  };
  Buffer<Undecided> undecided;
  /// One for each run.
  std::vector<Count> counts;
  /// Those of the upper histogram, where it is not known beforehand.
  std::vector<std::uint64_t> steps;
};

/// The bins that a block's customers possibly and surely cover.
struct Covers {
  BinRanges outer;
  BinRanges inner;

  Covers(const WeightedPoints& block, const Histogram& upper, const Bins& bins)
      : outer(block, upper.approx, upper.reach, Certainty::kPossibly, bins),
        inner(block, upper.approx, upper.reach, Certainty::kSurely, bins) {}

  [[nodiscard]] bool possibly_covers(std::size_t i, std::int32_t bin) const {
    // Counting from the range's start, modulo 2^32, serves for a range that wraps too.
    return static_cast<std::uint32_t>(bin - outer.first[i]) <
           static_cast<std::uint32_t>(outer.last[i] - outer.first[i]);
  }
};

/// Visits the runs that meet a bin which customer `i` covers possibly but not surely.
template <class Visit>
void each_undecided_run(const Covers& covers, std::size_t i, const Bins& bins, const KeptBins& kept,
                        Visit visit) {
  const std::int32_t first = covers.outer.first[i];
  const std::int32_t last = covers.outer.last[i];
  const std::int32_t inner_first = covers.inner.first[i];
  const std::int32_t inner_last = covers.inner.last[i];
  if (inner_first == inner_last || inner_first - inner_last == bins.count) {
    kept.each_run_in(first, last, visit);
  } else if (last - first == bins.count) {
    kept.each_run_in(inner_last, inner_first, visit);
  } else {
    kept.each_run_in(first, inner_first, visit);
    kept.each_run_in(inner_last, last, visit);
  }
}

/// `part` is about how many there will be, as a part of all.
Finds undecided_in(const WeightedPoints& points, const Histogram& upper, const Bins& bins,
                   const KeptBins& kept, double part, bool adds_steps = false) {
  Finds finds;
  if (kept.runs().empty()) return finds;
  finds.steps.resize(adds_steps ? bins.count + 1 : 0);
  constexpr double kHeadroom = 1.5;  // Tuned: it seldom has to grow after this.
  finds.undecided.reserve(
      static_cast<std::size_t>(kHeadroom * part * static_cast<double>(points.size)) + 1);
  finds.counts.resize(kept.runs().size());
  std::array<std::int32_t, kArcBlock> undecided;
  for (std::size_t row = 0; row < points.size; row += kArcBlock) {
    const WeightedPoints block = points.slice(row, std::min(kArcBlock, points.size - row));
    const Covers covers(block, upper, bins);
    if (adds_steps) add_steps(block, covers.outer, finds.steps.data());
    const std::size_t count =
        rows_near_marks(covers.outer, covers.inner, block.size, kept.marks(), undecided.data());
    for (const std::size_t i : std::span(undecided).first(count)) {
      each_undecided_run(covers, i, bins, kept, [&](std::int32_t run) {
        Finds::Count& listed = finds.counts[run];
        const Mass mass = block.mass(i);
        if (mass == 0 || std::exchange(listed.last_listed, row + i) == row + i) return;
        ++listed.rows;
        listed.counted +=
            mass & -static_cast<Mass>(covers.possibly_covers(i, kept.runs()[run].first));
        finds.undecided.push_back({block.x[i], block.y[i], mass, run});
      });
    }
  }
  return finds;
}

/// About the number of bins that a typical arc end can move through.
std::int32_t typical_swing(const WeightedPoints& sample, const Histogram& upper, const Bins& bins) {
  const WeightedPoints block = sample.slice(0, std::min(kArcBlock, sample.size));
  const Covers covers(block, upper, bins);
  const auto length = [&](std::int32_t first, std::int32_t last) {
    return last - first + (first > last ? bins.count : 0);
  };
  std::vector<std::int32_t> swings = {0};
  for (std::size_t i = 0; i < block.size; ++i) {
    swings.push_back(length(covers.outer.first[i], covers.outer.last[i]) -
                     length(covers.inner.first[i], covers.inner.last[i]));
  }
  const auto middle = swings.begin() + std::ssize(swings) / 2;
  std::ranges::nth_element(swings, middle);
  return *middle / 2;
}

struct Plan {
  /// One for each sector.
  std::vector<KeptBins> kept;
  /// About the reduction's size beside the problem's. Infinite if no direction can be left out.
  double part = INFINITY;
};

Plan plan_reduction(const Histogram& upper, Mass min_valid_loss) {
  // Tuned: enough to tell the size to about a fifth.
  constexpr std::size_t kSampleSize = 512;
  constexpr std::size_t kLeastStride = 8;
  const ReducedProblem& problem = *upper.problem;
  const std::size_t stride = std::max(kLeastStride, problem.size() / kSampleSize);
  Plan plan;
  std::size_t sampled = 0;
  for (std::size_t k = 0; k < problem.sectors.size(); ++k) {
    const Sector& sector = problem.sectors[k];
    const Histogram::Part& part = upper.parts[k];
    const bool matters = std::ranges::max(part.taken) >= min_valid_loss;
    const PointStore sample = matters ? thinned(sector.points, stride) : PointStore();
    plan.kept.emplace_back(part, sector.is_whole(), min_valid_loss,
                           typical_swing(sample.points(), upper, part.bins));
    if (sector.is_whole() && plan.kept.back().keeps_all()) return plan;
    sampled +=
        undecided_in(sample.points(), upper, part.bins, plan.kept.back(), 1).undecided.size();
  }
  plan.part = static_cast<double>(sampled * stride) / static_cast<double>(problem.size() + 1);
  return plan;
}

/// A counting sort of each batch's finds into the reduction's sectors. A sector's base is its first
/// bin less those who are listed after all: anyone else who touches it covers all of it.
void gather(std::vector<Finds>& finds, const std::vector<std::size_t>& first_child_of_batch,
            ReducedProblem& reduced, Work& work) {
  std::vector<std::size_t> starts(reduced.sectors.size() + 1);
  for (std::size_t k = 0; k < finds.size(); ++k) {
    for (std::size_t run = 0; run < finds[k].counts.size(); ++run) {
      Finds::Count& listed = finds[k].counts[run];
      const std::size_t child = first_child_of_batch[k] + run;
      reduced.sectors[child].base -= listed.counted;
      // From here on, where the batch's rows start within the sector.
      listed.rows = std::exchange(starts[child + 1], starts[child + 1] + listed.rows);
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  PointStore& store = reduced.store;
  store.x.resize(starts.back());
  store.y.resize(starts.back());
  store.w.resize(starts.back());
  for (std::size_t child = 0; child < reduced.sectors.size(); ++child) {
    reduced.sectors[child].points =
        store.points().slice(starts[child], starts[child + 1] - starts[child]);
  }
  run_tasks(store.size(), finds.size(), work, [&](std::size_t k) {
    for (const Undecided& one : std::exchange(finds[k].undecided, {})) {
      const std::size_t row =
          starts[first_child_of_batch[k] + one.run] + finds[k].counts[one.run].rows++;
      store.x[row] = one.x;
      store.y[row] = one.y;
      store.w[row] = one.mass;
    }
  });
}

/// If `is_upper`, the histogram gives the sectors' bases. Otherwise the pass adds them up.
std::optional<ReducedProblem> keep_bins(const Histogram& upper, bool is_upper, Mass min_valid_loss,
                                        double most_kept, Work& work) {
  const ReducedProblem& problem = *upper.problem;

  const Plan plan = plan_reduction(upper, min_valid_loss);
  if (!(plan.part <= most_kept)) return std::nullopt;

  ReducedProblem reduced(*problem.instance);
  reduced.sectors.clear();
  reduced.centre = upper.approx;
  reduced.reach = upper.reach;
  reduced.min_valid_loss = min_valid_loss;
  std::vector<std::size_t> first_child;
  for (std::size_t k = 0; k < problem.sectors.size(); ++k) {
    const Sector& parent = problem.sectors[k];
    const Histogram::Part& part = upper.parts[k];
    first_child.push_back(reduced.sectors.size());
    for (const Run& run : plan.kept[k].runs()) {
      const Ticks offset = run.first * part.bins.width;
      const Ticks room = parent.is_whole() ? kTurn : parent.width - offset;
      reduced.sectors.push_back({wrapped(parent.from + offset),
                                 std::min(run.length * part.bins.width, room),
                                 is_upper ? part.taken[run.first] : parent.base,
                                 {}});
    }
  }

  // Tuned: each batch's finds are freed once they are gathered, so short ones save memory.
  constexpr std::size_t kBatch = 1 << 20;
  std::vector<Batch> batches =
      batches_of(problem, std::max(2 * work.threads(), problem.size() / kBatch));
  std::erase_if(batches,
                [&](const Batch& batch) { return plan.kept[batch.sector].runs().empty(); });
  std::vector<Finds> found(batches.size());
  std::vector<std::size_t> first_child_of_batch(batches.size());
  run_over(batches, work, [&](std::size_t k) {
    const std::size_t sector = batches[k].sector;
    first_child_of_batch[k] = first_child[sector];
    found[k] = undecided_in(batches[k].points, upper, upper.parts[sector].bins, plan.kept[sector],
                            plan.part, !is_upper);
  });
  for (std::size_t k = 0; k < batches.size() && !is_upper; ++k) {
    std::vector<std::uint64_t>& steps = found[k].steps;
    std::partial_sum(steps.begin(), steps.end(), steps.begin());
    std::size_t child = first_child_of_batch[k];
    for (const Run& run : plan.kept[batches[k].sector].runs()) {
      reduced.sectors[child++].base += static_cast<Mass>(steps[run.first]);
    }
  }
  gather(found, first_child_of_batch, reduced, work);
  work.count("folds");
  return reduced;
}

}  // namespace

double part_kept(const Histogram& upper, Mass min_valid_loss) {
  return plan_reduction(upper, std::max(min_valid_loss, upper.problem->min_valid_loss)).part;
}

std::optional<ReducedProblem> reduce(const Histogram& upper, Mass min_valid_loss, double most_kept,
                                     Work& work) {
  return keep_bins(upper, true, std::max(min_valid_loss, upper.problem->min_valid_loss), most_kept,
                   work);
}

std::optional<ReducedProblem> relax(const Histogram& wanted, double most_kept, Work& work) {
  std::optional<ReducedProblem> relaxed = keep_bins(wanted, false, 1, most_kept, work);
  if (relaxed) relaxed->min_valid_loss = 0;
  return relaxed;
}

}  // namespace standoff
