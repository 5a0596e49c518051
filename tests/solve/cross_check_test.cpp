// Every method on seeded markets full of ties, with each result verified.
//
//   STANDOFF_CROSS_CHECK=100000 build/standoff_tests --gtest_filter='CrossCheck.*'
//
// STANDOFF_CROSS_CHECK_FROM is the first seed, to split a run or to repeat one market.

#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <ctime>
#include <exception>

#include "support/checks.h"

namespace standoff::testing {
namespace {

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

/// Mostly tiny, where ties decide everything and `enumerate` is quick.
Sample market_of_seed(std::uint64_t seed) {
  constexpr std::array kMostCustomers = {12, 7, 7, 7, 7, 40, 7, 7, 7, 7};
  return degenerate_market(seed, kMostCustomers[seed % kMostCustomers.size()]);
}

/// One method, and what it has cost so far.
class Entrant {
 public:
  Entrant(Method method, std::size_t most_customers)
      : method_(method), most_customers_(most_customers) {}

  [[nodiscard]] std::string_view name() const { return method_name(method_); }
  [[nodiscard]] bool takes(const Sample& sample) const {
    return sample.x.size() <= most_customers_ &&
           (method_ != Method::kLp || sample.min_distance == 0);
  }

  /// Fails the test unless `verify` accepts the result.
  std::string verified_loss(const Sample& sample, std::uint64_t seed) {
    try {
      const std::clock_t start = std::clock();
      const Result result =
          solve(sample.customers(), {.min_distance = sample.min_distance, .method = method_});
      const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      ++markets_;
      seconds_ += seconds;
      slowest_ = std::max(slowest_, {seconds, seed});
      expect_verified(sample, result);
      return result.follower.weight.text();
    } catch (const std::exception& error) {
      ADD_FAILURE() << name() << " throws: " << error.what() << "\n" << sample.text();
      return "unknown";
    }
  }

  void print_costs() const {
    fmt::print("{:<10} {:>7} markets in {:7.2f} CPU s; slowest: seed {}, {:.1f} ms\n", name(),
               markets_, seconds_, slowest_.second, 1000 * slowest_.first);
  }

 private:
  Method method_;
  std::size_t most_customers_;
  std::size_t markets_ = 0;
  double seconds_ = 0;
  /// Seconds and seed.
  std::pair<double, std::uint64_t> slowest_;
};

TEST(CrossCheck, AllMethodsAgreeOnDegenerateMarkets) {
  const std::uint64_t first = setting("STANDOFF_CROSS_CHECK_FROM", 0);
  const std::uint64_t count = setting("STANDOFF_CROSS_CHECK", 150);
  Entrant fast(Method::kFast, 40);
  std::array others = {Entrant(Method::kParametric, 40), Entrant(Method::kLp, 40),
                       Entrant(Method::kLines, 12), Entrant(Method::kEnumerate, 12)};
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    const Sample sample = market_of_seed(seed);
    const std::string loss = fast.verified_loss(sample, seed);
    for (Entrant& other : others) {
      if (!other.takes(sample)) continue;
      EXPECT_EQ(other.verified_loss(sample, seed), loss) << other.name() << ", " << sample.text();
    }
  }
  if (std::getenv("STANDOFF_CROSS_CHECK") == nullptr) return;
  fast.print_costs();
  for (const Entrant& other : others) other.print_costs();
}

}  // namespace
}  // namespace standoff::testing
