// The best site within zones, along lines or among listed sites. The sites that lose less than the
// best so far are a convex set, so each site tried rules out whole runs of stretches.

#include <algorithm>

#include "market/condensed.h"
#include "proof/certificate.h"
#include "reply/histogram.h"
#include "restricted/cover.h"
#include "restricted/deep_cut.h"
#include "restricted/piece.h"
#include "restricted/sieve.h"
#include "solve/fast/fast.h"
#include "solve/finish/centre.h"
#include "solve/finish/finish.h"
#include "solve/finish/printable.h"

namespace standoff {
namespace {

/// Below this many customers, an exact reply is as quick as any short cut.
constexpr std::size_t kFewCustomers = 2000;

struct Incumbent {
  RealVec site;
  Reply reply;
  std::size_t stretch = 0;
};

class Hunt {
 public:
  Hunt(const Market& market, const Allowed& allowed, std::span<const Stretch> stretches, Lens& lens,
       const Optimum& free, Work& work)
      : market_(market),
        allowed_(allowed),
        stretches_(stretches),
        lens_(lens),
        game_(lens.game()),
        free_(free),
        work_(work) {}

  Incumbent run() {
    Sieve sieve(market_, stretches_, game_, to_double(free_.site));
    // The nearest stretch is usually good. Chance keeps a bad order from making every one a gain.
    for (int turn = 0; !sieve.empty() && !is_unbeatable(); ++turn) {
      const std::size_t stretch = turn % 4 == 3 ? sieve.any() : sieve.nearest();
      const std::size_t known = caps_.size();
      if (!work_on(stretch)) sieve.drop(stretch);
      sieve.clip(std::span(caps_).subspan(known));
    }
    if (!is_printable(best_->site)) seek_printable();
    return *best_;
  }

  /// These rule out every allowed site from losing less, unless the best ties with the free one.
  [[nodiscard]] const std::vector<Cap>& caps() const { return caps_; }

 private:
  [[nodiscard]] bool is_unbeatable() const {
    return best_ && best_->reply.loss == free_.reply.loss;
  }
  [[nodiscard]] bool is_printable(const RealVec& site) const {
    return printed(market_, site).site == site;
  }

  /// By the caps from `first` on whose level is `level` or more. False if nothing is left.
  bool clip(Piece& piece, std::size_t first, Mass level = 0) const {
    for (std::size_t k = caps_.size(); k-- > first;) {
      if (caps_[k].level >= level && !piece.clip(caps_[k])) return false;
    }
    return true;
  }

  /// Tries one site of a stretch, or as many as it takes where a fold makes them cheap. Returns
  /// whether any of it may be left.
  bool work_on(std::size_t stretch) {
    Piece piece(market_, stretches_[stretch], game_.gamma);
    for (std::size_t known = 0; clip(piece, known) && !is_unbeatable();) {
      work_.report("searching the allowed sites");
      known = caps_.size();
      const RealVec site = piece.middle();
      const Aim aim(game_, site);
      const double size = piece.rough_length();
      if (!is_plainly_no_better(aim)) {
        focus(site, aim, size);
        evaluate(site, aim, stretch);
      }
      if (lens_.folds() == 0 || lens_.innermost().room(aim) < size) return clip(piece, known);
    }
    return false;
  }

  /// One pass often finds a reply that is bad enough, and cuts by it.
  bool is_plainly_no_better(const Aim& aim) {
    if (!best_) return false;
    const View& view = lens_.smallest_for(aim, best_->reply.loss);
    if (view.size() < kFewCustomers) return false;
    const Histogram::Peak peak = Histogram(view, aim, 0, Cover::kRoughly, work_).peak();
    return peak.taken >= best_->reply.loss &&
           cut_deeply(view, aim, peak.direction, best_->reply.loss);
  }

  bool cut_deeply(const View& view, const Aim& aim, Ticks direction, Mass level) {
    const std::optional<Cap> cap = deep_cut(view, aim, wrapped(direction), level);
    if (!cap) return false;
    work_.count("sites_tried");
    caps_.push_back(*cap);
    return true;
  }

  /// Folds round a piece of length `size`, if it is short.
  void focus(const RealVec& site, const Aim& aim, double size) {
    const double reach = std::max(1.5 * size, game_.box.diagonal() / 0x1p18);
    if (game_.crowd.size < kFewCustomers || reach > game_.box.diagonal() / 32) return;
    while (lens_.innermost().room(aim) < size + 0.1 * lens_.innermost().reach) lens_.widen();
    const View& view = lens_.innermost();
    if (view.size() >= kFewCustomers && reach < std::min(view.reach, refused_reach_) / 4 &&
        !lens_.focus(site, reach, std::nullopt, 0.5, work_)) {
      refused_reach_ = reach;
    }
  }

  void evaluate(const RealVec& site, const Aim& aim, std::size_t stretch) {
    const auto [reply, view] = lens_.evaluate(site, aim, work_);
    if (!best_ || reply.loss < best_->reply.loss) best_ = {site, reply, stretch};
    if (is_unbeatable()) return;
    cut(*view, site, aim, reply.spans.front(), best_->reply.loss);
  }

  void cut(const View& view, const RealVec& site, const Aim& aim, const Span& span, Mass level) {
    if (view.size() >= kFewCustomers && cut_deeply(view, aim, span.middle(), level)) return;
    work_.count("sites_tried");
    const std::vector<Cap> caps = caps_against(view, site, aim, span, level, Rigour::kCertain);
    caps_.insert(caps_.end(), caps.begin(), caps.end());
  }

  /// Takes the site if it is as good as the best, and otherwise cuts it off from those that are.
  bool take_if_as_good(const RealVec& site) {
    const Aim aim(game_, site);
    const auto [reply, view] = lens_.evaluate(site, aim, work_);
    if (reply.loss <= best_->reply.loss) {
      best_ = {site, reply, best_->stretch};
      return true;
    }
    cut(*view, site, aim, reply.spans.front(), best_->reply.loss + 1);
    return false;
  }

  /// Looks along the best stretch, and then beside it in case that is inside a zone.
  void seek_printable() {
    constexpr int kMostSteps = 40;
    const Stretch& stretch = stretches_[best_->stretch];
    Piece piece(market_, stretch, game_.gamma);
    const Mass level = best_->reply.loss + 1;
    std::size_t known = 0;
    for (int step = 0; step < kMostSteps && clip(piece, known, level); ++step) {
      known = caps_.size();
      if (take_if_as_good(piece.middle())) break;
    }
    if (is_printable(best_->site)) return;

    std::vector<RealVec> others = {market_.to_plane(stretch.from), market_.to_plane(stretch.to)};
    const Point near = market_.to_user(best_->site);
    const double size = std::max(std::abs(near.x), std::abs(near.y));
    const double step = 4 * (std::nextafter(size, INFINITY) - size);
    for (const Vec2& move : {Vec2{0, 0}, Vec2{1, 0}, Vec2{0, 1}, Vec2{-1, 0}, Vec2{0, -1}}) {
      others.push_back(market_.to_plane(Point{near.x + step * move.x, near.y + step * move.y}));
    }
    for (const RealVec& site : others) {
      const auto excludes = [&](const Cap& cap) {
        return cap.level >= level && cap.excludes(site, game_.gamma);
      };
      if (std::ranges::none_of(caps_, excludes) && holder_of(market_, allowed_, site) &&
          take_if_as_good(site)) {
        return;
      }
    }
  }

  const Market& market_;
  const Allowed& allowed_;
  const std::span<const Stretch> stretches_;
  Lens& lens_;
  const Game& game_;
  const Optimum& free_;
  Work& work_;
  std::optional<Incumbent> best_;
  std::vector<Cap> caps_;
  /// A fold of this reach was tried and would have kept too much.
  double refused_reach_ = INFINITY;
};

}  // namespace

RestrictedResult solve_restricted(const Customers& customers, const Allowed& allowed,
                                  const Options& options) {
  Work work(options);
  const std::vector<Stretch> stretches = stretches_of(allowed);
  const Market market(customers, work);
  const Condensed games(market);
  const Game game = games.game(options.min_distance);
  Lens lens(game);
  const Optimum free = find_optimum(lens, work);
  RestrictedResult result;
  Result& answer = result;
  answer = finish(market, options.min_distance, lens, free, work);
  result.free_leader = static_cast<const Site&>(answer.leader);
  result.free_proof = proof_text(free.proof);

  // Otherwise a zone that holds a good site also has one on its boundary.
  RealVec site = market.to_plane(result.free_leader);
  Mass loss = free.reply.loss;
  if (!holder_of(market, allowed, site)) {
    Hunt hunt(market, allowed, stretches, lens, free, work);
    const Incumbent best = hunt.run();
    site = best.site;
    loss = best.reply.loss;
    answer = result_at(market, options.min_distance, lens, site, best.reply, work);
    const View& view = lens.smallest_for(Aim(game, site), loss);
    answer.leader.slack = printed_slack(market, slack_at(view, site, loss, work));
    answer.proof = loss == free.reply.loss
                       ? result.free_proof
                       : proof_text(covering_directions(market, game, stretches, hunt.caps(),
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
