#include "chain/near_outlet.h"

#include <numeric>

#include "exact/predicates.h"

namespace standoff::chain {
namespace {

/// Next to the hub each disc is a half-plane, so this is a branch and bound over directions.
class NearOutletSearch {
 public:
  NearOutletSearch(const Anchor& hub, const Fences& fences, Hunt& hunt)
      : hub_(hub), fences_(fences), hunt_(hunt) {}

  void run(Mass base, std::span<Disc> discs) {
    visit<4>({{{{1, 0}, {0, 1}}, {{0, 1}, {-1, 0}}, {{-1, 0}, {0, -1}}, {{0, -1}, {1, 0}}}}, base,
             discs, 0);
  }

 private:
  /// Tuned: with this few undecided discs, the exact sweep costs less than another halving.
  static constexpr std::size_t kFewDiscs = 2;
  /// Needed for correctness: a sector's ends stay exact doubles for up to 52 halvings.
  static constexpr int kMostHalvings = 44;
  /// Needed for correctness. No coordinate of a direction exceeds 1, so the offset, the products
  /// and their sum each round by u = 2^-53 of |x| + |y| at most. That is 3u, and this is 8u.
  static constexpr double kDotRounding = 0x1p-50;

  /// The directions between two points on one side of the square |x| + |y| = 1.
  struct Sector {
    Vec2 first;
    Vec2 last;
    Cover cover{};
  };

  /// Whether the disc surely holds all of the sector, and whether it may hold some.
  [[nodiscard]] std::pair<bool, bool> relation(const Disc& disc, const Sector& sector) const {
    const Vec2 offset = disc.centre - hub_.approx;
    const double error_bound = kDotRounding * taxicab(offset) + hub_.error + Ball::kUnderflow;
    const double first = dot(offset, sector.first);
    const double last = dot(offset, sector.last);
    return {std::min(first, last) > error_bound, std::max(first, last) >= -error_bound};
  }

  template <std::size_t kCount>
  void visit(std::array<Sector, kCount> sectors, Mass base, std::span<Disc> discs, int depth) {
    for (const Disc& disc : discs) {
      for (Sector& sector : sectors) {
        const auto [sure, possible] = relation(disc, sector);
        sector.cover.sure += disc.mass & -Mass{sure};
        sector.cover.possible += disc.mass & -Mass{possible};
      }
    }
    std::ranges::stable_sort(sectors, std::greater(),
                             [](const Sector& sector) { return sector.cover.possible; });
    for (const Sector& sector : sectors) {
      if (!hunt_.wants(base + sector.cover.possible)) return;
      const auto settled = std::partition(discs.begin(), discs.end(), [&](const Disc& disc) {
        const auto [sure, possible] = relation(disc, sector);
        return possible && !sure;
      });
      descend(sector, base + sector.cover.sure, discs.first(settled - discs.begin()), depth);
    }
  }

  void descend(const Sector& sector, Mass base, std::span<Disc> discs, int depth) {
    if (discs.size() > kFewDiscs && depth < kMostHalvings) {
      const Vec2 middle = 0.5 * (sector.first + sector.last);
      return visit<2>({{{sector.first, middle}, {middle, sector.last}}}, base, discs, depth + 1);
    }
    const RealVec spoke = vec_cast<Real>(sector.first);
    sweep(
        {Track::Kind::kNextToOrigin, hub_.exact, spoke, vec_cast<Real>(sector.last) - spoke, 0, 1},
        {base, discs, fences_}, hunt_);
  }

  const Anchor& hub_;
  const Fences& fences_;
  Hunt& hunt_;
};

}  // namespace

void search_near_outlet(const Anchor& hub, Mass base, std::span<Disc> through, Hunt& hunt) {
  if (!hunt.limits.allows(hub)) return;
  if (const auto fences = hunt.limits.narrow(hunt.limits.fences(), Window(hub))) {
    NearOutletSearch(hub, *fences, hunt).run(base, through);
  }
}

void search_near_outlets(Hunt& hunt) {
  const Outlets& outlets = hunt.discs.outlets();
  std::vector<Mass> masses(outlets.size());
  std::vector<std::vector<std::uint32_t>> rows(outlets.size());
  const DiscList& discs = hunt.discs.all();
  for (std::size_t row = 0; row < discs.size(); ++row) {
    const Disc disc = discs[row];
    if (disc.is_closed()) continue;  // It holds no outlet.
    for (const std::uint32_t outlet : hunt.discs.outlets_on(disc)) {
      masses[outlet] += disc.mass;
      rows[outlet].push_back(row);
    }
  }
  OutletSet order(outlets.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t k) { return masses[k]; });
  Buffer<Disc> through;
  for (const std::uint32_t outlet : order) {
    if (masses[outlet] == 0 || !hunt.wants(masses[outlet])) return;
    hunt.work.check();
    through.resize(rows[outlet].size());
    std::ranges::transform(rows[outlet], through.begin(), [&](std::size_t i) { return discs[i]; });
    search_near_outlet(outlets[outlet], 0, through, hunt);
  }
}

}  // namespace standoff::chain
