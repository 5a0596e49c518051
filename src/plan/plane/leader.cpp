#include "plan/plane/leader.h"

#include <numeric>
#include <random>

#include "plan/plane/cover.h"

#include "plan/plane/polish.h"
#include "plan/plane/region_search.h"

namespace standoff::plan::plane {
namespace {

// All of these are tuned, on bench/plane_bench.cpp. None bears on whether a result is true.
/// The nodes that the search for one site's best place may open.
constexpr std::int64_t kNodesPerMove = 1000;
/// After each restart that finds nothing, the search over regions gets twice as many nodes for each
/// of the restart's, up to this many divided by the square of the number of sites.
constexpr double kMostShare = 64;
constexpr std::int64_t kNodesPerReport = 256;
/// Parts of the time: for the proof of each better plan, and what is kept back at the end for
/// polishing the best plan and, if its proof is not finished, for that.
constexpr double kPartPerProof = 0.05, kPartForPolish = 0.03, kPartForLastProof = 0.3;
/// A search whose plans were overrated starts again with this many times as long for each proof.
constexpr double kLongerProofs = 4;

/// At R = 0 with no fences and no spacing, a follower next to a site takes at least half of what it
/// holds, but for a customer at that very site. So N of them beside the N largest of P sites take
/// at least N / 2P of the rest. It needs a leader with no outlets.
std::optional<Mass> bound_by_halves(const Board& board, int open, int replies) {
  const Territory& follower = board.follower;
  if (!board.is_own_outlet.empty() || follower.is_listed() || follower.min_distance().sign() > 0 ||
      follower.spacing().sign() > 0 || follower.limits().fences().size() > 0) {
    return std::nullopt;
  }
  const chain::DiscList& discs = board.discs.all();
  std::vector<Mass> masses(discs.mass.begin(), discs.mass.begin() + discs.size());
  const auto rest = masses.begin() + std::min<std::ptrdiff_t>(open, std::ssize(masses));
  std::nth_element(masses.begin(), rest, masses.end(), std::greater());
  const __int128 exposed = std::reduce(rest, masses.end());
  const auto taken =
      static_cast<Mass>((exposed * std::min(open, replies) + 2 * open - 1) / (2 * open));
  return std::reduce(masses.begin(), masses.end()) - taken;
}

/// Unwinds a search whose judge was cut short by the end of all time, and so overrates its plan.
struct TimeIsUp : std::exception {};

class LeaderSearch {
 public:
  LeaderSearch(Referee& referee, const LeaderGoal& goal, Watch& watch)
      : referee_(referee),
        board_(referee.board()),
        goal_(goal),
        watch_(watch),
        seconds_(watch.seconds_left()),
        proof_seconds_(kPartPerProof * seconds_),
        regions_(board_, goal.open, goal.replies),
        rebuttal_(regions_, goal.replies),
        best_(goal.start),
        current_(goal.start),
        safest_(goal.start),
        bound_(bound_by_halves(board_, goal.open, goal.replies)
                   .value_or(std::numeric_limits<Mass>::max())) {}

  BoundedTrial run() {
    for (;; proof_seconds_ *= kLongerProofs) {
      search();
      const Mass believed = best_.kept;
      if (best_.ran_out && !watch_.expired()) finish_proof();
      if (best_.kept == believed || must_end()) break;
    }
    const bool ran_out = must_end() || best_.ran_out;
    if (safest_.guarantee > best_.guarantee) best_ = safest_;
    try {
      if (!best_.ran_out) polish(best_, board_, guess_, prove_);
    } catch (const TimeIsUp&) {
      watch_.work().count("unpolished");
    }
    watch_.work().count("nodes", nodes_);
    return {referee_.for_print(best_, goal_.replies, watch_), std::max(bound_, best_.kept),
            ran_out};
  }

 private:
  [[nodiscard]] bool must_end() {
    const double kept_back = best_.ran_out ? kPartForLastProof : kPartForPolish;
    return watch_.expired() || watch_.seconds_left() < kept_back * seconds_;
  }

  [[nodiscard]] Judge judge(bool needs_proof) {
    return [this, needs_proof](const NewSites& plan, Mass to_beat) {
      if (watch_.expired()) throw TimeIsUp();
      Watch part(watch_.work(), proof_seconds_, [&] { return watch_.expired(); });
      Trial trial = referee_.judge(board_.leader.allowed_part(plan),
                                   {goal_.replies, to_beat, needs_proof}, part);
      if (trial.guarantee > safest_.guarantee) safest_ = trial;
      if (trial.ran_out && watch_.expired()) throw TimeIsUp();
      return trial;
    };
  }

  void finish_proof() {
    Trial again = referee_.judge(best_.plan, {goal_.replies}, watch_);
    const Mass guarantee = std::max(again.guarantee, best_.guarantee);
    if (again.kept <= best_.kept) best_ = std::move(again);
    best_.guarantee = guarantee;
  }

  void search() {
    RegionSearch all(regions_, rebuttal_, prove_, best_, {}, goal_.open);
    try {
      alternate(all);
    } catch (const TimeIsUp&) {
      assert(watch_.expired());
    }
    nodes_ += all.nodes();
    bound_ = std::min(bound_, all.bound());
  }

  void alternate(RegionSearch& all) {
    const auto is_over = [&] { return best_.kept >= bound_ || must_end(); };
    const auto report = [&] {
      if (goal_.progress) goal_.progress(safest_, std::min(bound_, all.bound()));
    };
    double share = 1;
    for (bool may_go_on = all.bound() > best_.kept; may_go_on && !is_over();) {
      const std::int64_t nodes_before = nodes_;
      const double most_share = kMostShare / (goal_.open * goal_.open);
      share = std::min(goal_.open > 1 && restart() ? 1 : 2 * share, most_share);
      const double turn =
          std::max<double>(share * static_cast<double>(nodes_ - nodes_before), kNodesPerReport);
      for (std::int64_t k = 0; k < static_cast<std::int64_t>(turn) && may_go_on && !is_over();
           ++k) {
        if (k % kNodesPerReport == 0) report();
        may_go_on = all.step();
      }
    }
  }

  /// A listed site, or a customer's position with a chance that grows with its weight.
  [[nodiscard]] Chosen random_site() {
    const std::span<const chain::ListedSite> listed = board_.leader.listed();
    if (!listed.empty()) return board_.leader.chosen(listed[random_() % listed.size()].index);
    const std::vector<Customer>& customers = regions_.customers();
    const Customer& a = customers[random_() % customers.size()];
    const Customer& b = customers[random_() % customers.size()];
    return {{board_.leader.digits().at_customer((a.mass >= b.mass ? a : b).at)}};
  }

  /// Moves each site in turn to its best place among the others, or adds one, until none gains.
  void descend(Trial& trial) {
    for (int settled = 0; settled < goal_.open && trial.kept < bound_ && !must_end();) {
      NewSites held = trial.plan;
      const bool is_full = std::ssize(held) == goal_.open;
      if (is_full) held.erase(held.begin());
      const Mass before = trial.kept;
      RegionSearch one(regions_, rebuttal_, guess_, trial, held, 1);
      while (one.nodes() < kNodesPerMove && !must_end() && one.step()) {
      }
      nodes_ += one.nodes() + 1;
      settled = trial.kept > before ? 1 : settled + 1;
      if (trial.kept > before) continue;
      if (is_full) {
        std::rotate(trial.plan.begin(), trial.plan.begin() + 1, trial.plan.end());
      } else {
        // Against a strong follower, a few sites may keep nothing wherever they are.
        held.push_back(random_site());
        trial = guess_(held, -1);
        if (trial.plan.size() == held.size()) settled = 0;
      }
    }
  }

  /// Throws up to two sites of a good plan to random places, and descends. True if that beats the
  /// best.
  bool restart() {
    Trial trial = best_.kept > current_.kept ? best_ : current_;
    if (!trial.plan.empty()) {
      for (int k = 0; k < 2; ++k) {
        const std::size_t slot = random_() % trial.plan.size();
        trial.plan[slot] = random_site();
      }
      trial = guess_(trial.plan, -1);
    }
    descend(trial);
    if (trial.kept > best_.kept && trial.guarantee < trial.kept)
      trial = prove_(trial.plan, best_.kept);
    if (trial.kept >= best_.kept) current_ = trial;
    if (trial.kept <= best_.kept) return false;
    best_ = std::move(trial);
    return true;
  }

  Referee& referee_;
  const Board& board_;
  const LeaderGoal& goal_;
  Watch& watch_;
  const double seconds_;
  double proof_seconds_;
  Regions regions_;
  Rebuttal rebuttal_;
  const Judge guess_ = judge(false);
  const Judge prove_ = judge(true);
  Trial best_;
  /// The last plan that was as good as the best. Restarts walk on from it.
  Trial current_;
  /// The plan with the greatest proven guarantee, in case the time ends before that of the best is.
  Trial safest_;
  Mass bound_;
  std::int64_t nodes_ = 0;
  // NOLINTNEXTLINE(bugprone-random-generator-seed): results must repeat.
  std::mt19937_64 random_{1};
};

/// With no reply, the leader covers the customers that are not its own yet.
BoundedTrial cover_unopposed(const Board& board, int open, Watch& watch) {
  std::vector<std::uint32_t> rows;
  for (std::uint32_t row = 0; row < board.discs.all().size(); ++row) {
    if (!board.is_own(board.discs.all()[row])) rows.push_back(row);
  }
  DiscCover cover = cover_discs(board.discs.only(rows), board.leader, {open}, watch);
  const Mass held = board.today + cover.taken;
  return {{std::move(cover.sites), {}, held, held}, board.today + cover.bound, watch.expired()};
}

}  // namespace

BoundedTrial search_for_leader(Referee& referee, const LeaderGoal& goal, Watch& watch) {
  const Board& board = referee.board();
  if (goal.replies == 0 && !board.discs.are_endless())
    return cover_unopposed(board, goal.open, watch);
  return LeaderSearch(referee, goal, watch).run();
}

}  // namespace standoff::plan::plane
