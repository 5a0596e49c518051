#include "solve/cutting/minimax.h"

#include <cassert>
#include <optional>

namespace standoff {
namespace {

/// The inverse of the matrix whose rows are the basis, held as its columns.
template <class Number>
std::array<Row<Number>, 3> inverse_of(const std::array<const Row<Number>*, 3>& basis) {
  std::array<Row<Number>, 3> columns;
  Number determinant = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const Row<Number>& a = *basis[(i + 1) % 3];
    const Row<Number>& b = *basis[(i + 2) % 3];
    columns[i].normal = turned(a.rate * b.normal - b.rate * a.normal);
    columns[i].rate = cross(a.normal, b.normal);
    determinant += columns[i].rate * basis[i]->rate;
  }
  const Number factor = 1 / determinant;
  for (Row<Number>& column : columns) column = {factor * column.normal, factor * column.rate};
  return columns;
}

}  // namespace

template <class Number>
Minimax<Number> minimax(std::span<const Row<Number>> rows) {
  assert(rows.size() >= 3);
  // Exactly, Bland's rule then rules out cycling. Rounded, the step limit does.
  constexpr bool kIsExact = !std::is_same_v<Number, double>;
  constexpr int kGreedySteps = 60;
  Minimax<Number> best;
  [[maybe_unused]] Minimax<Number> previous;
  for (int step = 0;; ++step) {
    const auto& basis = best.basis;
    const auto columns = inverse_of<Number>({&rows[basis[0]], &rows[basis[1]], &rows[basis[2]]});
    best.x = {};
    best.z = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      best.x = best.x + rows[basis[i]].bound * columns[i].normal;
      best.z += rows[basis[i]].bound * columns[i].rate;
    }
    if constexpr (!kIsExact) {
      // Nearly parallel rows can round to a basis that has no inverse.
      if (!std::isfinite(best.x.x + best.x.y + best.z)) return previous;
      previous = best;
    }

    std::optional<std::size_t> entering;
    Number worst = 0;
    for (std::size_t k = 0; k < rows.size() && !(entering && step >= kGreedySteps); ++k) {
      const Row<Number>& row = rows[k];
      Number shortfall = row.bound - dot(row.normal, best.x) - row.rate * best.z;
      if constexpr (!kIsExact) {
        shortfall -= roundings(128) *
                     (std::abs(row.bound) + std::abs(row.rate * best.z) +
                      std::abs(row.normal.x * best.x.x) + std::abs(row.normal.y * best.x.y));
      }
      if (shortfall > worst * row.rate && k != basis[0] && k != basis[1] && k != basis[2]) {
        worst = shortfall / row.rate;
        entering = k;
      }
    }
    if (!entering || (!kIsExact && step == kGreedySteps)) return best;

    std::optional<std::size_t> leaving;
    Number least_ratio = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      const Row<Number>& row = rows[*entering];
      const Number pull = dot(row.normal, columns[i].normal) + row.rate * columns[i].rate;
      if (!(pull > (kIsExact ? 0 : kAmpleError))) continue;
      const Number ratio = columns[i].rate / pull;
      if (!leaving || ratio < least_ratio || (ratio == least_ratio && basis[i] < basis[*leaving])) {
        leaving = i;
        least_ratio = ratio;
      }
    }
    if (!leaving) return best;
    best.basis[*leaving] = *entering;
  }
}

template Minimax<double> minimax(std::span<const Row<double>>);
template Minimax<mpq_class> minimax(std::span<const Row<mpq_class>>);

}  // namespace standoff
