// The least minimal distance that secures a share.

#include "market/share.h"
#include "proof/certificate.h"
#include "region/least_distance.h"
#include "solve/finish/finish.h"
#include "standoff/planning.h"

namespace standoff {

Protection protect(const Customers& customers, const Goal& goal, const Options& options) {
  Work work(options);
  const Market market(customers, work);
  const Mass level = market.instance(0).total - mass_for_share(market, goal.share) + 1;
  const Condensed instances(market);
  const auto [too_short, enough] = least_distance(instances, level, std::nullopt, work);
  Protection result = {
      finish(market, enough->min_distance, enough->stack, enough->optimum, work), goal, {}, {}};
  if (too_short) {
    result.too_short = too_short->min_distance;
    result.too_short_proof = proof_text(too_short->proof);
  }
  result.method = method_name(Method::kFast);
  result.counts = work.counts();
  return result;
}

}  // namespace standoff
