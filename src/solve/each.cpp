// Many markets at once.

#include <algorithm>

#include "market/work.h"
#include "standoff/planning.h"

namespace standoff {

std::vector<Outcome> solve_each(std::span<const Customers> markets, const Options& options) {
  Work work(options);
  std::vector<Outcome> outcomes(markets.size());
  const auto attempt = [&](std::size_t k, const Options& own) {
    try {
      outcomes[k] = solve(markets[k], own);
    } catch (const std::logic_error& error) {
      outcomes[k] = error.what();
    }
  };
  // A large market keeps every thread busy by itself, and so can be cancelled midway.
  constexpr std::size_t kLarge = 100'000;
  const Options alone = {options.min_distance, options.method, 1};
  std::vector<std::size_t> batch;
  for (std::size_t k = 0; k < markets.size(); ++k) {
    if (markets[k].x.size() >= kLarge) {
      attempt(k, options);
    } else {
      batch.push_back(k);
    }
    if (batch.size() < 32 * work.threads() && k + 1 < markets.size()) continue;
    work.parallel(batch.size(), [&](std::size_t i) { attempt(batch[i], alone); });
    work.report("solving the groups", static_cast<double>(k + 1) / std::ssize(markets));
    batch.clear();
  }
  return outcomes;
}

}  // namespace standoff
