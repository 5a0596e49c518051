// The public face of Lemmas 14 and 27.

#include <fmt/format.h>

#include "solve/finish/finish.h"
#include "solve/finish/printable.h"
#include "solve/paper/decision.h"
#include "solve/paper/line_search.h"

namespace standoff {
namespace {

template <class T>
std::vector<T> copy_of(std::span<const T> values) {
  return {values.begin(), values.end()};
}

}  // namespace

struct LineSolver::State {
  State(const Customers& customers, Options chosen, Work& work)
      : options(std::move(chosen)),
        x(copy_of(customers.x)),
        y(copy_of(customers.y)),
        weights(copy_of(customers.weights)),
        weight_units(copy_of(customers.weight_units)),
        market({x, y, weights, weight_units, customers.weight_exponent, customers.decimals}, work),
        problem(market, options.min_distance, "the search on a line", kMaxParametric),
        fans(problem, work) {}

  /// The result at `site`, which loses `loss`, or at a printable site as good. That one is on the
  /// line from `from` to `to`, and between them if `is_segment`.
  Result result_near(RealVec site, Mass loss, const RealVec& from, const RealVec& to,
                     bool is_segment, Work& work) const {
    const auto is_as_good = [&](const RealVec& other) {
      if (is_segment && dot(other - from, other - to).sign() > 0) return false;
      return best_reply(problem.whole(), other, work).loss <= loss;
    };
    if (printed(market, site).site != site && from != to) {
      const double size = market.box().diagonal() + problem.instance().gamma.to_double();
      const auto near =
          printed_on_line(market, site, as_rational(turned(to - from)), size, is_as_good);
      if (near) site = near->site;
    }
    Result result = respond_at(market, options.min_distance, site, work);
    if (result.follower.weight != market.weight(loss)) {
      throw InternalError("the search on a line missed a better site");
    }
    return result;
  }

  Options options;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> weights;
  std::vector<std::int64_t> weight_units;
  Market market;
  paper::Problem problem;
  paper::Fans fans;
};

LineSolver::LineSolver(const Customers& customers, const Options& options) {
  Work work(options);
  state_ = std::make_unique<const State>(customers, options, work);
}

LineSolver::~LineSolver() = default;
LineSolver::LineSolver(LineSolver&&) noexcept = default;
LineSolver& LineSolver::operator=(LineSolver&&) noexcept = default;

Result LineSolver::best_on_line(Point a, Point b) const {
  Work work(state_->options);
  const RealVec from = state_->market.to_plane(a);
  const RealVec to = state_->market.to_plane(b);
  if (from == to) {
    throw InputError(fmt::format(
        "both points of the line are ({}, {}); give two that differ, or ask for a segment", a.x,
        a.y));
  }
  const paper::Probe best = paper::best_on_line({state_->fans, from, to - from}, work);
  return state_->result_near(best.site, best.reply.loss, from, to, false, work);
}

Result LineSolver::best_on_segment(Point a, Point b) const {
  Work work(state_->options);
  const RealVec from = state_->market.to_plane(a);
  const RealVec to = state_->market.to_plane(b);
  const paper::Probe best = from == to
                                ? paper::probe(state_->problem, from, {0.0, 1.0}, work)
                                : paper::best_on_segment({state_->fans, from, to - from}, work);
  return state_->result_near(best.site, best.reply.loss, from, to, true, work);
}

LineDecision LineSolver::decide(double x) const {
  Work work(state_->options);
  const RealVec from = state_->market.to_plane(Point{x, 0});
  const paper::Decision decision = paper::decide(state_->fans, from.x, work);
  return {decision.side, decision.evidence,
          state_->result_near(decision.site, decision.loss, from, {from.x, 1.0}, false, work)};
}

}  // namespace standoff
