#include "plan/choice.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

namespace standoff::plan {
namespace {

/// Changes go to the table in batches of about this many, which stay in the cache.
constexpr std::size_t kBatch = 256;

}  // namespace

/// Turns what happens to customers into changes of a table.
class NearestChoice::Writer {
 public:
  /// All changes will be within `lanes`.
  Writer(NearestChoice& choice, GainTable& table, const Pool& pool, Lanes lanes)
      : choice_(choice),
        game_(choice.game_),
        table_(table),
        pool_(pool),
        only_lane_((lanes & (lanes - 1)) == 0 ? lanes : 0),
        end_(choice.changes_.data()) {
    std::uint32_t row = 0;
    for (const SiteId site : table.sites()) choice_.row_of_[site] = ++row;
  }
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer() {
    flush();
    if (only_lane_ != 0) {
      for (std::uint32_t row = 0; row <= table_.sites().size(); ++row) {
        *end_ = {row, only_lane_, std::exchange(choice_.sums_[row], 0)};
        end_ += end_->mass != 0 ? 1 : 0;
      }
      apply();
    }
    for (const SiteId site : table_.sites()) choice_.row_of_[site] = 0;
  }

  void add_kept(Lanes lanes, Mass mass) {
    if (end_ > choice_.changes_.data() + kBatch) flush();
    *end_++ = {kKeptRow, lanes, mass};
  }

  /// Adds to the gain of every site that reaches the customer.
  void add_to_choices(std::uint32_t customer, Lanes lanes, Mass mass) {
    for (const Choice& choice : game_.choices(customer))
      add(choice_.row_of_[choice.site], lanes, mass);
    choice_.effort_ += std::ssize(game_.choices(customer));
  }

  /// Adds to the gain of every site that would save a customer who is lost in `lanes`. Those are
  /// the sites that are as near as the reply's nearest, and those that bar that one. A site that
  /// bars it may still not save the customer, but the table need only bound the truth from above.
  void add_to_savers(std::uint32_t customer, Lanes lanes, Mass mass) {
    if (game_.has_bars()) find_barring_rows(customer, lanes);
    Lanes* const by_barring = choice_.saves_by_barring_.data();
    const std::uint32_t* const row_of = choice_.row_of_.data();
    Lanes passed = 0;
    Rank rank = 0;
    std::int64_t steps = 0;
    for (const Choice& choice : game_.choices(customer)) {
      if (choice.rank != rank) lanes &= ~passed;
      if (lanes == 0) break;
      rank = choice.rank;
      passed |= pool_.lanes_of(choice.site);
      const std::uint32_t row = row_of[choice.site];
      add(row, lanes | std::exchange(by_barring[row], 0), mass);
      ++steps;
    }
    choice_.effort_ += steps;
    for (const std::uint32_t row : choice_.barring_rows_) {
      if (by_barring[row] != 0) add(row, std::exchange(by_barring[row], 0), mass);
    }
    choice_.barring_rows_.clear();
  }

 private:
  /// Sites that are not candidates have row 0, and are passed over without a branch.
  void add(std::uint32_t row, Lanes lanes, Mass mass) {
    *end_ = {row, lanes, mass};
    end_ += row != 0 ? 1 : 0;
  }

  void find_barring_rows(std::uint32_t customer, Lanes lanes) {
    for (const Choice& choice : game_.choices(customer)) {
      const Lanes nearest = lanes & pool_.lanes_of(choice.site);
      if (nearest == 0) continue;
      for (const SiteId site : game_.barred_by(choice.site)) {
        const std::uint32_t row = choice_.row_of_[site];
        if (row == 0) continue;
        if (choice_.saves_by_barring_[row] == 0) choice_.barring_rows_.push_back(row);
        choice_.saves_by_barring_[row] |= nearest;
      }
      choice_.effort_ += std::ssize(game_.barred_by(choice.site));
      lanes &= ~nearest;
      if (lanes == 0) return;
    }
  }

  /// With only one lane, it is cheaper to add the changes up first.
  void flush() {
    if (only_lane_ == 0) return apply();
    while (end_ != choice_.changes_.data()) {
      --end_;
      choice_.sums_[end_->row] += end_->mass;
    }
  }

  void apply() {
    const std::span<const Change> changes(choice_.changes_.data(), end_);
    table_.apply(changes);
    choice_.effort_ += 4 * std::ssize(changes);
    end_ = choice_.changes_.data();
  }

  NearestChoice& choice_;
  const Game& game_;
  GainTable& table_;
  const Pool& pool_;
  Lanes only_lane_;
  Change* end_;
};

NearestChoice::NearestChoice(const Game& game, const Fixed& fixed)
    : game_(game),
      held_(game.today()),
      lead_(game.customers()),
      to_beat_(game.customers()),
      bars_(game.sites()) {
  for (std::uint32_t customer = 0; customer < game.customers(); ++customer) {
    lead_[customer] = game.is_own(customer) ? kTodayRank : kNoRank;
    to_beat_[customer] = game.is_own(customer) ? kTodayRank : 0;
  }
  for (const auto [customer, rank] : fixed.reach) {
    if (rank < lead_[customer]) move(customer, rank);
  }
  for (const SiteId site : fixed.bars) ++bars_[site];
}

void NearestChoice::move(std::uint32_t customer, Rank rank) {
  steps_.push_back({customer, lead_[customer]});
  if (lead_[customer] == kNoRank) held_ += game_.mass(customer);
  lead_[customer] = to_beat_[customer] = rank;
}

void NearestChoice::open(SiteId site) {
  plan_.push_back(site);
  marks_.push_back(steps_.size());
  for (const SiteId barred : game_.bars(site)) ++bars_[barred];
  for (const auto [customer, rank] : game_.reach(site)) {
    if (rank < lead_[customer]) move(customer, rank);
  }
  effort_ += std::ssize(game_.reach(site));
}

void NearestChoice::close_last() {
  for (; steps_.size() > marks_.back(); steps_.pop_back()) {
    const auto [customer, was] = steps_.back();
    if (was == kNoRank) held_ -= game_.mass(customer);
    lead_[customer] = was;
    to_beat_[customer] = was == kNoRank ? 0 : was;
  }
  for (const SiteId barred : game_.bars(plan_.back())) --bars_[barred];
  plan_.pop_back();
  marks_.pop_back();
}

Coverage NearestChoice::replies() const {
  Coverage coverage = {game_, to_beat_, {}, std::vector<Mass>(game_.sites())};
  for (SiteId site = 0; site < game_.sites(); ++site) coverage.gains[site] = game_.own_reach(site);
  for (const auto [customer, was] : steps_) {
    // Each customer's first step stands for all of them.
    if (was < kTodayRank || (was == kTodayRank && !game_.is_own(customer))) continue;
    const std::span<const Choice> choices = game_.choices(customer);
    const Mass mass = game_.mass(customer);
    const Rank lead = lead_[customer];
    if (was == kNoRank) {
      for (auto at = choices.begin(); at != choices.end() && at->rank < lead; ++at) {
        coverage.gains[at->site] += mass;
      }
    } else {
      for (auto at = choices.rbegin(); at != choices.rend() && at->rank >= lead; ++at) {
        coverage.gains[at->site] -= mass;
      }
    }
  }
  coverage.sites.reserve(game_.follower_sites().size());
  for (const SiteId site : game_.follower_sites()) {
    if (coverage.gains[site] > 0 && bars_[site] == 0) coverage.sites.push_back(site);
  }
  return coverage;
}

std::vector<Mass> NearestChoice::gains_with_no_reply() const {
  std::vector<Mass> gains(game_.sites());
  for (SiteId site = 0; site < game_.sites(); ++site) gains[site] = game_.other_reach(site);
  for (const auto [customer, was] : steps_) {
    if (was != kNoRank) continue;
    for (const Choice& choice : game_.choices(customer)) gains[choice.site] -= game_.mass(customer);
  }
  return gains;
}

Coverage NearestChoice::additions(const Sites& candidates) {
  to_win_.clear();
  for (const Rank lead : lead_) to_win_.push_back(lead == kNoRank ? kTodayRank : 0);
  Coverage coverage = {game_, to_win_, candidates, gains_with_no_reply()};
  std::erase_if(coverage.sites, [&](SiteId site) { return coverage.gains[site] == 0; });
  return coverage;
}

std::optional<SiteId> NearestChoice::most_central(const Sites& candidates) const {
  std::optional<SiteId> best;
  double most = 0;
  for (const SiteId site : candidates) {
    double advance = 0;
    for (const auto [customer, rank] : game_.reach(site)) {
      const Rank lead = std::min<std::size_t>(lead_[customer], game_.choices(customer).size());
      advance += static_cast<double>(game_.mass(customer)) * (std::max(lead, rank) - rank);
    }
    if (advance > most) std::tie(most, best) = std::pair(advance, site);
  }
  return best;
}

void NearestChoice::start(GainTable& table, const Sites& candidates) {
  row_of_.resize(game_.sites());
  saves_by_barring_.resize(game_.sites() + 1);
  sums_.resize(game_.sites() + 1);
  lost_in_.resize(game_.customers());
  // One customer can change each row twice after the batch is full.
  changes_.resize(kBatch + 2 * game_.sites() + 3);

  const std::vector<Mass> gains = gains_with_no_reply();
  Sites strongest_first = candidates;
  std::ranges::stable_sort(strongest_first, std::greater(),
                           [&](SiteId site) { return gains[site]; });
  table.reset(strongest_first);
  std::uint32_t row = kKeptRow;
  changes_[row] = {row, 1, held_};
  for (const SiteId site : table.sites()) {
    ++row;
    changes_[row] = {row, 1, gains[site]};
  }
  table.apply({changes_.data(), row + 1});
}

void NearestChoice::fill(GainTable& table, const Pool& pool, Lanes lanes) {
  // These lanes differ from lane 0 only in the customers whom their replies would win.
  table.copy_lane(0, lanes);
  for (Lanes rest = lanes; rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    for (const SiteId site : pool.reply(lane)) {
      const Lanes with_site = pool.lanes_of(site) & lanes;
      if (std::countr_zero(with_site) != lane) continue;
      for (const auto [customer, rank] : game_.reach(site)) {
        if (rank >= lead_[customer]) continue;
        if (lost_in_[customer] == 0) threatened_.push_back(customer);
        lost_in_[customer] |= with_site;
      }
      effort_ += std::ssize(game_.reach(site));
    }
  }
  Writer writer(*this, table, pool, lanes);
  for (const std::uint32_t customer : threatened_) {
    const Lanes lost = std::exchange(lost_in_[customer], 0);
    const Mass mass = game_.mass(customer);
    const bool is_held = lead_[customer] != kNoRank;
    writer.add_kept(lost, is_held ? -mass : 0);
    if (!is_held) writer.add_to_choices(customer, lost, -mass);
    writer.add_to_savers(customer, lost, mass);
  }
  threatened_.clear();
}

void NearestChoice::open(SiteId site, GainTable& table, const Pool& pool, Lanes lanes) {
  open(site);
  Writer writer(*this, table, pool, lanes);
  for (const auto [customer, was] : std::span(steps_).subspan(marks_.back())) {
    // The site saves the customer from the replies whose nearest is between it and the old lead.
    const std::span<const Choice> choices = game_.choices(customer);
    auto at = choices.begin();
    Lanes saved = lanes;
    for (const Rank lead = lead_[customer]; at->rank < lead; ++at)
      saved &= ~pool.lanes_of(at->site);
    if (was != kNoRank) {
      Lanes lost = 0;
      for (; at != choices.end() && at->rank < was; ++at) lost |= pool.lanes_of(at->site);
      saved &= lost;
    }
    effort_ += at - choices.begin();
    if (saved == 0) continue;
    writer.add_kept(saved, game_.mass(customer));
    writer.add_to_savers(customer, saved, -game_.mass(customer));
  }
}

}  // namespace standoff::plan
