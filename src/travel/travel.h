#pragma once

// What a plan needs to know about distances. Straight lines, tables and roads each provide it.

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "market/market.h"
#include "standoff/plan.h"

namespace standoff::travel {

/// A customer's trip to some place. The cost is in the unit that its `Costs` chooses.
struct Trip {
  std::uint32_t customer = 0;
  double cost = 0;
};

/// Each customer's nearest existing outlet within the travel limit; of equally near ones, the
/// first.
struct Today {
  /// `kUnserved` where there is none.
  std::vector<std::int32_t> outlet;
  /// Infinite where there is none.
  std::vector<double> cost;
};

/// The costs of travel in one market, with its existing outlets and its travel limit. The const
/// methods may be called from several threads at once.
class Costs {
 public:
  virtual ~Costs() = default;

  [[nodiscard]] const Today& today() const { return today_; }

  /// The customers, in any order, for whom `site` is within the limit and strictly nearer than
  /// today's outlet.
  [[nodiscard]] virtual std::vector<Trip> trips_to(const Place& site) const = 0;
  /// `trips_to` for each site. Calls `check_trips` as it goes.
  [[nodiscard]] virtual std::vector<std::vector<Trip>> trips_to_each(std::span<const Place> sites,
                                                                     Work& work) const;

  /// Where a firm may open if no sites are listed. Absent if that is anywhere in the plane.
  [[nodiscard]] virtual std::optional<std::vector<Place>> every_site() const = 0;

  /// A cost in the unit of results, rounded.
  [[nodiscard]] virtual double in_user_units(double cost) const = 0;

  /// The exact sign of the customer's cost to `a` less its cost to `b`, given those of its trips.
  [[nodiscard]] int compare(std::uint32_t customer, const Place& a, double to_a, const Place& b,
                            double to_b) const {
    if (!rounding_ || rounding_->separates(to_a, to_b)) return (to_a > to_b) - (to_a < to_b);
    return compare_exactly(customer, a, b);
  }

 protected:
  /// Bounds the error in the difference of two costs.
  struct Rounding {
    double absolute = 0;
    double relative = 0;

    [[nodiscard]] bool separates(double a, double b) const {
      return std::abs(a - b) > absolute + relative * (a + b);
    }
  };

  /// Needed only with `rounding_`, for the costs that it does not separate.
  [[nodiscard]] virtual int compare_exactly(std::uint32_t /*customer*/, const Place& /*a*/,
                                            const Place& /*b*/) const {
    return 0;
  }

  /// The constructor fills it.
  Today today_;
  /// Absent where costs are exact, as whole millimetres or milliseconds are.
  std::optional<Rounding> rounding_;
};

/// Measures the distances of the rules: R, the spacing and what is to be avoided. Distances are in
/// the user's units, and every place has a position.
class Ruler {
 public:
  virtual ~Ruler() = default;

  /// For each of `places`, the indices of the `others` that are strictly less than `distance` away,
  /// rising. The relation is symmetric. `distance` is above 0. Calls `check_pairs` as it goes.
  [[nodiscard]] virtual std::vector<std::vector<std::uint32_t>> too_near(
      std::span<const Place> places, std::span<const Place> others, double distance,
      Work& work) const = 0;

  /// For each of `places`, the first polygon that is strictly less than `distance` away or has it
  /// strictly inside. `distance` may be 0.
  [[nodiscard]] virtual std::vector<std::optional<std::uint32_t>> too_near(
      std::span<const Place> places, std::span<const Polygon> polygons, double distance,
      Work& work) const = 0;
};

/// Throws InputError if `pairs` exceeds `kMaxPairs`. `what` completes "pairs of".
void check_pairs(std::int64_t pairs, std::string_view what, std::string_view remedy);
/// The same for pairs of a customer and a site.
void check_trips(std::int64_t trips);
/// The same for pairs of places that are too near.
void check_near_pairs(std::int64_t pairs);

/// Throws InputError unless `length` is a usable distance or cost.
void check_length(double length, std::string_view name);
/// Throws InputError unless each place has what `travel` needs. `kind` names one in messages.
void check_places(const Travel& travel, std::span<const Place> places, std::string_view kind,
                  bool need_positions);

/// The customers, with positions of 0 from `zeros` if they have none and a table needs none.
[[nodiscard]] Customers with_positions(Customers customers, const Travel& travel,
                                       std::vector<double>& zeros);

/// These two choose the implementation. The arguments must outlive what they return.
[[nodiscard]] std::unique_ptr<Costs> make_costs(const Market& market, const Travel& travel,
                                                std::span<const Place> outlets, Work& work);
[[nodiscard]] std::unique_ptr<Ruler> make_ruler(const Market& market, const Travel& travel);

/// Straight lines. `straight_ruler` is exact.
[[nodiscard]] std::unique_ptr<Costs> straight_costs(const Market& market,
                                                    std::span<const Place> outlets,
                                                    std::optional<double> limit, Work& work);
[[nodiscard]] std::unique_ptr<Ruler> straight_ruler(const Market& market);

[[nodiscard]] std::unique_ptr<Costs> table_costs(const CostTable& table,
                                                 std::span<const Place> outlets,
                                                 std::optional<double> limit, Work& work);

/// The exact position of a place that has one, in the solver's plane.
[[nodiscard]] RealVec position_of(const Market& market, const Place& place);

}  // namespace standoff::travel
