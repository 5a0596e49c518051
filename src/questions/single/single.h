#pragma once

// What the questions about one leader and one follower share.

#include "io/json/result_json.h"
#include "questions/checks.h"
#include "questions/question.h"
#include "report/features.h"
#include "report/summary.h"
#include "standoff/planning.h"

namespace standoff::questions {

inline constexpr Option kMethod = {"method", Type::kChoice, "NAME", "The algorithm. Default: fast",
                                   "fast parametric lines enumerate lp"};

/// In a plane of Standoff's own choosing, puts the leader on a whole millimetre if one beside it
/// loses no more, since only then does its longitude and latitude lead back to it.
void move_to_millimetre(Result& result, const io::Dataset& market, const Options& options,
                        const io::Notify& notify);
/// Warns if the leader's longitude and latitude, typed back in, may lose more than it does.
void warn_if_between_millimetres(const Leader& leader, const io::Plane& plane,
                                 const io::Notify& notify);

/// All of an answer but its headline. The facts give the market, the rule, both sides' weights and
/// the room to move. The features are "leader", "follower", "exclusion_circle" if R is above 0, and
/// "market_boundary".
[[nodiscard]] Answer single_answer(const Result& result,
                                   const std::shared_ptr<const io::Dataset>& market);

/// Makes the headline from a `sentence` that takes the site's whereabouts and its share, and gives
/// its `position` in full below.
void state_site(Answer& answer, std::string_view sentence, const Site& site, std::string position);

/// "optimal_region" and "contour" where the features lack them, and "free_leader" where the leader
/// is not a best one. Also "best_angles" and "wedge" for a given leader, and "yolk" for a majority.
[[nodiscard]] std::vector<report::Feature> single_overlays(const Answer& answer, bool quick,
                                                           const Options& run);

}  // namespace standoff::questions
