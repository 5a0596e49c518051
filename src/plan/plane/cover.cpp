// Three stages, each only if the one before leaves a gap. Sites are added and moved one at a time,
// each to its exact best place. Then the listed search chooses among the maximal overlaps, which
// ignores the spacing. Then the search over regions takes the spacing into account.

#include "plan/plane/cover.h"

#include <numeric>

#include "chain/cells.h"
#include "plan/plane/overlaps.h"
#include "plan/plane/placing.h"
#include "plan/plane/region_search.h"
#include "plan/search.h"

namespace standoff::plan::plane {
namespace {

struct Pick {
  Chosen site;
  chain::Anchor anchor;
  Rows rows;
};

class CoverSearch {
 public:
  CoverSearch(const chain::Discs& discs, Territory& territory, const CoverGoal& goal, Watch& watch)
      : discs_(discs),
        territory_(territory),
        goal_(goal),
        watch_(watch),
        times_(discs.all().size()) {
    bound_ = goal.count == 0 ? 0 : mass_of(untaken());
  }

  DiscCover run() {
    if (is_open()) add_greedily();
    move_singly();
    if (goal_.needs_proof && is_open() && !watch_.expired()) choose_among_overlaps();
    if (goal_.needs_proof && is_open() && !watch_.expired() && needs_regions_) search_regions();
    for (std::size_t k = picks_.size(); k-- > 0;) {
      const auto is_shared = [&](std::uint32_t row) { return times_[row] > 1; };
      if (std::ranges::all_of(picks_[k].rows, is_shared)) remove(k);
    }
    return {sites(), taken_, bound_};
  }

 private:
  [[nodiscard]] bool is_open() const { return taken_ < std::min(bound_, goal_.enough); }
  [[nodiscard]] bool has_spacing() const { return territory_.spacing().sign() > 0; }

  [[nodiscard]] Mass mass_of(const Rows& rows) const {
    Mass mass = 0;
    for (const std::uint32_t row : rows) mass += discs_.all().mass[row];
    return mass;
  }
  [[nodiscard]] Rows untaken() const {
    Rows rows;
    for (std::uint32_t row = 0; row < times_.size(); ++row) {
      if (times_[row] == 0) rows.push_back(row);
    }
    return rows;
  }
  [[nodiscard]] NewSites sites() const {
    NewSites plan;
    for (const Pick& pick : picks_) plan.push_back(pick.site);
    return plan;
  }

  [[nodiscard]] Pick pick_at(const Chosen& site) const {
    const chain::Anchor anchor = territory_.anchor(site.place);
    return {site, anchor, discs_.rows_holding(anchor)};
  }
  void add(Pick pick) {
    for (const std::uint32_t row : pick.rows)
      taken_ += times_[row]++ == 0 ? discs_.all().mass[row] : 0;
    picks_.push_back(std::move(pick));
  }
  Pick remove(std::size_t k) {
    Pick pick = std::move(picks_[k]);
    picks_.erase(picks_.begin() + k);
    for (const std::uint32_t row : pick.rows)
      taken_ -= --times_[row] == 0 ? discs_.all().mass[row] : 0;
    return pick;
  }
  void replace_all(const NewSites& plan) {
    while (!picks_.empty()) remove(picks_.size() - 1);
    for (const Chosen& site : plan) add(pick_at(site));
  }

  /// Adds the site that takes the most of these discs, if that exceeds `floor`. Returns the most
  /// that any point takes, or `floor`; the site itself may take less, if its decimals are limited.
  Mass add_best(const Rows& rows, Mass floor) {
    Territory::Exclusion exclusion(territory_);
    for (const Pick& pick : picks_) exclusion.add(pick.anchor, territory_.spacing());
    std::optional<chain::Discs> some;
    if (rows.size() < times_.size()) some.emplace(discs_.only(rows));
    chain::Hunt hunt = {some ? *some : discs_,
                        territory_.limits(),
                        watch_.work(),
                        territory_.min_distance().sign() == 0,
                        {.mass = floor, .site = {}}};
    hunt.puts_off_sweeps = true;
    if (territory_.is_listed()) {
      chain::search_sites(territory_.listed(), hunt);
    } else {
      chain::search_by_cells(hunt);
    }
    if (hunt.best.mass == floor) return floor;
    const Digits digits = goal_.is_for_print ? territory_.digits() : Digits{&territory_.market()};
    if (const std::optional<Chosen> site = place_site(territory_, digits, hunt))
      add(pick_at(*site));
    return hunt.best.mass;
  }

  /// No reply takes more than any sites do, plus the greatest gain for each of its own.
  void bound_by_gain(Mass before, Mass gain) {
    if (gain <= (bound_ - before) / goal_.count) bound_ = before + gain * goal_.count;
  }

  void add_greedily() {
    for (int k = 0; k < goal_.count && taken_ < bound_; ++k) {
      const Mass before = taken_;
      last_gain_ = add_best(untaken(), 0);
      if (k == 0) best_single_ = last_gain_;
      if (k == 0 || !has_spacing()) bound_by_gain(before, last_gain_);
      if (taken_ == before) return;
    }
  }

  void move_singly() {
    // The last site to be placed is at its best already.
    for (std::size_t settled = 1; settled < picks_.size() && is_open() && !watch_.expired();) {
      const Mass before = taken_;
      const std::size_t others = picks_.size() - 1;
      Pick old = remove(0);
      add_best(untaken(), before - taken_);
      settled = taken_ > before ? 1 : settled + 1;
      if (taken_ > before) continue;
      if (picks_.size() > others) remove(others);
      add(std::move(old));
    }
  }

  [[nodiscard]] Game game_of(const std::vector<Rows>& sets,
                             std::vector<Sites> conflicts = {}) const {
    GameLists lists;
    lists.mass.assign(discs_.all().mass.begin(), discs_.all().mass.begin() + times_.size());
    lists.is_own.assign(times_.size(), 1);
    for (const Rows& rows : sets) {
      lists.follower_sites.push_back(lists.reach.size());
      std::vector<Reach>& reach = lists.reach.emplace_back();
      for (const std::uint32_t row : rows) reach.push_back({row, 0});
    }
    lists.conflicts = std::move(conflicts);
    return Game(std::move(lists));
  }

  void choose_among_listed() {
    std::vector<std::size_t> indices;
    std::vector<Place> places;
    std::vector<Rows> sets;
    for (const chain::ListedSite& site : territory_.listed()) {
      if (!territory_.limits().allows(site.place)) continue;
      Rows rows = discs_.rows_holding(site.place);
      if (rows.empty()) continue;
      indices.push_back(site.index);
      places.push_back(territory_.chosen(site.index).place);
      sets.push_back(std::move(rows));
    }
    const Game game = game_of(sets, territory_.conflicts(places, watch_.work()));
    const Reply reply = best_reply(game, {}, {}, goal_.count, watch_);
    bound_ = std::min(bound_, game.today() - reply.guarantee);
    if (game.today() - reply.kept <= taken_) return;
    replace_all({});
    for (const SiteId site : reply.sites) add(pick_at(territory_.chosen(indices[site])));
  }

  /// Only overlaps above a floor are listed. If k sites include one that is not, they take no more
  /// than the floor plus the best k − 1 sites. So the floor is low enough if each further site
  /// gains that much, and otherwise it is lowered.
  void choose_among_overlaps() {
    if (territory_.is_listed()) return choose_among_listed();
    for (Mass floor = last_gain_; goal_.count > 1 && is_open();) {
      std::optional<std::vector<Rows>> sets = maximal_overlaps(discs_, territory_, floor, watch_);
      needs_regions_ = !sets || has_spacing();
      if (!sets) return;
      watch_.work().count("overlaps", std::ssize(*sets));
      for (const Pick& pick : picks_) sets->push_back(pick.rows);
      const Game game = game_of(*sets);
      Mass most = best_single_;
      Mass most_listed = best_single_;
      Mass least_gain = floor;
      Reply reply;
      for (int count = 2; count <= goal_.count; ++count) {
        reply = best_reply(game, {}, {}, count, watch_);
        const Mass listed = game.today() - reply.guarantee;
        least_gain = std::clamp(listed - most_listed, Mass{0}, least_gain);
        most_listed = listed;
        most = std::max(listed, most + std::min(floor, game.today() - most));
      }
      bound_ = std::min(bound_, most);
      if (game.today() - reply.kept > taken_) realise(*sets, reply.sites);
      if (most == most_listed || least_gain == floor || watch_.expired()) return;
      floor = least_gain;
    }
  }

  /// Finds a site for each overlap, which need not hold what the later ones do.
  void realise(const std::vector<Rows>& sets, const Sites& chosen) {
    const NewSites old = sites();
    const Mass before = taken_;
    replace_all({});
    std::vector<int> later(times_.size());
    for (const SiteId set : chosen) {
      for (const std::uint32_t row : sets[set]) ++later[row];
    }
    for (const SiteId set : chosen) {
      Rows needed;
      for (const std::uint32_t row : sets[set]) {
        if (--later[row] == 0 && times_[row] == 0) needed.push_back(row);
      }
      add_best(needed, 0);
    }
    move_singly();
    if (taken_ < before) replace_all(old);
  }

  void search_regions() {
    const Board board = {discs_, {}, 0, territory_, territory_};
    Trial best = {sites(), {}, taken_, taken_};
    const Judge judge = [&](const NewSites& plan, Mass /*to_beat*/) {
      replace_all(territory_.allowed_part(plan));
      return Trial{sites(), {}, taken_, taken_};
    };
    Regions regions(board, goal_.count, 0);
    Rebuttal rebuttal(regions, 0);
    RegionSearch search(regions, rebuttal, judge, best, {}, goal_.count);
    const auto is_enough = [&] { return best.kept >= std::min(bound_, goal_.enough); };
    while (!is_enough() && !watch_.expired() && search.step()) {
    }
    bound_ = std::min(bound_, search.bound());
    replace_all(best.plan);
  }

  const chain::Discs& discs_;
  Territory& territory_;
  const CoverGoal goal_;
  Watch& watch_;
  std::vector<Pick> picks_;
  /// How many of the picks each disc holds.
  std::vector<int> times_;
  Mass taken_ = 0;
  Mass bound_ = 0;
  /// What the first and the last greedy site could gain.
  Mass best_single_ = 0;
  Mass last_gain_ = 0;
  bool needs_regions_ = false;
};

}  // namespace

DiscCover cover_discs(const chain::Discs& discs, Territory& territory, const CoverGoal& goal,
                      Watch& watch) {
  return CoverSearch(discs, territory, goal, watch).run();
}

}  // namespace standoff::plan::plane
