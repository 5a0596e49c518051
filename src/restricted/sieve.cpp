#include "restricted/sieve.h"

#include <algorithm>

#include "exact/predicates.h"
#include "market/sample.h"
#include "solve/cutting/outline.h"

namespace standoff {

Sieve::Sieve(const Market& market, std::span<const Stretch> stretches, const Game& game,
             const Vec2& origin)
    : origin_(origin), gamma_(game.gamma.to_double()) {
  const RoughPlane rough(market);
  const double common = taxicab(origin) + 4 * gamma_;
  left_.reserve(stretches.size());
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    const Vec2 from = rough(stretches[k].from);
    const Vec2 to = rough(stretches[k].to);
    const double doubt = 0x1p-46 * (taxicab(from) + taxicab(to) + common) + Ball::kSmall;
    left_.push_back({from - origin, to - from, 0, 1, doubt, k});
  }
}

bool Sieve::Rest::clip(const Vec2& normal, double bound) {
  const double shortfall = bound - doubt - dot(normal, start);
  const double rate = dot(normal, step);
  const bool cuts_low = low * rate < shortfall;
  const bool cuts_high = high * rate < shortfall;
  if (cuts_low && cuts_high) return false;
  if (cuts_low || cuts_high) (cuts_low ? low : high) = shortfall / rate;
  return true;
}

template <class Survives>
void Sieve::keep(Survives survives) {
  std::size_t kept = 0;
  for (Rest& rest : left_) {
    if (survives(rest)) left_[kept++] = rest;
  }
  left_.resize(kept);
}

double Sieve::doubt_at(const Vec2& pivot) const { return 0x1p-45 * taxicab(pivot - origin_); }

void Sieve::clip(const Vec2& pivot, const RationalVec& d) {
  const RealVec exact = vec_cast<Real>(d);
  const Vec2 normal = to_double(Real(1) / length(exact) * exact);
  const double bound = dot(normal, pivot - origin_) - gamma_ - doubt_at(pivot);
  keep([&](Rest& rest) { return rest.clip(normal, bound); });
}

void Sieve::clip(std::span<const Cap> caps) {
  const auto wall = [&](const Vec2& pivot, const Normal& normal) {
    return row_of({pivot, normal}, origin_, gamma_ + doubt_at(pivot));
  };
  std::vector<Row<double>> rows;
  for (const Cap& cap : caps) {
    rows.push_back(wall(cap.pivot, cap.from));
    if (cap.to != cap.from) rows.push_back(wall(cap.pivot, cap.to));
  }
  keep([&](Rest& rest) {
    for (const Row<double>& row : rows) {
      if (!rest.clip(row.normal, row.bound)) return false;
    }
    for (std::size_t k = 0; gamma_ > 0 && k < caps.size(); ++k) {
      const Vec2 to_pivot = caps[k].pivot - origin_ - rest.at((rest.low + rest.high) / 2);
      if (caps[k].from == caps[k].to || dot(to_pivot, to_pivot) <= gamma_ * gamma_ ||
          !caps[k].cone_holds(Normal::along(to_pivot))) {
        continue;
      }
      const Row<double> row = wall(caps[k].pivot, Normal::along(to_pivot));
      if (!rest.clip(row.normal, row.bound)) return false;
    }
    return true;
  });
}

void Sieve::drop(std::size_t stretch) {
  const auto found = std::ranges::lower_bound(left_, stretch, {}, &Rest::stretch);
  if (found != left_.end() && found->stretch == stretch) left_.erase(found);
}

std::size_t Sieve::nearest() const {
  std::pair<double, std::size_t> best = {INFINITY, left_.front().stretch};
  for (const Rest& rest : left_) {
    const double squared = dot(rest.step, rest.step);
    const double part = squared > 0 ? -dot(rest.start, rest.step) / squared : 0;
    const Vec2 point = rest.at(std::min(std::max(part, rest.low), rest.high));
    if (dot(point, point) < best.first) best = {dot(point, point), rest.stretch};
  }
  return best.second;
}

std::size_t Sieve::any() { return left_[scrambled(draws_++) % left_.size()].stretch; }

}  // namespace standoff
