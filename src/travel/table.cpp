// Travel by a table of costs.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "exact/decimal.h"
#include "travel/travel.h"

namespace standoff::travel {
namespace {

/// Keeps every cost within the normal doubles.
constexpr int kMostExponent = 280;

int compare_decimals(const Weight& a, const Weight& b) {
  if (a.exponent == b.exponent) return (a.units > b.units) - (a.units < b.units);
  return sgn(mpz_class(a.units) * power_of_ten(a.exponent - b.exponent) - mpz_class(b.units));
}

void check_cost(const CostTable& table, const Cost& cost) {
  const auto refuse = [&](std::string_view fault) {
    throw InputError(fmt::format("the cost from customer {} to place {} {}", cost.customer + 1ULL,
                                 cost.place + 1ULL, fault));
  };
  if (cost.customer >= table.customers || cost.place >= table.places) {
    refuse(fmt::format("is outside the table, which has {} customers and {} places; correct either",
                       table.customers, table.places));
  }
  if (std::abs(cost.value.exponent) > kMostExponent) {
    refuse(fmt::format("has the exponent {}; give one within ±{}", cost.value.exponent,
                       kMostExponent));
  }
  if (cost.value.units < 0) refuse(fmt::format("is {}; give 0 or more", cost.value.text()));
}

/// Costs are the doubles nearest to the decimals. Those keep their order, but may hide a
/// difference.
class TableCosts final : public Costs {
 public:
  TableCosts(const CostTable& table, std::span<const Place> outlets, std::optional<double> limit,
             Work& work)
      : outlets_(outlets), columns_(table.places) {
    work.report("reading the costs");
    for (const Cost& cost : table.costs) {
      check_cost(table, cost);
      columns_[cost.place].push_back({cost.value.value(), &cost});
      if (cost.value.units >= kFewestUnitsThatRound) rounding_ = Rounding{};
    }
    for (std::vector<Entry>& column : columns_) {
      std::ranges::sort(column, {}, &Entry::customer);
      if (const auto twin = std::ranges::adjacent_find(column, {}, &Entry::customer);
          twin != column.end()) {
        throw InputError(
            fmt::format("the cost from customer {} to place {} is given twice; keep one",
                        twin->customer() + 1, twin->source->place + 1));
      }
      if (limit) keep_within(*limit, column);
    }
    work.check();

    today_.outlet.assign(table.customers, kUnserved);
    today_.cost.assign(table.customers, INFINITY);
    for (std::size_t outlet = 0; outlet < outlets.size(); ++outlet) {
      for (const auto [customer, cost] : TableCosts::trips_to(outlets[outlet])) {
        today_.outlet[customer] = static_cast<std::int32_t>(outlet);
        today_.cost[customer] = cost;
      }
    }
  }

  [[nodiscard]] std::vector<Trip> trips_to(const Place& site) const override {
    std::vector<Trip> trips;
    for (const Entry& entry : column_of(site)) {
      const std::uint32_t customer = entry.customer();
      const std::int32_t outlet = today_.outlet[customer];
      if (outlet == kUnserved ||
          compare(customer, site, entry.cost, outlets_[outlet], today_.cost[customer]) < 0) {
        trips.push_back({customer, entry.cost});
      }
    }
    return trips;
  }

  [[nodiscard]] std::optional<std::vector<Place>> every_site() const override {
    std::vector<Place> sites(columns_.size());
    for (std::size_t key = 0; key < sites.size(); ++key) sites[key].key = key;
    return sites;
  }

  [[nodiscard]] double in_user_units(double cost) const override { return cost; }

 private:
  /// Decimals of up to 15 digits have a double each.
  static constexpr std::int64_t kFewestUnitsThatRound = 1'000'000'000'000'000;

  struct Entry {
    double cost;
    const Cost* source;

    [[nodiscard]] std::uint32_t customer() const { return source->customer; }
  };

  static void keep_within(double limit, std::vector<Entry>& column) {
    const Decimal exact = shortest_decimal(limit);
    std::erase_if(column, [&](const Entry& entry) {
      if (entry.cost != limit) return entry.cost > limit;
      return compare_decimals(entry.source->value, {exact.digits, exact.exponent}) > 0;
    });
  }

  [[nodiscard]] const std::vector<Entry>& column_of(const Place& place) const {
    return columns_[place.key.value_or(0)];
  }

  [[nodiscard]] int compare_exactly(std::uint32_t customer, const Place& a,
                                    const Place& b) const override {
    const auto cost_to = [&](const Place& place) {
      return std::ranges::lower_bound(column_of(place), customer, {}, &Entry::customer)
          ->source->value;
    };
    return compare_decimals(cost_to(a), cost_to(b));
  }

  std::span<const Place> outlets_;
  /// For each place, by customer, the costs within the limit.
  std::vector<std::vector<Entry>> columns_;
};

}  // namespace

std::unique_ptr<Costs> table_costs(const CostTable& table, std::span<const Place> outlets,
                                   std::optional<double> limit, Work& work) {
  return std::make_unique<TableCosts>(table, outlets, limit, work);
}

}  // namespace standoff::travel
