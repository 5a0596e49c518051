#include "solve/paper/wedge.h"

namespace standoff::paper {
namespace {

/// Property 1. It reads the covering angle, not the two half-planes: where that angle is exactly a
/// half turn they meet in a whole line, of which only one half is the wedge.
Heading heading_of(const Covering& covering, const RealVec& forward) {
  const int from = dot(covering.from, forward).sign();
  const int to = dot(covering.to, forward).sign();
  if (from * to < 0) return from < 0 ? Heading::kRightward : Heading::kLeftward;
  const int side = from + to != 0 ? from + to : cross(covering.from, forward).sign();
  return side > 0 ? Heading::kForward : Heading::kBackward;
}

}  // namespace

Probe probe(const Problem& problem, const RealVec& site, const RealVec& forward, Work& work) {
  Probe result = {site, best_reply(problem.whole(), site, work), std::nullopt};
  result.covering = covering_of(result.reply, site, problem.instance().gamma);
  if (result.covering) result.heading = heading_of(*result.covering, forward);
  return result;
}

}  // namespace standoff::paper
