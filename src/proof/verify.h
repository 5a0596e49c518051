#pragma once

// The steps of `verify`. Each throws Rejection.

#include <stdexcept>
#include <string_view>

#include "market/market.h"
#include "standoff/errors.h"

namespace standoff {

/// Why a result is wrong.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs `checks(verdict)`, and accepts unless it throws Rejection. The question must have been
/// checked before, so that an InputError is the result's fault.
template <class Checks>
[[nodiscard]] Verdict judge(Checks checks) {
  Verdict verdict;
  try {
    checks(verdict);
    verdict.accepted = true;
  } catch (const Rejection& rejection) {
    verdict.reason = rejection.what();
  } catch (const InputError& error) {
    verdict.reason = std::string("in the result, ") + error.what();
  }
  return verdict;
}

[[nodiscard]] Instance checked_instance(const Market& market, double distance);

void check_totals(const Market& market, const Totals& claimed);

/// The exact position of a site. `role` names it in messages.
[[nodiscard]] RealVec checked_position(const Market& market, const Site& site,
                                       std::string_view role);

/// The site's weight and share are those of `won`.
void check_winnings(const Market& market, const Site& site, Mass won, std::string_view role);

/// The follower keeps its distance from `leader` and takes exactly `loss`.
void check_follower(const Market& market, const Instance& instance, const RealVec& leader,
                    const Site& follower, Mass loss, Work& work);

/// Everything but the proof: totals, leader, follower and slack. Returns the leader's loss.
Mass check_sites(const Market& market, const Result& result, Work& work, Verdict& verdict);

/// The result's own proof shows that no site loses less than `loss`.
void check_optimum(const Market& market, const Result& result, Mass loss, Work& work,
                   Verdict& verdict);

}  // namespace standoff
