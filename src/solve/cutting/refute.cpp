#include "solve/cutting/refute.h"

#include <algorithm>
#include <cassert>

#include "exact/predicates.h"
#include "reply/best_reply.h"
#include "solve/cutting/minimax.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

using Triple = std::array<RationalVec, 3>;

/// Multiples of three directions that sum to zero, one of which may be zero itself.
/// Empty unless they surround the origin.
std::optional<Triple> balanced(Triple directions) {
  for (RationalVec& d : directions) d = primitive(d);
  std::array<mpq_class, 3> factors;
  mpz_class common = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    factors[i] = cross(directions[(i + 1) % 3], directions[(i + 2) % 3]);
    common = gcd(common, factors[i].get_num());
  }
  const int sign = sgn(factors[0] + factors[1] + factors[2]);
  for (std::size_t i = 0; i < 3; ++i) {
    if (sign == 0 || sgn(factors[i]) == -sign) return std::nullopt;
    directions[i] = mpq_class(abs(factors[i]) / common) * directions[i];
  }
  return directions;
}

Directions without_zero(const Triple& directions) {
  Directions kept(directions.begin(), directions.end());
  std::erase(kept, RationalVec{});
  return kept;
}

std::optional<Directions> refute(const Triple& directions, const std::array<Vec2, 3>& pivots,
                                 const Real& gamma) {
  const std::optional<Triple> scaled = balanced(directions);
  if (!scaled) return std::nullopt;
  mpq_class thresholds = 0;
  Real lengths;
  for (std::size_t i = 0; i < 3; ++i) {
    thresholds += dot((*scaled)[i], vec_cast<mpq_class>(pivots[i]));
    if (gamma.sign() > 0) lengths = lengths + length(vec_cast<Real>((*scaled)[i]));
  }
  if (Real(thresholds) <= gamma * lengths) return std::nullopt;
  return without_zero(*scaled);
}

/// `ticks` go once round, counter-clockwise.
std::optional<Directions> surrounding(const std::vector<Ticks>& ticks, const Frame& frame) {
  const auto beyond = std::ranges::find_if(
      ticks, [&](Ticks direction) { return wrapped(direction - ticks[0]) > kTurn / 2; });
  if (beyond == ticks.end()) return std::nullopt;
  const auto exact = [&](Ticks direction) { return direction_at<mpq_class>(direction, frame); };
  const std::optional<Triple> scaled =
      balanced({exact(ticks[0]), exact(beyond[-1]), exact(*beyond)});
  return scaled ? std::optional(without_zero(*scaled)) : std::nullopt;
}

/// From the spans nearest to three directions a third of a turn apart, however narrow they are.
std::optional<Directions> surrounding(const std::vector<Span>& spans, const RealVec& site,
                                      const Instance& instance) {
  // Tuned: spans further than this from a third of a turn apart seldom give a short proof.
  constexpr Ticks kMostMiss = kTurn / 16;
  std::array<const Span*, 3> chosen{};
  for (std::size_t i = 0; i < 3; ++i) {
    const Ticks wanted = spans[0].start + static_cast<Ticks>(i) * (kTurn / 3);
    const auto miss = [&](const Span& span) {
      return std::min(wrapped(span.start - wanted), wrapped(wanted - span.start));
    };
    chosen[i] = &*std::ranges::min_element(spans, {}, miss);
    if (miss(*chosen[i]) > kMostMiss) return std::nullopt;
  }
  const auto exact = [&](std::size_t i) { return direction_within(*chosen[i], site, instance); };
  const std::optional<Triple> scaled = balanced({exact(0), exact(1), exact(2)});
  return scaled ? std::optional(without_zero(*scaled)) : std::nullopt;
}

/// A rational within a relative 2^-bits of the length, and not below it.
mpq_class length_above(const RationalVec& d, int bits) {
  const Surd exact = sqrt(Surd(dot(d, d)));
  const mpq_class near = exact.approximate(bits + 2);
  return exact.is_rational() ? near : mpq_class(near + (near >> (bits + 1)));
}

/// `d` with its digits cut to about `bits` bits.
RationalVec shortened(const RationalVec& d, int bits) {
  const mpq_class step = (abs(d.x) + abs(d.y)) >> bits;
  return {floor_of(d.x / step), floor_of(d.y / step)};
}

}  // namespace

std::optional<Directions> refute_by_replies(const Reply& reply, const RealVec& site,
                                            const Instance& instance) {
  if (reply.spans.size() < 2) return std::nullopt;
  std::vector<Ticks> ticks;
  for (const Span& span : reply.spans) {
    if (!span.is_sure_without(8)) continue;
    // Round directions keep the proof short.
    const Ticks eighth = span.width / 8;
    ticks.push_back(roundest_between(span.start + eighth, span.start + 3 * eighth));
    ticks.push_back(roundest_between(span.start + 5 * eighth, span.start + 7 * eighth));
  }
  std::optional<Directions> proof = surrounding(ticks, instance.frame);
  return proof ? proof : surrounding(reply.spans, site, instance);
}

std::optional<Directions> refute_by_cuts(const std::array<TangentCut, 3>& cuts, const Real& gamma) {
  const auto exact = [&](std::size_t i) { return cuts[i].normal.exact<mpq_class>(); };
  return refute({exact(0), exact(1), exact(2)}, {cuts[0].pivot, cuts[1].pivot, cuts[2].pivot},
                gamma);
}

// Kelley's cutting planes on rationals. The cone cuts miss each other by some distance, so tangents
// of growing precision come to miss each other too.
Directions refute_by_cones(std::span<const ConeCut> cones, const Real& gamma, Work& work) {
  assert(cones.size() >= 3);
  const mpq_class radius = gamma.exact().rational();
  std::vector<Row<mpq_class>> rows;
  std::vector<Vec2> pivots;
  int bits = 64;
  const auto row_of = [&](const ConeCut& cone, const RationalVec& d) -> Row<mpq_class> {
    const mpq_class size = length_above(d, bits);
    return {d, size, dot(d, vec_cast<mpq_class>(cone.pivot)) - radius * size};
  };
  for (const ConeCut& cone : cones.first(3)) {
    rows.push_back(row_of(cone, cone.from.exact<mpq_class>()));
    pivots.push_back(cone.pivot);
  }
  constexpr int kMostBits = 40'000;
  for (; bits < kMostBits; bits += 4) {
    work.check();
    const Minimax<mpq_class> best = minimax<mpq_class>(rows);
    const auto [a, b, c] = best.basis;
    if (std::optional<Directions> proof = refute({rows[a].normal, rows[b].normal, rows[c].normal},
                                                 {pivots[a], pivots[b], pivots[c]}, gamma)) {
      return *proof;
    }
    // The next program starts where this one ended.
    std::array basis = best.basis;
    std::ranges::sort(basis);
    for (std::size_t i = 0; i < 3; ++i) {
      std::swap(rows[i], rows[basis[i]]);
      std::swap(pivots[i], pivots[basis[i]]);
    }
    rows.emplace_back();
    pivots.emplace_back();
    std::optional<mpq_class> worst;
    for (const ConeCut& cone : cones) {
      Directions tangents = {cone.from.exact<mpq_class>(), cone.to.exact<mpq_class>()};
      const RationalVec to_pivot = vec_cast<mpq_class>(cone.pivot) - best.x;
      if (to_pivot != RationalVec{}) {
        const RationalVec straight = shortened(to_pivot, bits);
        if (cone.cone_holds(vec_cast<Real>(straight))) tangents.push_back(straight);
      }
      for (const RationalVec& d : tangents) {
        const Row<mpq_class> row = row_of(cone, d);
        const mpq_class shortfall = (row.bound - dot(d, best.x)) / row.rate;
        if (worst && shortfall <= *worst) continue;
        worst = shortfall;
        rows.back() = row;
        pivots.back() = cone.pivot;
      }
    }
  }
  throw InternalError("no proof was found for an optimum");
}

}  // namespace standoff
