#include "solve/restricted/piece.h"

#include <algorithm>

#include "exact/decimal.h"
#include "solve/cutting/outline.h"

namespace standoff {
namespace {

double size_of(const Vec2& a) { return std::abs(a.x) + std::abs(a.y); }

}  // namespace

Piece::Piece(const Market& market, const Stretch& stretch, const Real& gamma)
    : start_(market.to_plane(stretch.from)), gamma_(gamma) {
  if (stretch.from == stretch.to) {
    high_ = 0;
  } else {
    step_ = market.to_plane(stretch.to) - start_;
  }
}

bool Piece::clip(const Vec2& pivot, const RealVec& d) {
  if (!is_left_) return false;
  Real shortfall = dot(d, vec_cast<Real>(pivot) - start_);
  if (gamma_.sign() != 0) shortfall = shortfall - gamma_ * length(d);
  const Real rate = dot(d, step_);
  const int rising = rate.sign();
  if (rising > 0) low_ = std::max(low_, shortfall / rate);
  if (rising < 0) high_ = std::min(high_, shortfall / rate);
  return is_left_ = rising == 0 ? shortfall.sign() <= 0 : low_ <= high_;
}

bool Piece::clip(const Cap& cap) {
  if (!clip(cap.pivot, cap.from.exact<Real>()) || !clip(cap.pivot, cap.to.exact<Real>())) {
    return false;
  }
  if (gamma_.sign() == 0) return true;
  const bool cuts_low = cap.arc_excludes(first(), gamma_);
  const bool cuts_high = cap.arc_excludes(last(), gamma_);
  if (!cuts_low && !cuts_high) return true;
  if (low_ == high_) return is_left_ = false;
  // Within the tangents, an end that the arc cuts off can only move onto its circle.
  const RealVec to_pivot = vec_cast<Real>(cap.pivot) - start_;
  const Real squared = dot(step_, step_);
  const Real off_line = cross(step_, to_pivot);
  const Real discriminant = gamma_ * gamma_ * squared - off_line * off_line;
  if (discriminant.sign() < 0) return is_left_ = false;
  const Real root = sqrt(discriminant);
  const Real enters = (dot(step_, to_pivot) - root) / squared;
  const Real leaves = (dot(step_, to_pivot) + root) / squared;
  if (leaves < low_ || enters > high_) return is_left_ = false;
  if (cuts_low) low_ = enters;
  if (cuts_high) high_ = leaves;
  return true;
}

RealVec Piece::middle() const {
  if (low_ == high_) return first();
  const Real half = (high_ - low_) * 0.5;
  const Real centre = low_ + half;
  const int coarsest = static_cast<int>(std::floor(std::log10(half.to_double() + 1e-300))) + 1;
  const mpq_class near = centre.exact().approximate(64 - 4 * coarsest);
  for (int exponent = coarsest; exponent > coarsest - 4; --exponent) {
    const mpq_class step = power_of_ten(exponent);
    const Real part = mpq_class(nearest_integer(near / step) * step);
    if (4 * (part - centre) <= half && 4 * (centre - part) <= half) return at(part);
  }
  return at(simplest_between(centre, centre + half * 0.25));
}

double Piece::rough_length() const { return (high_ - low_).to_double() * length(to_double(step_)); }

Sieve::Sieve(const Market& market, std::span<const Stretch> stretches, const Game& game,
             const Vec2& origin)
    : origin_(origin), gamma_(game.gamma.to_double()) {
  const RoughPlane rough(market);
  const double common = size_of(origin) + 4 * gamma_;
  left_.reserve(stretches.size());
  for (std::size_t k = 0; k < stretches.size(); ++k) {
    const Vec2 from = rough(stretches[k].from);
    const Vec2 to = rough(stretches[k].to);
    const double doubt = 0x1p-46 * (size_of(from) + size_of(to) + common) + Ball::kSmall;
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

double Sieve::doubt_at(const Vec2& pivot) const { return 0x1p-45 * size_of(pivot - origin_); }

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

std::size_t Sieve::any() {
  return left_[(++draws_ * 0x9e3779b97f4a7c15 >> 24) % left_.size()].stretch;
}

}  // namespace standoff
