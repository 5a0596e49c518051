#include "reply/cancel_antipodal.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "market/select.h"

// At R = 0 an arc is a half turn, so one of its ends lies in the first half turn. Whole offsets of
// at most kLongest give pseudo-angles that are equal or 2^-50 apart, and one division rounds equal
// ones alike. So 52 bits name a direction exactly.

namespace standoff {
namespace {

constexpr double kLongest = 0x1p25;
/// Tuned: the hash table for one bucket stays in cache.
constexpr int kBucketBits = 11;
constexpr std::size_t kBuckets = 1 << kBucketBits;
constexpr Ticks kBucketWidth = kTurn / 2 / kBuckets;
/// The bits that name a direction within its bucket, and those left for other uses.
constexpr int kAngleBits = 52 - kBucketBits;
constexpr int kSpareBits = 64 - kAngleBits;

/// Offsets from a site, as whole numbers.
struct Lattice {
  Vec2 corner;
  double denominator;
  Vec2 site;

  [[nodiscard]] Vec2 offset(const Vec2& point) const {
    return denominator * (point - corner) - site;
  }
};

std::optional<Lattice> lattice_of(const Instance& instance, const RealVec& site) {
  if (!instance.on_lattice || !instance.frame.is_plain() || instance.gamma.sign() != 0)
    return std::nullopt;
  const Surd x = (site.x - instance.box.least.x).exact();
  const Surd y = (site.y - instance.box.least.y).exact();
  if (!x.is_rational() || !y.is_rational()) return std::nullopt;
  const mpz_class common = lcm(x.rational().get_den(), y.rational().get_den());
  const RationalVec whole = {x.rational() * common, y.rational() * common};
  if (common > kLongest || abs(whole.x) + abs(whole.y) > kLongest) return std::nullopt;
  const Lattice lattice = {instance.box.least, common.get_d(), {whole.x.get_d(), whole.y.get_d()}};
  const Vec2 a = lattice.offset(instance.box.least);
  const Vec2 b = lattice.offset(instance.box.greatest);
  const double longest =
      std::max(std::abs(a.x), std::abs(b.x)) + std::max(std::abs(a.y), std::abs(b.y));
  return longest <= kLongest ? std::optional(lattice) : std::nullopt;
}

/// The arc ends of the first half turn, by bucket of directions.
class Ends {
 public:
  Ends(const WeightedPoints& points, const Lattice& lattice, Work& work)
      : points_(points),
        entries_(points.size),
        starts_(Work::chunks(points.size)),
        sides_(starts_.size()) {
    work.each_chunk(points.size, [&](std::size_t chunk, std::size_t first, std::size_t count) {
      deal(points.slice(first, count), lattice, chunk);
    });
  }

  /// The weight of those whose arcs start in the first half turn, and of those whose arcs end
  /// there.
  [[nodiscard]] std::pair<Mass, Mass> sides() const {
    std::pair<Mass, Mass> sum;
    for (const auto& [starting, ending] : sides_) sum = {sum.first + starting, sum.second + ending};
    return sum;
  }

  [[nodiscard]] std::size_t size(std::size_t bucket) const {
    std::size_t count = 0;
    for (const Starts& starts : starts_) count += starts[bucket + 1] - starts[bucket];
    return count;
  }

  /// Calls visit(direction within the bucket, row, change in what is taken).
  template <class Visit>
  void each_in(std::size_t bucket, Visit visit) const {
    const WeightedPoints points = points_;
    for (std::size_t chunk = 0; chunk < starts_.size(); ++chunk) {
      const std::size_t first = chunk * Work::kChunk;
      const std::uint64_t* const last = entries_.data() + first + starts_[chunk][bucket + 1];
      const std::uint64_t* entry = entries_.data() + first + starts_[chunk][bucket];
      for (; entry < last; ++entry) {
        const std::size_t row = first + *entry / 2 % Work::kChunk;
        const Mass ends = -static_cast<Mass>(*entry % 2);
        visit(*entry >> kSpareBits, row, (points.mass(row) ^ ends) - ends);
      }
    }
  }

 private:
  /// A last bucket takes those who stand at the site.
  using Starts = std::array<std::uint32_t, kBuckets + 2>;

  /// A counting sort of one chunk, which stays in cache.
  void deal(const WeightedPoints points, const Lattice lattice, std::size_t chunk) {
    // From the high bits down: the direction, and 1 for an arc's end.
    Buffer<std::uint64_t> keys(points.size);
    Starts next{};
    Mass all = 0;
    Mass ending = 0;
    for (std::size_t i = 0; i < points.size; ++i) {
      // The arc starts at (y, -x), and ends opposite.
      const auto [x, y] = lattice.offset(points.at(i));
      const double size = std::abs(x) + std::abs(y);
      const double side = x != 0 ? x : -y;
      const bool ends = side > 0;
      const double angle = size > 0 ? 1 + std::copysign(1.0, side) * y / size : 2;
      keys[i] = static_cast<std::uint64_t>(static_cast<std::int64_t>(angle * 0x1p51)) * 2 + ends;
      all += size > 0 ? points.mass(i) : 0;
      ending += points.mass(i) & -static_cast<Mass>(ends);
    }
    sides_[chunk] = {all - ending, ending};
    for (const std::uint64_t key : keys) ++next[(key >> (kAngleBits + 1)) + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    starts_[chunk] = next;
    std::uint64_t* const out = &entries_[chunk * Work::kChunk];
    for (std::size_t i = 0; i < points.size; ++i) {
      out[next[keys[i] >> (kAngleBits + 1)]++] = keys[i] / 2 << kSpareBits | 2 * i | keys[i] % 2;
    }
  }

  WeightedPoints points_;
  /// From the high bits down: the direction within its bucket, the row within its chunk, and 1 for
  /// an arc's end.
  Buffer<std::uint64_t> entries_;
  std::vector<Starts> starts_;
  std::vector<std::pair<Mass, Mass>> sides_;
};

/// How what is taken changes from before a bucket: in all, and at least and most within it.
struct Swing {
  Mass net = 0;
  Mass least = 0;
  Mass most = 0;
};

/// Adds up the ends of one bucket after another in a hash table.
class Adder {
 public:
  Swing swing_in(const Ends& ends, std::size_t bucket, std::size_t size) {
    const std::size_t count = std::bit_ceil(2 * size + 2);
    if (slots_.size() < count) slots_.resize(count);
    used_.resize(size + 1);
    Slot* const slots = slots_.data();
    std::uint32_t* used = used_.data();
    const int shift = 64 - std::countr_zero(count);
    ends.each_in(bucket, [&](std::uint64_t direction, std::size_t, Mass step) {
      std::size_t at = direction * 0x9e3779b97f4a7c15 >> shift;
      // One test for a slot that is neither free nor this direction's, as only that is rare.
      while (std::min(slots[at].direction ^ direction, slots[at].direction ^ kFree) != 0) {
        at = (at + 1) & (count - 1);
      }
      *used = static_cast<std::uint32_t>(at);
      used += std::exchange(slots[at].direction, direction) == kFree;
      slots[at].step += step;
    });

    keys_.clear();
    steps_.clear();
    for (const std::uint32_t at : std::span(used_.data(), used)) {
      const Slot slot = std::exchange(slots[at], {});
      if (slot.step == 0) continue;
      keys_.push_back(slot.direction << kSpareBits | steps_.size());
      steps_.push_back(slot.step);
    }
    sort_keys(keys_);
    Swing swing;
    for (const std::uint64_t key : keys_) {
      swing.net += steps_[key % (1 << kSpareBits)];
      // What was taken before the bucket's very first direction does not count within it.
      if (key >> kSpareBits == 0) swing.least = swing.most = swing.net;
      swing.least = std::min(swing.least, swing.net);
      swing.most = std::max(swing.most, swing.net);
    }
    return swing;
  }

 private:
  static constexpr std::uint64_t kFree = UINT64_MAX;
  struct Slot {
    std::uint64_t direction = kFree;
    Mass step = 0;
  };
  std::vector<Slot> slots_;
  Buffer<std::uint32_t> used_;
  std::vector<std::uint64_t> keys_;
  std::vector<Mass> steps_;
};

/// Of the buckets round the whole turn that take `loss`: those beside a gap, and some between.
std::vector<std::size_t> extremes_of(const std::vector<Mass>& most, Mass loss) {
  std::vector<std::size_t> best;
  for (std::size_t k = 0; k < most.size(); ++k) {
    if (most[k] == loss) best.push_back(k);
  }
  // Tuned: the parts of a turn that count as a gap, and that each keep one. The second is a prime,
  // since a grid has no ends near directions that are simple fractions of a turn.
  constexpr std::size_t kGaps = 64;
  constexpr std::size_t kParts = 17;
  const std::size_t gap = most.size() / kGaps;
  const std::size_t part = most.size() / kParts;
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < best.size(); ++i) {
    if (i == 0 || i + 1 == best.size() || best[i] - best[i - 1] >= gap ||
        best[i + 1] - best[i] >= gap || best[i] / part != best[i - 1] / part) {
      kept.push_back(best[i]);
    }
  }
  return kept;
}

}  // namespace

std::optional<ReducedProblem> cancel_antipodal(const Instance& instance, const RealVec& site,
                                               Work& work) {
  const std::optional<Lattice> lattice = lattice_of(instance, site);
  if (!lattice) return std::nullopt;
  const Ends ends(instance.points, *lattice, work);
  work.count("customers_read", static_cast<std::int64_t>(instance.points.size));
  std::vector<std::size_t> sizes(kBuckets);
  for (std::size_t bucket = 0; bucket < kBuckets; ++bucket) sizes[bucket] = ends.size(bucket);
  if (std::ranges::max(sizes) >> kSpareBits != 0) return std::nullopt;

  std::vector<Swing> swings(kBuckets);
  const std::size_t tasks = 4 * work.threads();
  work.parallel(tasks, [&](std::size_t task) {
    Adder adder;
    for (std::size_t k = kBuckets * task / tasks; k < kBuckets * (task + 1) / tasks; ++k) {
      swings[k] = adder.swing_in(ends, k, sizes[k]);
    }
  });
  work.check();

  // Opposite directions share out all who are not at the site.
  const auto [starting, ending] = ends.sides();
  std::vector<Mass> before(2 * kBuckets);
  std::vector<Mass> most(2 * kBuckets);
  Mass taken = ending;
  for (std::size_t k = 0; k < kBuckets; taken += swings[k++].net) {
    before[k] = taken;
    most[k] = taken + swings[k].most;
    before[kBuckets + k] = starting + ending - taken;
    most[kBuckets + k] = before[kBuckets + k] - swings[k].least;
  }

  ReducedProblem reduced(instance);
  reduced.sectors.clear();
  reduced.centre = ApproxSite(instance, site);
  reduced.reach = 0;
  reduced.min_valid_loss = std::ranges::max(most);
  const std::vector<std::size_t> kept = extremes_of(most, reduced.min_valid_loss);
  std::size_t size = 0;
  for (const std::size_t k : kept) size += sizes[k % kBuckets];
  // The sectors point into the store, which therefore must not grow.
  reduced.store.reserve(size);
  for (const std::size_t k : kept) {
    const std::size_t first = reduced.store.size();
    Mass base = before[k];
    ends.each_in(k % kBuckets, [&](std::uint64_t, std::size_t row, Mass step) {
      reduced.store.add(instance.points.at(row), instance.points.mass(row));
      base += std::min<Mass>(k < kBuckets ? step : -step, 0);
    });
    reduced.sectors.push_back({static_cast<Ticks>(k) * kBucketWidth, kBucketWidth, base,
                               reduced.store.points().slice(first, reduced.store.size() - first)});
  }
  work.count("tallies");
  return reduced;
}

}  // namespace standoff
