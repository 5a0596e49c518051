#pragma once

// Where to open several outlets in a market that has some already, when the rival then opens
// several too (docs/plan-method.md).
//
// Outlets open in this order: the leader's existing ones, the rivals' existing ones, the leader's
// new ones, the follower's new ones. A customer uses the nearest, and of equally near ones the
// earliest. R is `Options::min_distance`; `Options::method` is not used.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "standoff/errors.h"
#include "standoff/market.h"
#include "standoff/options.h"
#include "standoff/result.h"
#include "standoff/shapes.h"

namespace standoff {

/// The most new sites of one firm.
inline constexpr int kMaxOpen = 100;
/// The most pairs of a customer and a site that would be its nearest outlet, and the most pairs of
/// sites that are too close together for a rule. A pair takes about 40 bytes.
inline constexpr std::int64_t kMaxPairs = 100'000'000;

/// An outlet or a site.
struct Place {
  /// May be absent where travel is by a table and no rule needs a position.
  std::optional<Point> at{};
  /// Its `Cost::place` in a table of costs, where it is required.
  std::optional<std::size_t> key{};
  /// As in `Site`: where set, this is the position, and `at` is rounded from it.
  std::optional<ExactPoint> exact{};

  [[nodiscard]] static std::vector<Place> list(std::span<const Point> points);
};

/// What it costs a customer to travel to a place.
struct Cost {
  std::uint32_t customer = 0;
  std::uint32_t place = 0;
  /// An exact decimal, 0 or more. Each cost may have its own exponent.
  Weight value{};
};

/// With a table, `Customers::x` and `y` may be empty.
struct CostTable {
  std::size_t customers = 0;
  std::size_t places = 0;
  /// In any order, each pair at most once. A missing pair cannot be travelled.
  std::span<const Cost> costs{};
};

/// See standoff/roads.h.
class Roads;

/// How customers travel: by the table, by the roads, or with neither in straight lines.
struct Travel {
  std::optional<CostTable> table{};
  const Roads* roads = nullptr;
  /// A customer uses no outlet that is further. Exactly this far is near enough.
  std::optional<double> limit{};
};

/// A view of the market's outlets and rules. The arrays must outlive whatever takes it.
struct PlanProblem {
  std::span<const Place> own{};
  std::span<const Place> rivals{};
  /// Both firms choose among these. If absent: any place of the table, any junction of the roads,
  /// or anywhere in the plane.
  std::optional<std::span<const Place>> sites{};
  /// The follower's choice, where it differs.
  std::optional<std::span<const Place>> rival_sites{};
  /// The follower chooses as if `sites` were absent.
  bool rival_anywhere = false;
  /// New sites lie in one of these polygons, or on its boundary.
  std::optional<std::span<const Polygon>> within{};
  /// New sites are at least `avoid_distance` from these, and never strictly inside a polygon.
  std::span<const Point> avoid_points{};
  std::span<const Polygon> avoid_polygons{};
  double avoid_distance = 0;
  /// A new site is at least this far from every other outlet of its own firm.
  double spacing = 0;
  Travel travel{};
  /// A site that is chosen anywhere in the plane has at most this many decimal places, such as 3
  /// for the whole millimetres of a map. The guarantee and the bound still hold for every point.
  std::optional<int> site_decimals{};
};

/// How many sites each firm opens at most.
struct Openings {
  /// P, which includes the fixed sites.
  int open = 1;
  /// N.
  int rival_opens = 1;
  /// New sites that the leader has chosen already. They need not be among the listed ones.
  std::span<const Place> fixed{};
};

enum class Rule { kMinDistance, kSpacing, kSpacingOfFixed, kWithin, kAvoidPoint, kAvoidPolygon };

/// A fixed site breaks a rule. The message counts from 1, and the members from 0.
class BrokenRule : public InputError {
 public:
  BrokenRule(std::size_t fixed_site, Rule broken, std::size_t too_near);

  /// An index into `Openings::fixed`.
  std::size_t site;
  Rule rule;
  /// What it is too near to. In the order of `Rule`, an index into `rivals`, `own`, `fixed`,
  /// nothing, `avoid_points` or `avoid_polygons`.
  std::size_t other;
};

/// The best plan so far.
struct PlanProgress {
  Weight guarantee;
  Weight bound;
  std::vector<Place> sites;
};

/// Both hooks are called often, and only on the thread that made the call.
struct PlanSearch {
  /// In seconds from the start of the call. May be infinite.
  double time_limit = 60;
  /// Return true to end the search as the time limit does, with the best plan so far.
  std::function<bool()> stop{};
  std::function<void(const PlanProgress&)> progress{};
};

enum class PlanStatus {
  kOptimal,    ///< `leader.weight`, `guarantee` and `bound` are equal.
  kTimeLimit,  ///< The time ran out, or `PlanSearch::stop` returned true.
  kGap,        ///< The method can go no further.
};

/// The name in results: "optimal", "time_limit" or "gap".
[[nodiscard]] std::string_view plan_status_name(PlanStatus status);
[[nodiscard]] std::optional<PlanStatus> plan_status_named(std::string_view name);

/// A new site. For the leader, `weight` is what it holds after the reply. For the follower, it is
/// what the site takes from the leader. `x` and `y` are 0 if the place has no position.
struct PlanSite : Site {
  /// Its index into the list that the firm chose from, if one was given and it is not fixed.
  std::optional<std::size_t> listed;
  /// Its index into `Openings::fixed`.
  std::optional<std::size_t> fixed;
  /// As in `Place`.
  std::optional<std::size_t> key;
  /// Whose customers all those that it holds after the reply are today. For a site of the leader,
  /// these add up to `weight`. "Own" is the leader's for the sites of both firms.
  Weight from_own;
  Weight from_rivals;
  Weight from_unserved;
};

struct PlanSide {
  /// The leader's weight at old and new outlets after the reply, or what the reply takes from it.
  Weight weight;
  double share = 0;
  /// The fixed sites first. Without any one of the others, the firm would do worse; where the time
  /// ran out, that may be unproven.
  std::vector<PlanSite> sites;
  /// How many sites of its list the rules allow, before any new one opens. Absent in the plane.
  std::optional<std::size_t> allowed_sites;
};

/// In place of an outlet's number: the customer uses none.
inline constexpr std::int32_t kUnserved = -1;

struct PlanResult : Totals {
  double min_distance = 0;
  PlanStatus status = PlanStatus::kOptimal;
  /// The leader's weight before anyone opens.
  Weight today;
  /// The guarantee of opening nothing. Where `without_plan_exact` is false, the time ran out and
  /// the true figure may be greater.
  Weight without_plan;
  bool without_plan_exact = true;
  /// The leader's weight after the plan and before the reply.
  Weight before_reply;
  /// Proven: no allowed reply leaves the leader less.
  Weight guarantee;
  /// Proven: no plan that includes the fixed sites guarantees more.
  Weight bound;
  PlanSide leader;
  PlanSide follower;
  /// Set where the game is that of `solve`.
  std::optional<Proof> proof;
  /// Each customer's outlet or `kUnserved`, today and after the reply. Outlets are numbered in the
  /// order of opening: `own`, `rivals`, `leader.sites`, `follower.sites`.
  std::vector<std::int32_t> outlet_today;
  std::vector<std::int32_t> outlet_after;
  Counts counts;
};

/// The plan with the greatest guarantee, and the follower's best reply to it. An optimal result
/// does not depend on the number of threads. Throws BrokenRule for a fixed site that is not
/// allowed.
[[nodiscard]] PlanResult best_plan(const Customers& customers, const PlanProblem& problem,
                                   const Openings& openings = {}, const Options& options = {},
                                   const PlanSearch& search = {});

/// A market that is prepared once for many plans, such as those of a user who drags a site. The
/// arrays of `customers` and `problem` must outlive it. It takes one call at a time.
class Planner {
 public:
  Planner(const Customers& customers, const PlanProblem& problem, const Options& options = {});
  ~Planner();
  Planner(Planner&&) noexcept;
  Planner& operator=(Planner&&) noexcept;

  /// As `best_plan`. R is the one that the constructor was given.
  [[nodiscard]] PlanResult plan(const Openings& openings, const Options& options = {},
                                const PlanSearch& search = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Checks exactly that the sites obey the rules and that every weight is right. Where a plain
/// search is small enough, it also checks the reply, `without_plan` and the bound; the verdict
/// lists the rest as unchecked. R is the result's. Empty lists of customers' outlets are passed
/// over, as are absent `allowed_sites`.
[[nodiscard]] Verdict verify(const Customers& customers, const PlanProblem& problem,
                             const Openings& openings, const PlanResult& result,
                             const Options& options = {});

struct OutletShare {
  Weight weight;
  double share = 0;
  /// The mean cost of its customers' trips, by weight, rounded. Absent if it has no weight.
  std::optional<double> mean_travel;
};

struct SharesResult : Totals {
  /// In the order given.
  std::vector<OutletShare> outlets;
  Weight unserved;
  double unserved_share = 0;
  /// Each customer's outlet, or `kUnserved`.
  std::vector<std::int32_t> outlet_today;
  Counts counts;
};

/// Who has which customers today. Of equally near outlets, a customer uses the first.
[[nodiscard]] SharesResult market_shares(const Customers& customers, std::span<const Place> outlets,
                                         const Travel& travel = {}, const Options& options = {});

/// Checks every weight exactly, and mean travel to nine digits.
[[nodiscard]] Verdict verify(const Customers& customers, std::span<const Place> outlets,
                             const Travel& travel, const SharesResult& result,
                             const Options& options = {});

}  // namespace standoff
