// Many markets at once.

#include "solve/calls/each.h"

#include "market/work.h"
#include "standoff/planning.h"

namespace standoff {

void for_each_market(std::span<const std::size_t> sizes, const Options& options,
                     const std::function<void(std::size_t, const Options&)>& job) {
  // A large market keeps every thread busy by itself, and so can be cancelled midway.
  constexpr std::size_t kLarge = 100'000;
  Work work(options);
  const Options alone = {options.min_distance, options.method, 1};
  std::vector<std::size_t> batch;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    if (sizes[k] >= kLarge) {
      job(k, options);
    } else {
      batch.push_back(k);
    }
    if (batch.size() < 32 * work.threads() && k + 1 < sizes.size()) continue;
    work.parallel(batch.size(), [&](std::size_t i) { job(batch[i], alone); });
    work.report("solving the groups",
                static_cast<double>(k + 1) / static_cast<double>(sizes.size()));
    batch.clear();
  }
}

std::vector<Outcome> solve_each(std::span<const Customers> markets, const Options& options) {
  std::vector<std::size_t> sizes;
  for (const Customers& market : markets) sizes.push_back(market.x.size());
  std::vector<Outcome> outcomes(markets.size());
  for_each_market(sizes, options, [&](std::size_t k, const Options& own) {
    try {
      outcomes[k] = solve(markets[k], own);
    } catch (const std::logic_error& error) {
      outcomes[k] = error.what();
    }
  });
  return outcomes;
}

}  // namespace standoff
