// The best site within zones, along lines or among listed sites. The sites that lose less than the
// best so far are a convex set, so each site tried rules out whole runs of segments.

#include <algorithm>

#include "market/condensed.h"
#include "proof/certificate.h"
#include "reply/histogram.h"
#include "reply/reduce.h"
#include "restricted/clipped_segment.h"
#include "restricted/cover.h"
#include "restricted/deep_cut.h"
#include "restricted/segment_filter.h"
#include "solve/fast/fast.h"
#include "solve/finish/centre.h"
#include "solve/finish/finish.h"
#include "solve/finish/printable.h"

namespace standoff {
namespace {

/// Tuned: below this many customers, an exact reply is as quick as any short cut.
constexpr std::size_t kFewCustomers = 2000;

struct Incumbent {
  RealVec site;
  Reply reply;
  std::size_t segment = 0;
};

class RestrictedSearch {
 public:
  RestrictedSearch(const Market& market, const Allowed& allowed, std::span<const Segment> segments,
                   ReductionStack& stack, const Optimum& free, Work& work)
      : market_(market),
        allowed_(allowed),
        segments_(segments),
        stack_(stack),
        instance_(stack.instance()),
        free_(free),
        work_(work) {}

  Incumbent run() {
    SegmentFilter filter(market_, segments_, instance_, to_double(free_.site));
    // The nearest segment is usually good. Chance keeps a bad order from making every one a gain.
    for (int turn = 0; !filter.empty() && !is_unbeatable(); ++turn) {
      const std::size_t segment = turn % 4 == 3 ? filter.any() : filter.nearest();
      const std::size_t known = cones_.size();
      if (!work_on(segment)) filter.drop(segment);
      filter.clip(std::span(cones_).subspan(known));
    }
    if (!is_printable(best_->site)) seek_printable();
    return *best_;
  }

  /// These rule out every allowed site from losing less, unless the best ties with the free one.
  [[nodiscard]] const std::vector<ConeCut>& cones() const { return cones_; }

 private:
  [[nodiscard]] bool is_unbeatable() const {
    return best_ && best_->reply.loss == free_.reply.loss;
  }
  [[nodiscard]] bool is_printable(const RealVec& site) const {
    return printed(market_, site).site == site;
  }

  /// By the cone cuts from `first` on whose level is `level` or more. False if nothing is left.
  bool clip(ClippedSegment& piece, std::size_t first, Mass level = 0) const {
    for (std::size_t k = cones_.size(); k-- > first;) {
      if (cones_[k].level >= level && !piece.clip(cones_[k])) return false;
    }
    return true;
  }

  /// Tries one site of a segment, or as many as it takes where a reduction makes them cheap.
  /// Returns whether any of it may be left.
  bool work_on(std::size_t segment) {
    ClippedSegment piece(market_, segments_[segment], instance_.gamma);
    for (std::size_t known = 0; clip(piece, known) && !is_unbeatable();) {
      work_.report("searching the allowed sites");
      known = cones_.size();
      const RealVec site = piece.middle();
      const ApproxSite approx(instance_, site);
      const double size = piece.approx_length();
      if (!is_plainly_no_better(approx)) {
        reduce_around(site, approx, size);
        evaluate(site, approx, segment);
      }
      if (stack_.reductions() == 0 || stack_.innermost().room(approx) < size)
        return clip(piece, known);
    }
    return false;
  }

  /// One pass often finds a reply that is bad enough, and cuts by it.
  bool is_plainly_no_better(const ApproxSite& approx) {
    if (!best_) return false;
    const ReducedProblem& problem = stack_.smallest_for(approx, best_->reply.loss);
    if (problem.size() < kFewCustomers) return false;
    const Histogram::Peak peak = Histogram(problem, approx, 0, Certainty::kProbably, work_).peak();
    return peak.taken >= best_->reply.loss &&
           cut_deeply(problem, approx, peak.direction, best_->reply.loss);
  }

  bool cut_deeply(const ReducedProblem& problem, const ApproxSite& approx, Ticks direction,
                  Mass level) {
    const std::optional<ConeCut> cone = deep_cut(problem, approx, wrapped(direction), level);
    if (!cone) return false;
    work_.count("sites_tried");
    cones_.push_back(*cone);
    return true;
  }

  /// Reduces round a piece of length `size`, if it is short.
  void reduce_around(const RealVec& site, const ApproxSite& approx, double size) {
    // Tuned: the least and the greatest reach worth reducing for, as parts of the market's size.
    constexpr double kLeastReach = 0x1p-18;
    constexpr double kMostReach = 0x1p-5;
    // Tuned: the reach in lengths of the piece.
    constexpr double kLengths = 1.5;
    const double reach = std::max(kLengths * size, kLeastReach * instance_.box.diagonal());
    if (instance_.points.size < kFewCustomers || reach > kMostReach * instance_.box.diagonal())
      return;
    while (!stack_.innermost().has_room_for_cuts(approx, size)) stack_.pop();
    const ReducedProblem& problem = stack_.innermost();
    if (problem.size() >= kFewCustomers && reach < std::min(problem.reach, refused_reach_) / 4 &&
        !stack_.reduce_around(site, reach, std::nullopt, kWorthKeeping, work_)) {
      refused_reach_ = reach;
    }
  }

  void evaluate(const RealVec& site, const ApproxSite& approx, std::size_t segment) {
    const auto [reply, problem] = stack_.evaluate(site, approx, work_);
    if (!best_ || reply.loss < best_->reply.loss) best_ = {site, reply, segment};
    if (is_unbeatable()) return;
    cut(*problem, site, approx, reply.spans.front(), best_->reply.loss);
  }

  void cut(const ReducedProblem& problem, const RealVec& site, const ApproxSite& approx,
           const Span& span, Mass level) {
    if (problem.size() >= kFewCustomers && cut_deeply(problem, approx, span.middle(), level))
      return;
    work_.count("sites_tried");
    const std::vector<ConeCut> cones =
        cones_against(problem, site, approx, span, level, Rigour::kCertain);
    cones_.insert(cones_.end(), cones.begin(), cones.end());
  }

  /// Takes the site if it is as good as the best, and otherwise cuts it off from those that are.
  bool take_if_as_good(const RealVec& site) {
    const ApproxSite approx(instance_, site);
    const auto [reply, problem] = stack_.evaluate(site, approx, work_);
    if (reply.loss <= best_->reply.loss) {
      best_ = {site, reply, best_->segment};
      return true;
    }
    cut(*problem, site, approx, reply.spans.front(), best_->reply.loss + 1);
    return false;
  }

  /// Looks along the best segment, and then beside it in case that is inside a zone.
  void seek_printable() {
    constexpr int kMostSteps = 40;
    const Segment& segment = segments_[best_->segment];
    ClippedSegment piece(market_, segment, instance_.gamma);
    const Mass level = best_->reply.loss + 1;
    std::size_t known = 0;
    for (int step = 0; step < kMostSteps && clip(piece, known, level); ++step) {
      known = cones_.size();
      if (take_if_as_good(piece.middle())) break;
    }
    if (is_printable(best_->site)) return;

    std::vector<RealVec> others = {market_.to_plane(segment.from), market_.to_plane(segment.to)};
    const Point near = market_.to_user(best_->site);
    const double size = std::max(std::abs(near.x), std::abs(near.y));
    const double step = 4 * (std::nextafter(size, INFINITY) - size);
    for (const Vec2& move : {Vec2{0, 0}, Vec2{1, 0}, Vec2{0, 1}, Vec2{-1, 0}, Vec2{0, -1}}) {
      others.push_back(market_.to_plane(Point{near.x + step * move.x, near.y + step * move.y}));
    }
    for (const RealVec& site : others) {
      const auto excludes = [&](const ConeCut& cone) {
        return cone.level >= level && cone.excludes(site, instance_.gamma);
      };
      if (std::ranges::none_of(cones_, excludes) && holder_of(market_, allowed_, site) &&
          take_if_as_good(site)) {
        return;
      }
    }
  }

  const Market& market_;
  const Allowed& allowed_;
  const std::span<const Segment> segments_;
  ReductionStack& stack_;
  const Instance& instance_;
  const Optimum& free_;
  Work& work_;
  std::optional<Incumbent> best_;
  std::vector<ConeCut> cones_;
  /// A reduction of this reach was tried and would have kept too much.
  double refused_reach_ = INFINITY;
};

}  // namespace

RestrictedResult solve_restricted(const Customers& customers, const Allowed& allowed,
                                  const Options& options) {
  Work work(options);
  const std::vector<Segment> segments = segments_of(allowed);
  const Market market(customers, work);
  const Condensed instances(market);
  const Instance instance = instances.instance(options.min_distance);
  ReductionStack stack(instance);
  const Optimum free = find_optimum(stack, work);
  RestrictedResult result;
  Result& answer = result;
  answer = finish(market, options.min_distance, stack, free, work);
  result.free_leader = static_cast<const Site&>(answer.leader);
  result.free_proof = proof_text(free.proof);

  // Otherwise a zone that holds a good site also has one on its boundary.
  RealVec site = market.to_plane(result.free_leader);
  Mass loss = free.reply.loss;
  if (!holder_of(market, allowed, site)) {
    RestrictedSearch hunt(market, allowed, segments, stack, free, work);
    const Incumbent best = hunt.run();
    site = best.site;
    loss = best.reply.loss;
    answer = result_at(market, options.min_distance, stack, site, best.reply, work);
    const ReducedProblem& problem = stack.smallest_for(ApproxSite(instance, site), loss);
    answer.leader.slack = printed_slack(market, slack_at(problem, site, loss, work));
    answer.proof = loss == free.reply.loss
                       ? result.free_proof
                       : proof_text(covering_directions(market, instance, segments, hunt.cones(),
                                                        to_double(free.site), work));
  }
  const std::optional<std::size_t> holder = holder_of(market, allowed, site);
  if (!holder) throw InternalError("the leader is not on an allowed site");
  result.index = *holder;
  result.weight_given_up = market.weight(loss - free.reply.loss);
  result.share_given_up = market.share(loss - free.reply.loss);
  result.method = method_name(Method::kFast);
  result.counts = work.counts();
  return result;
}

}  // namespace standoff
