#pragma once

// The parts of `plan`. docs/plan.md describes its rules and its result.

#include "questions/plan/setup.h"
#include "questions/question.h"

namespace standoff::questions {

/// A site of --at or --at-sites breaks a rule.
class BrokenSite : public InputError {
 public:
  BrokenSite(const std::string& message, std::size_t fixed_site, std::string reason)
      : InputError(message), site(fixed_site), why(std::move(reason)) {}

  /// Its place among those of --at-sites and then of --at.
  std::size_t site;
  /// The rest of a sentence that starts with the site. It names no option.
  std::string why;
};

/// A plan, with all that it was found from.
struct FoundPlan {
  const io::Dataset& market;
  const Setup& setup;
  const PlaceList& fixed;
  const Openings& openings;
  const PlanResult& result;

  [[nodiscard]] const PlanSide& side(report::Side firm) const {
    return firm == report::Side::kLeader ? result.leader : result.follower;
  }
  /// The list that holds a new site, and its place there. Null for a site that no list holds.
  [[nodiscard]] std::pair<const PlaceList*, std::size_t> listing(report::Side firm,
                                                                 const PlanSite& site) const;
  /// Empty where a table of costs left it without one.
  [[nodiscard]] std::optional<Point> position(report::Side firm, const PlanSite& site) const;
  /// The position, `index`, `id` and weights of a new site, as far as it has them.
  [[nodiscard]] io::Json site_json(report::Side firm, const PlanSite& site) const;
};

[[nodiscard]] io::Json plan_json(const FoundPlan& plan);
/// Gives the answer its headline, facts, details and warnings.
void describe_plan(Answer& answer, const FoundPlan& plan);
/// Gives the answer its features, overlays and outlets.
void draw_plan(Answer& answer, const FoundPlan& plan);
[[nodiscard]] Verdict check_plan(const io::Saved& result, const io::Dataset& market,
                                 const Request& request);

}  // namespace standoff::questions
