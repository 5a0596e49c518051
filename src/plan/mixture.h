#pragma once

// A tighter and dearer bound than the table's, for nodes with many sites still to open.
//
// A guarantee is at most the mean of what the pool's replies leave, under any probabilities. That
// mean is a p-median objective, so it has a Lagrangian bound: concede a price for each customer,
// and let each site gain only what exceeds the price. Sites that would win the same customers are
// then not paid twice. Floating point proposes the probabilities and prices, and integers decide.

#include <array>
#include <vector>

#include "plan/gain_table.h"

namespace standoff::plan {

/// Which candidate sites would save which customers from which replies.
struct Savings {
  /// Some replies that one customer is lost to. Of any two stakes of a customer, one holds the
  /// other.
  struct Stake {
    Lanes lanes;
    /// An index into `customers`.
    std::uint32_t customer;
  };
  /// The site in `row` saves a customer from the replies of `stake`, but not those of `except`.
  struct Save {
    std::uint32_t row;
    std::uint32_t stake;
    std::uint32_t except;
  };

  /// Rising.
  std::vector<std::uint32_t> customers;
  /// The first is empty, and belongs to nobody.
  std::vector<Stake> stakes;
  std::vector<Save> saves;
};

/// Keeps the best probabilities and prices of its last call, as the start of the next. A node can
/// start from a copy of its parent's.
class Mixture {
 public:
  struct Finding {
    /// No plan of the node guarantees more.
    Mass bound = 0;
    /// The rows that are in no plan which reaches the target, falling.
    std::vector<std::uint32_t> hopeless;
    /// The rows of a plan that does well against the mixture.
    std::vector<std::uint32_t> favourites;
    /// The replies that the bound leans on.
    Lanes support = 0;
    std::int64_t effort = 0;
  };

  /// Bounds the plans of up to `count` more of the table's sites, and tries to get below `target`.
  /// The table must have some sites.
  [[nodiscard]] Finding bound(const Game& game, const GainTable& table, const Savings& savings,
                              Lanes lanes, int count, Mass target);
  /// Notes that some lanes hold new replies.
  void renew(Lanes lanes);

 private:
  struct Multipliers {
    std::array<double, kLanes> probability{};
    /// For each customer, as a part of its mass.
    std::vector<float> price;

    void normalise(Lanes lanes);
  };
  class Steps;

  void carry_prices_to(const std::vector<std::uint32_t>& customers);

  Multipliers best_;
  std::vector<std::uint32_t> customers_;
};

}  // namespace standoff::plan
