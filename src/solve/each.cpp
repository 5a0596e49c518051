// Many markets at once.

#include "solve/each.h"

#include <atomic>
#include <chrono>
#include <future>

#include "market/work.h"
#include "standoff/planning.h"

namespace standoff {
namespace {

/// Calls `job` for each number below `count`, with options for one thread.
void side_by_side(std::size_t count, const Options& options, const MarketJob& job) {
  Work work(options);
  Options alone = {options.min_distance, options.method, 1};
  std::atomic<std::size_t> done = 0;
  const auto run_one = [&](std::size_t i) {
    job(i, alone);
    ++done;
  };
  const auto report = [&] {
    work.report("solving the groups", static_cast<double>(done) / static_cast<double>(count));
  };
  if (count == 1 || work.threads() == 1) {
    alone.cancelled = options.cancelled;
    for (std::size_t i = 0; i < count; ++i) {
      run_one(i);
      report();
    }
    return;
  }
  // Only this thread may call the hooks, so it takes no market and stays free for them.
  constexpr std::chrono::milliseconds kPause(10);
  std::atomic<bool> must_stop = false;
  alone.cancelled = [&] { return must_stop.load(); };
  std::future<void> all = std::async(std::launch::async, [&] {
    Work({.threads = options.threads}).parallel(count, [&](std::size_t i) {
      if (must_stop) throw Cancelled();
      run_one(i);
    });
  });
  try {
    while (all.wait_for(kPause) != std::future_status::ready) report();
  } catch (...) {
    must_stop = true;
    all.wait();
    throw;
  }
  all.get();
  report();
}

}  // namespace

void for_each_market(std::span<const std::size_t> sizes, const Options& options,
                     const MarketJob& job) {
  // A large market keeps every thread busy by itself.
  constexpr std::size_t kLarge = 100'000;
  Work(options).check();
  std::vector<std::size_t> small;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    if (sizes[k] >= kLarge) {
      job(k, options);
    } else {
      small.push_back(k);
    }
  }
  if (small.empty()) return;
  side_by_side(small.size(), options,
               [&](std::size_t i, const Options& own) { job(small[i], own); });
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
