#include "questions/single/single.h"

#include <cmath>

#include "io/json/result_json.h"
#include "report/features.h"
#include "report/summary.h"
#include "standoff/standoff.h"

namespace standoff::questions {

Options solve_options(const Request& request, const io::Dataset& market) {
  Options options = solver_options(request, market);
  if (request.has("method")) {
    const std::optional<Method> method = method_named(request.value("method"));
    if (!method) {
      io::refuse("--method {} is unknown. Use fast, parametric, lines, enumerate or lp.",
                 io::quoted(request.value("method")));
    }
    options.method = *method;
  }
  return options;
}

void warn_if_between_millimetres(const Leader& leader, const io::Plane& plane,
                                 const io::Notify& notify) {
  const Point site = {leader.x, leader.y};
  if (!plane.reprojected() || leader.slack >= 0.001 || io::to_millimetre(site) == site) return;
  notify(io::Severity::kWarning,
         "the best sites lie between whole millimetres, so the longitude and latitude are not "
         "exact. To check the site, give its x and y with --leader-crs plane.");
}

void move_to_millimetre(Result& result, const io::Dataset& market, const Options& options,
                        const io::Notify& notify) {
  const Customers customers = market.customers.customers();
  const Point site = {result.leader.x, result.leader.y};
  if (!market.plane.reprojected() || result.leader.rounded() || io::to_millimetre(site) == site) {
    return;
  }
  for (const double dx : {0.0, -0.0005, 0.0005}) {
    for (const double dy : {0.0, -0.0005, 0.0005}) {
      const Point nearby = io::to_millimetre({site.x + dx, site.y + dy});
      if ((dx != 0 || dy != 0) && nearby == io::to_millimetre(site)) continue;
      const Result reply = respond(customers, nearby, options);
      if (reply.leader.weight != result.leader.weight) continue;
      const double left = result.leader.slack - 0.002;  // The move is shorter than 2 mm.
      result.leader = reply.leader;
      result.leader.slack = std::max(reply.leader.slack, left);
      result.follower = reply.follower;
      return;
    }
  }
  warn_if_between_millimetres(result.leader, market.plane, notify);
}

Result solve_market(const io::Dataset& market, const Options& options, const io::Notify& notify) {
  Result result = solve(market.customers.customers(), options);
  move_to_millimetre(result, market, options, notify);
  return result;
}

report::Answer single_answer(const Result& result,
                             const std::shared_ptr<const io::Dataset>& market) {
  report::Answer answer;
  answer.document = io::result_json(result, *market);
  answer.summary = report::single_summary(result, *market);
  answer.features = report::single_features(result, *market);
  answer.market = market;
  answer.follower_wins = [market, leader = result.leader, follower = result.follower] {
    return follower_wins(market->customers.customers(), leader, follower);
  };
  return answer;
}

}  // namespace standoff::questions
