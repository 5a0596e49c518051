#include "plan/plane/rebuttal.h"

#include <array>
#include <utility>

namespace standoff::plan::plane {
namespace {

/// Holds a sum in which customers count several times.
using Wide = __int128;

Mass clamped(Wide mass) {
  return static_cast<Mass>(std::min<Wide>(mass, std::numeric_limits<Mass>::max()));
}

constexpr std::uint32_t kExistingOutlet = UINT32_MAX;
/// Tuned on bench/plane_bench.cpp: the points that are tried besides those of one reply, and how
/// often each move is reconsidered.
constexpr std::size_t kSparePoints = 8;
constexpr int kRounds = 2;
/// Tuned: a region that reaches this many times what any one site in it wins is judged by its caps.
constexpr Mass kLoose = 2;

bool is_judged_by_caps(const Position& site) {
  return site.is_whole && site.region->within_reach / kLoose > site.region->most_won;
}

}  // namespace

void Rebuttal::Row::hold(double least, std::uint32_t site) {
  ++holders;
  second = std::min(second, std::max(first, least));
  if (least < first) std::tie(first, holder) = std::pair(least, site);
}

Rebuttal::Rebuttal(const Regions& regions, int replies)
    : regions_(regions),
      replies_(replies),
      marks_(regions.customers().size()),
      directions_(regions.min_distance()) {
  for (std::uint32_t i = 0; i < marks_.size(); ++i) {
    if (regions.customers()[i].is_own) own_.push_back(i);
  }
}

void Rebuttal::face(std::span<const Position> sites) {
  sites_.assign(sites.begin(), sites.end());
  rows_.clear();
  claims_.resize(sites.size());
  ++faced_;
  for (std::size_t j = 0; j < sites.size(); ++j) {
    const auto& [region, spot, is_whole] = sites[j];
    claims_[j].clear();
    for (const std::uint32_t i : *region->customers) {
      const Customer& customer = regions_.customers()[i];
      if (!customer.is_own && is_judged_by_caps(sites[j])) break;
      const bool may_win = regions_.may_win(*region, spot, i);
      if (!may_win && !customer.is_own) continue;
      Mark& mark = marks_[i];
      if (mark.faced != faced_) {
        mark = {static_cast<std::uint32_t>(rows_.size()), faced_};
        rows_.push_back({customer});
      }
      if (may_win)
        claims_[j].push_back({mark.row, distance(customer.at, spot.centre) - spot.radius});
    }
  }
}

Spot Rebuttal::spot_of(const Move& move) const {
  if (move.kind == Move::Kind::kFixed) return points_[move.index].spot;
  const Spot& site = sites_[move.index].spot;
  if (move.kind == Move::Kind::kCapped) return {site.centre, site.radius + regions_.min_distance()};
  return {site.centre + regions_.min_distance() * move.direction, site.radius};
}

bool Rebuttal::allows(const Move& move, std::span<const Move> others) const {
  const bool is_fixed = move.kind == Move::Kind::kFixed;
  if (!is_fixed && move.index >= sites_.size()) return false;
  if (move.kind == Move::Kind::kCapped && !sites_[move.index].is_whole) return false;
  const Spot spot = spot_of(move);
  for (std::size_t j = 0; j < sites_.size() && regions_.min_distance() > 0; ++j) {
    if ((is_fixed || j != move.index) &&
        spot.least_distance(sites_[j].spot) < regions_.min_distance())
      return false;
  }
  const auto is_too_near = [&](const Move& other) {
    return other.kind != Move::Kind::kNone &&
           spot.least_distance(spot_of(other)) < regions_.spacing();
  };
  if (regions_.spacing() > 0 && std::ranges::any_of(others, is_too_near)) return false;
  return move.kind != Move::Kind::kBeside ||
         regions_.allows_beside(*sites_[move.index].region, sites_[move.index].spot,
                                move.direction);
}

/// What a point takes of the leader's customers that have no row, and that no marked point takes.
Mass Rebuttal::taken_elsewhere(const FixedPoint& point, bool mark) {
  Mass mass = 0;
  for (const std::uint32_t i : point.taken) {
    if (marks_[i].faced == faced_ || marks_[i].counted == counted_) continue;
    mass += regions_.customers()[i].mass;
    if (mark) marks_[i].counted = counted_;
  }
  return mass;
}

// The leader keeps a customer only if some outlet or site of its own may win that customer, and no
// site of the reply is surely nearer than that one.
Mass Rebuttal::count(const Moves& moves) {
  ++counted_;
  Mass own = regions_.board().today;
  for (Row& row : rows_) {
    row.threat = row.first = row.second = INFINITY;
    row.holders = 0;
  }
  for (const Move& move : moves) {
    if (move.kind == Move::Kind::kFixed) own -= taken_elsewhere(points_[move.index], true);
    if (move.kind != Move::Kind::kFixed && move.kind != Move::Kind::kBeside) continue;
    const Spot spot = spot_of(move);
    for (Row& row : rows_)
      row.threat = std::min(row.threat, distance(row.at, spot.centre) + spot.radius);
  }
  winnings_.assign(sites_.size(), {});
  for (std::uint32_t j = 0; j < sites_.size(); ++j) {
    if (is_judged_by_caps(sites_[j]))
      winnings_[j].all = winnings_[j].alone = sites_[j].region->most_won;
    for (const auto& [index, least] : claims_[j]) {
      Row& row = rows_[index];
      const auto takes = [&](const Move& move) {
        return move.kind == Move::Kind::kBeside && move.index == j &&
               regions_.takes_beside(sites_[j].spot, move.direction, row.at);
      };
      if (row.threat < least || std::ranges::any_of(moves, takes)) continue;
      row.hold(least, j);
      if (!row.is_own) winnings_[j].all += row.mass;
    }
  }
  Mass shared = 0;
  for (Row& row : rows_) {
    if (row.is_own) {
      if (!(row.threat < row.radius)) row.hold(row.radius, kExistingOutlet);
      if (row.holders == 0) own -= row.mass;
    } else if (row.holders > 0) {
      (row.holders == 1 ? winnings_[row.holder].alone : shared) += row.mass;
    }
  }
  // No site wins more than its region's cap, with or without the customers that others may win.
  Wide won = shared;
  Wide won_singly = 0;
  for (std::uint32_t j = 0; j < sites_.size(); ++j) {
    const auto is_capping = [&](const Move& move) {
      return move.kind == Move::Kind::kCapped && move.index == j;
    };
    const Region& region = *sites_[j].region;
    Mass cap = winnings_[j].all;
    if (regions_.has_caps())
      cap = std::min(cap,
                     std::ranges::any_of(moves, is_capping) ? region.most_kept : region.most_won);
    won += std::min(winnings_[j].alone, cap);
    won_singly += cap;
  }
  return clamped(own + std::min(won, won_singly));
}

Mass Rebuttal::kept_by_caps(std::span<Region* const> regions) const {
  if (!regions_.has_caps()) return std::numeric_limits<Mass>::max();
  Wide kept = regions_.board().today;
  std::vector<Mass> losses;
  // Two followers are each within R of a site, and must keep their spacing.
  const double clearance = regions_.spacing() + 2 * regions_.min_distance();
  for (const Region* const& region : regions) {
    kept += region->most_won;
    const auto is_clear = [&](const Region* const& other) {
      return &other == &region || clearance == 0 ||
             region->spot.least_distance(other->spot) >= clearance;
    };
    if (std::ranges::all_of(regions, is_clear))
      losses.push_back(region->most_won - region->most_kept);
  }
  std::ranges::sort(losses, std::greater());
  for (std::size_t k = 0; k < std::min(replies_, losses.size()); ++k) kept -= losses[k];
  return clamped(kept);
}

Mass Rebuttal::kept(Moves& moves) {
  for (std::size_t k = 0; k < moves.size(); ++k) {
    if (moves[k].kind != Move::Kind::kNone && !allows(moves[k], {moves.data(), k})) moves[k] = {};
  }
  return count(moves);
}

Directions::Best Rebuttal::best_beside(std::uint32_t site, const Moves& moves) {
  const Region* region = sites_[site].region;
  const Spot& spot = sites_[site].spot;
  if (!region->fences_beside || is_judged_by_caps(sites_[site])) return {};
  for (const Row& row : rows_) {
    if (row.holders == 0) continue;
    const Vec2 offset = row.at - spot.centre;
    const bool is_held = row.holder == site;
    const double threshold =
        directions_.threshold(offset, (is_held ? row.second : row.first) - spot.radius);
    directions_.add(offset,
                    is_held ? std::max(threshold, regions_.threshold_beside(spot)) : threshold,
                    row.mass);
  }
  const auto keep_from = [&](const Spot& other, double distance) {
    if (distance > 0)
      directions_.bar(other.centre - spot.centre, distance + spot.radius + other.radius);
  };
  Regions::bar_beside(*region, spot, directions_);
  for (std::size_t j = 0; j < sites_.size(); ++j) {
    if (j != site) keep_from(sites_[j].spot, regions_.min_distance());
  }
  for (const Move& move : moves) {
    if (move.kind != Move::Kind::kNone) keep_from(spot_of(move), regions_.spacing());
  }
  return directions_.take_best();
}

/// The best move of each kind to add to these, which must be the last that were counted.
Moves Rebuttal::proposals(const Moves& moves) {
  Moves best(3);
  std::array<Mass, 3> gains{};
  const auto offer = [&](const Move& move, Mass gain) {
    const int kind = static_cast<int>(move.kind) - 1;
    if (gain > gains[kind] && allows(move, moves))
      std::tie(best[kind], gains[kind]) = std::pair(move, gain);
  };
  for (std::uint32_t j = 0; j < sites_.size(); ++j) {
    const auto [direction, gain] = best_beside(j, moves);
    offer({Move::Kind::kBeside, j, direction}, gain);
    const Region& region = *sites_[j].region;
    const auto is_capping = [&](const Move& move) {
      return move.kind == Move::Kind::kCapped && move.index == j;
    };
    if (regions_.has_caps() && std::ranges::none_of(moves, is_capping)) {
      offer({Move::Kind::kCapped, j},
            std::min(winnings_[j].all, region.most_won) - region.most_kept);
    }
  }
  for (const std::uint32_t index : pool_) {
    const Move move = {Move::Kind::kFixed, index};
    if (!allows(move, moves)) continue;
    const Spot& spot = points_[index].spot;
    Mass gain = taken_elsewhere(points_[index], false);
    for (const Row& row : rows_) {
      const double reach = row.first - spot.radius;
      const bool takes = (row.holders > 0) & (reach > 0) &
                         (dot(row.at - spot.centre, row.at - spot.centre) < reach * reach);
      gain += takes ? row.mass : 0;
    }
    offer(move, gain);
  }
  std::erase_if(best, [](const Move& move) { return move.kind == Move::Kind::kNone; });
  return best;
}

/// A move to a new point that may gain more than `floor`, or none.
Moves Rebuttal::new_point(const Moves& moves, Mass floor) {
  discs_.clear();
  for (const Row& row : rows_) {
    if (row.holders > 0 && row.first > 0) discs_.push_back({row.at, row.first, row.mass});
  }
  const auto keep_from = [&](const Spot& other, double distance) {
    if (distance > 0) discs_.push_back({other.centre, distance + other.radius});
  };
  for (const Position& site : sites_) keep_from(site.spot, regions_.min_distance());
  for (const Move& move : moves) {
    if (move.kind != Move::Kind::kNone) keep_from(spot_of(move), regions_.spacing());
  }
  const std::optional<Vec2> point = guess_overlap(discs_, floor);
  const chain::Limits& limits = regions_.board().follower.limits();
  if (!point || !limits.allows(chain::Anchor(vec_cast<Real>(*point)))) return {};
  const Move move = {Move::Kind::kFixed, add_point(regions_.spot_at(*point))};
  return allows(move, moves) ? Moves{move} : Moves{};
}

Mass Rebuttal::improve(Moves& moves, Mass enough) {
  return change_singly(moves, enough, [&](Mass /*floor*/) { return proposals(moves); });
}

Mass Rebuttal::improve_further(Moves& moves, Mass enough) {
  const Mass least = improve(moves, enough);
  if (least <= enough || regions_.board().follower.is_listed()) return least;
  const Mass less =
      change_singly(moves, enough, [&](Mass floor) { return new_point(moves, floor); });
  return less < least ? improve(moves, enough) : least;
}

/// `propose` is called with one move taken away, and with what that move gained.
template <class Propose>
Mass Rebuttal::change_singly(Moves& moves, Mass enough, const Propose& propose) {
  Mass least = kept(moves);
  std::size_t settled = 0;
  for (std::size_t k = 0; k < kRounds * moves.size() && settled < moves.size() && least > enough;
       ++k) {
    Move& move = moves[k % moves.size()];
    Move best = std::exchange(move, {});
    ++settled;
    for (const Move& proposal : propose(count(moves) - least)) {
      move = proposal;
      const Mass left = count(moves);
      if (left >= least) continue;
      std::tie(least, best, settled) = std::tuple(left, proposal, 1);
      if (proposal.kind == Move::Kind::kFixed) remember(proposal.index);
    }
    move = best;
  }
  return least;
}

std::uint32_t Rebuttal::add_point(const Spot& spot) {
  FixedPoint& point = points_.emplace_back(FixedPoint{spot, {}});
  std::ranges::copy_if(own_, std::back_inserter(point.taken), [&](std::uint32_t i) {
    const Customer& customer = regions_.customers()[i];
    return distance(customer.at, spot.centre) + spot.radius < customer.radius;
  });
  bytes_ += 2 * sizeof(FixedPoint) + point.taken.capacity() * sizeof(std::uint32_t);
  return points_.size() - 1;
}

void Rebuttal::remember(std::uint32_t point) {
  std::erase(pool_, point);
  pool_.insert(pool_.begin(), point);
  if (pool_.size() > replies_ + kSparePoints) pool_.pop_back();
}

Moves Rebuttal::adopt(const NewSites& reply) {
  Moves moves = no_moves();
  for (std::size_t k = 0; k < reply.size(); ++k) {
    const Spot spot = regions_.spot_of(reply[k]);
    const auto [known, is_new] = point_at_.try_emplace({spot.centre.x, spot.centre.y});
    if (is_new) known->second = add_point(spot);
    moves[k] = {Move::Kind::kFixed, known->second};
    remember(known->second);
  }
  // A site that does as well when it moves with the leader's nearest bounds a larger region.
  Moves allowed = moves;
  Mass least = kept(allowed);
  for (std::size_t k = 0; k < reply.size() && !sites_.empty(); ++k) {
    const Vec2 at = spot_of(moves[k]).centre;
    const auto nearest = std::ranges::min_element(
        sites_, {}, [&](const Position& site) { return distance(site.spot.centre, at); });
    if (at == nearest->spot.centre) continue;
    Moves changed = allowed;
    changed[k] = {Move::Kind::kBeside, static_cast<std::uint32_t>(nearest - sites_.begin()),
                  unit(at - nearest->spot.centre)};
    const Mass left = kept(changed);
    if (left <= least) std::tie(least, allowed) = std::pair(left, changed);
  }
  return allowed;
}

}  // namespace standoff::plan::plane
