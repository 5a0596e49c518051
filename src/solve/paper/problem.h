#pragma once

// What all the paper's algorithms start from and end with. Lemmas are numbered as in
// arXiv:1608.03680; docs/paper.md maps them to these files.

#include <cstdint>
#include <limits>
#include <string_view>

#include "market/market.h"
#include "reply/reduced_problem.h"
#include "solve/paper/approx.h"

namespace standoff::paper {

/// A customer's number. It is short because tables hold n² of them.
using Row = std::uint16_t;

/// The paper's V and γ: the customers that have weight, one for each position.
class Problem {
 public:
  /// Throws InputError, naming `algorithm`, if there are more than `limit` positions.
  Problem(const Market& market, double min_distance, std::string_view algorithm, std::size_t limit);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  [[nodiscard]] std::size_t size() const { return instance_.points.size; }
  [[nodiscard]] Vec2 at(std::size_t row) const { return instance_.points.at(row); }
  /// Its box is the smallest around these customers.
  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const ReducedProblem& whole() const { return whole_; }
  [[nodiscard]] bool has_gap() const { return has_gap_; }
  template <class Number>
  [[nodiscard]] const Number& gamma() const {
    return gamma_.as<Number>();
  }

 private:
  PointStore customers_;
  Instance instance_;
  ReducedProblem whole_;
  Staged gamma_;
  /// R > 0.
  bool has_gap_;
};

/// The best site seen. Pruning drops sites that are no better than one evaluated, so the optimum
/// can be among those dropped, and only this remembers it.
struct Best {
  RealVec site;
  Mass loss = std::numeric_limits<Mass>::max();
  bool is_set = false;

  void offer(const RealVec& candidate, Mass its_loss) {
    if (!is_set || its_loss < loss) *this = {candidate, its_loss, true};
  }
};

/// Adds the proof to an optimum and centres it. Throws InternalError if it is no optimum.
[[nodiscard]] Result conclude(const Market& market, double min_distance, const Best& best,
                              Work& work);

}  // namespace standoff::paper
