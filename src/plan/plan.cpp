// The public calls that plan.

#include "standoff/plan.h"

#include <fmt/format.h>

#include <array>

#include "plan/listed.h"
#include "plan/plane/solver.h"

namespace standoff {
namespace {

constexpr std::array<std::string_view, 3> kStatusNames = {"optimal", "time_limit", "gap"};

void check_request(const Openings& openings, const PlanSearch& search) {
  plan::check_counts(openings);
  if (!(search.time_limit >= 0)) {
    throw InputError(
        fmt::format("the time limit is {}; give 0 or more seconds", search.time_limit));
  }
}

/// A problem, and the solver that suits it.
class Prepared {
 public:
  Prepared(const Customers& customers, const PlanProblem& problem, double min_distance, Work& work)
      : setting_(customers, problem, min_distance, work) {}

  /// Makes the solver, unless that is done.
  void prepare(Work& work) {
    if (listed_ || anywhere_) return;
    if (setting_.candidates(plan::Firm::kLeader) && setting_.candidates(plan::Firm::kFollower)) {
      listed_ = std::make_unique<plan::ListedSolver>(setting_, work);
    } else {
      anywhere_ = std::make_unique<plan::plane::Solver>(setting_, work);
    }
  }

  PlanResult plan(const Openings& openings, const PlanSearch& search, plan::Watch& watch) {
    setting_.check(openings, watch.work());
    prepare(watch.work());
    const plan::Outcome outcome =
        listed_ ? listed_->plan(openings, search, watch) : anywhere_->plan(openings, search, watch);
    return describe(setting_, openings, outcome, watch.work());
  }

 private:
  plan::Setting setting_;
  std::unique_ptr<plan::ListedSolver> listed_;
  std::unique_ptr<plan::plane::Solver> anywhere_;
};

}  // namespace

std::string_view plan_status_name(PlanStatus status) {
  return kStatusNames.at(static_cast<std::size_t>(status));
}

std::optional<PlanStatus> plan_status_named(std::string_view name) {
  for (std::size_t k = 0; k < kStatusNames.size(); ++k) {
    if (kStatusNames[k] == name) return static_cast<PlanStatus>(k);
  }
  return std::nullopt;
}

PlanResult best_plan(const Customers& customers, const PlanProblem& problem,
                     const Openings& openings, const Options& options, const PlanSearch& search) {
  check_request(openings, search);
  Work work(options);
  plan::Watch watch(work, search.time_limit, search.stop);
  return Prepared(customers, problem, options.min_distance, work).plan(openings, search, watch);
}

struct Planner::State : Prepared {
  using Prepared::Prepared;
};

Planner::Planner(const Customers& customers, const PlanProblem& problem, const Options& options) {
  Work work(options);
  state_ = std::make_unique<State>(customers, problem, options.min_distance, work);
  state_->prepare(work);
}

Planner::~Planner() = default;
Planner::Planner(Planner&&) noexcept = default;
Planner& Planner::operator=(Planner&&) noexcept = default;

PlanResult Planner::plan(const Openings& openings, const Options& options,
                         const PlanSearch& search) {
  check_request(openings, search);
  Work work(options);
  plan::Watch watch(work, search.time_limit, search.stop);
  return state_->plan(openings, search, watch);
}

}  // namespace standoff
