#include "proof/certificate.h"

#include <cassert>

#include <fmt/format.h>

#include "exact/formula.h"
#include "exact/predicates.h"
#include "market/select.h"

namespace standoff {
namespace {

/// Tuned: the buckets of heights stay in cache.
constexpr std::size_t kMostBuckets = 1 << 15;

std::optional<mpq_class> integer_in(const std::string& text) {
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  const bool is_integer =
      text.size() > sign && text.find_first_not_of("0123456789", sign) == std::string::npos;
  if (!is_integer || text.size() > kMaxExactText) return std::nullopt;
  return mpq_class(text, 10);
}

}  // namespace

std::optional<RationalVec> direction_in(const std::array<std::string, 2>& texts) {
  const std::optional<mpq_class> x = integer_in(texts[0]);
  const std::optional<mpq_class> y = integer_in(texts[1]);
  if (!x || !y || (sgn(*x) == 0 && sgn(*y) == 0)) return std::nullopt;
  return RationalVec{*x, *y};
}

std::string unusable_direction() {
  return fmt::format("a direction of the proof is zero, or not two integers of at most {} digits",
                     kMaxExactText);
}

Real threshold(const Instance& instance, const RationalVec& direction, Mass level) {
  assert(level > 0 && level <= instance.total);
  struct Item {
    Vec2 position;
    Mass mass;
  };
  const RealVec exact = vec_cast<Real>(direction);
  const mpq_class size = abs(direction.x) + abs(direction.y);
  const Vec2 approx = {mpq_class(direction.x / size).get_d(),
                       mpq_class(direction.y / size).get_d()};
  // Rounded heights are far within a bucket of the truth. So only
  // the bucket in which they reach the level, and its neighbours, need an exact order.
  const Vec2 extent = instance.box.greatest - instance.box.least;
  const auto half =
      static_cast<int>(std::min<std::size_t>(instance.points.size, kMostBuckets) / 2 + 1);
  const double per_height = (half - 1) / (taxicab(extent) + kNoUnderflow);
  const auto bucket_of = [&](std::size_t row) {
    return static_cast<int>(dot(approx, instance.points.at(row) - instance.box.least) * per_height +
                            half);
  };
  std::vector<Mass> masses(2 * half + 1);
  for (std::size_t row = 0; row < instance.points.size; ++row) {
    masses[bucket_of(row)] += instance.points.mass(row);
  }
  int middle = 2 * half - 1;
  for (; level > masses[middle]; --middle) level -= masses[middle];
  level += masses[middle + 1];
  Buffer<Item> items;
  for (std::size_t row = 0; row < instance.points.size; ++row) {
    if (std::abs(bucket_of(row) - middle) > 1) continue;
    items.push_back({instance.points.at(row), instance.points.mass(row)});
  }
  const auto higher = [&](const Item& a, const Item& b) {
    const Vec2 step = a.position - b.position;
    const Vec2 terms = {approx.x * step.x, approx.y * step.y};
    // The last term covers a part of the direction that underflowed.
    const double error_bound = roundings(16) * taxicab(terms) + kNoUnderflow;
    if (std::abs(terms.x + terms.y) > error_bound) return terms.x + terms.y > 0;
    return a.position != b.position &&
           dot(exact, vec_cast<Real>(a.position) - vec_cast<Real>(b.position)).sign() > 0;
  };
  const std::size_t count = select_by_mass(std::span(items), level, higher);
  return dot(exact, vec_cast<Real>(items[count - 1].position));
}

std::optional<std::string> flaw_in(const Proof& proof, const Instance& instance, Mass loss,
                                   Work& work) {
  if (loss == 0) {
    if (proof.directions.empty()) return std::nullopt;
    return "the proof has directions, though nothing is lost";
  }
  if (proof.directions.size() != 2 && proof.directions.size() != 3) {
    return fmt::format("the proof has {} directions, and needs 2 or 3", proof.directions.size());
  }
  RationalVec sum;
  Real excess;
  for (const auto& texts : proof.directions) {
    const std::optional<RationalVec> direction = direction_in(texts);
    if (!direction) return unusable_direction();
    sum = sum + *direction;
    work.check();
    excess = excess + threshold(instance, *direction, loss) -
             instance.gamma * length(vec_cast<Real>(*direction));
  }
  if (sum != RationalVec{}) return "the proof's directions do not sum to zero";
  if (excess.sign() <= 0) return "the proof does not rule out a site that loses less";
  return std::nullopt;
}

Proof proof_text(const std::vector<RationalVec>& directions) {
  Proof proof;
  for (const RationalVec& d : directions)
    proof.directions.push_back({d.x.get_str(), d.y.get_str()});
  return proof;
}

}  // namespace standoff
