#include "proof/audit.h"

#include <fmt/format.h>

#include "market/share.h"
#include "proof/plain_loss.h"
#include "proof/verify.h"
#include "reply/best_reply.h"

namespace standoff {

Audit::Audit(const Instance& instance, std::size_t sites, Work& work)
    : instance_(instance),
      work_(work),
      expected_(std::max<std::size_t>(sites, 1)),
      stride_(1 + sites * instance.points.size / kMostCustomersSorted) {}

Mass Audit::loss(const RealVec& site) {
  work_.report("checking losses", std::min(1.0, static_cast<double>(asked_) / expected_));
  return asked_++ % stride_ == 0 ? plain_loss(instance_, site, work_)
                                 : best_reply(ReducedProblem(instance_), site, work_).loss;
}

void Audit::own_up(Verdict& verdict) const {
  if (stride_ == 1) return;
  verdict.checked.push_back(fmt::format(
      "Of these {} losses, {} come from a plain sort and the rest from the code of respond.",
      asked_, (asked_ + stride_ - 1) / stride_));
}

Mass checked_mass(const Market& market, const Weight& weight, double share, std::string_view role) {
  const std::optional<Mass> mass = mass_for_weight(market, weight);
  if (!mass) {
    throw Rejection(
        fmt::format("the {}'s weight, {}, is no part of this market", role, weight.text()));
  }
  check_winnings(market, {0, 0, weight, share, std::nullopt}, *mass, role);
  return *mass;
}

}  // namespace standoff
