#include "solve/fast/degenerate/street.h"

#include <algorithm>
#include <array>
#include <bit>

#include "market/sample.h"

namespace standoff {
namespace {

/// The weight on the right of a street, on it, and on its left.
struct Split {
  std::array<Mass, 3> masses{};

  [[nodiscard]] Mass on_street() const { return masses[1]; }
  [[nodiscard]] Mass lighter_side() const { return masses[1] + std::min(masses[0], masses[2]); }
};

Split split_by(const Street& street, const WeightedPoints& points) {
  Split split;
  for (std::size_t i = 0; i < points.size; ++i) {
    split.masses[1 + street.side_of(points.at(i))] += points.mass(i);
  }
  return split;
}

/// A customer with the commonest value, but for its last bits, if any value is seen twice.
template <class Value>
std::optional<Vec2> commonest(const WeightedPoints& points, Value value) {
  constexpr int kSlotBits = 11;
  struct Slot {
    std::uint32_t key = 0;
    int count = 0;
  };
  std::array<Slot, 1 << kSlotBits> slots{};
  std::optional<Vec2> found;
  int most = 1;
  for (std::size_t i = 0; i < points.size; ++i) {
    // The offset keeps round numbers away from where the bits are cut.
    const std::uint64_t bits = std::bit_cast<std::uint64_t>(value(points.at(i)) + 0.0) + 0x555;
    const std::uint64_t hash = scrambled(bits >> 12);
    const auto key = static_cast<std::uint32_t>(hash);
    Slot& slot = slots[hash >> (64 - kSlotBits)];
    if (slot.key != key && slot.count < 2) slot = {key, 0};
    if (slot.key != key || ++slot.count <= most) continue;
    most = slot.count;
    found = points.at(i);
  }
  return found;
}

}  // namespace

Street::Street(const Vec2& a, const Vec2& b)
    : is_steep_(std::abs(b.y - a.y) > std::abs(b.x - a.x)),
      first_(place_of(a) < place_of(b) ? a : b),
      second_(place_of(a) < place_of(b) ? b : a),
      step_(mpq_class(1 / (mpq_class(place_of(second_)) - place_of(first_))) *
            (vec_cast<mpq_class>(second_) - vec_cast<mpq_class>(first_))) {}

RealVec Street::point_at(const mpq_class& place) const {
  return vec_cast<Real>(vec_cast<mpq_class>(first_) + mpq_class(place - place_of(first_)) * step_);
}

mpq_class Street::crossing(const Vec2& point, const RationalVec& normal) const {
  const RationalVec offset = vec_cast<mpq_class>(point) - vec_cast<mpq_class>(first_);
  return place_of(first_) + dot(normal, offset) / dot(normal, step_);
}

Mass lighter_side(const Street& street, const Instance& instance, Work& work) {
  std::vector<Split> parts(Work::chunks(instance.points.size));
  work.each_chunk(instance.points.size,
                  [&](std::size_t chunk, std::size_t first, std::size_t count) {
                    parts[chunk] = split_by(street, instance.points.slice(first, count));
                  });
  Split whole;
  for (const Split& part : parts) {
    std::ranges::transform(whole.masses, part.masses, whole.masses.begin(), std::plus());
  }
  return whole.lighter_side();
}

std::optional<Street> find_street(const WeightedPoints& points) {
  constexpr std::size_t kSize = 1024;
  PointStore drawn;
  drawn.reserve(kSize);
  for (std::size_t k = 0; k < kSize; ++k) drawn.add(points.at(scrambled(k) % points.size), 1);
  const WeightedPoints sample = drawn.points();

  std::optional<Street> best;
  // Tuned: each side of a street must hold half, less the error of so few, and the street this
  // many.
  constexpr Mass kLeastSide = kSize * 46 / 100;
  constexpr Mass kLeastOnStreet = kSize / 128;
  Mass best_side = kLeastSide;
  int trials = 0;
  const auto consider = [&](const Vec2& a, const Vec2& b) {
    ++trials;
    const Street street(a, b);
    const Split split = split_by(street, sample);
    if (split.on_street() < kLeastOnStreet || split.lighter_side() <= best_side) return;
    best = street;
    best_side = split.lighter_side();
  };
  if (const auto level = commonest(sample, [](const Vec2& point) { return point.y; })) {
    consider({0, level->y}, {1, level->y});
  }
  if (const auto upright = commonest(sample, [](const Vec2& point) { return point.x; })) {
    consider({upright->x, 0}, {upright->x, 1});
  }
  // A tilted one takes pairs to find. This many cost a small fixed part of one pass.
  const std::size_t paired = std::min<std::size_t>(std::lround(std::sqrt(points.size)), kSize);
  constexpr std::size_t kPairsPerPivot = 8;  // Tuned, like the next.
  constexpr int kMostTrials = 8;
  for (std::size_t k = 0; k < paired / kPairsPerPivot && trials < kMostTrials; ++k) {
    const Vec2 pivot = sample.at(k);
    if (best && best->side_of(pivot) == 0) continue;
    const auto slope = [&](const Vec2& point) { return (point.y - pivot.y) / (point.x - pivot.x); };
    const std::optional<Vec2> other = commonest(sample.slice(k + 1, paired - k - 1), slope);
    if (other && *other != pivot) consider(pivot, *other);
  }
  return best;
}

}  // namespace standoff
