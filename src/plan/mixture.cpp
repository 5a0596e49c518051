#include "plan/mixture.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "plan/lagrangian.h"

namespace standoff::plan {
namespace {

// Masses are rounded up to this many bits, and probabilities become whole shares. So a sum over the
// prices and `kMaxOpen` sites fits 63 bits.
constexpr int kMassBits = 40;
constexpr int kAllShares = 1 << 14;

// The rest are tuned, on the markets of bench/plan_bench.cpp. None bears on correctness.
constexpr int kStepsPerRound = 16;
/// Another round follows one that leaves less than this part of the gap.
constexpr double kWorthAnotherRound = 0.75;
constexpr double kFirstStep = 0.65;
constexpr double kStepDecay = 0.9;
/// The part of each direction that comes from the one before.
constexpr float kMomentum = 0.4F;
/// How fast the probabilities move, beside the prices, and the most in one step, as a logarithm.
constexpr double kPace = 16;
constexpr double kMostMove = 2;
/// A reply keeps this much, so that it can come back, but then has no share.
constexpr double kLeastProbability = 0.001;
constexpr double kProbabilityOfNewReply = 0.1;
/// What a site's count of being chosen keeps from one step to the next.
constexpr float kMemory = 0.9F;

}  // namespace

/// The subgradient steps of one call.
class Mixture::Steps {
 public:
  Steps(const Game& game, const GainTable& table, const Savings& savings, Lanes lanes, int count)
      : savings_(savings),
        lanes_(lanes),
        count_(std::min<std::size_t>(count, table.sites().size())),
        shift_(std::max(0, 64 - std::countl_zero<std::uint64_t>(game.total()) - kMassBits)),
        first_save_(table.sites().size() + 2),
        saves_(savings.saves.size()),
        conceded_(savings.customers.size()),
        excess_(savings.stakes.size()),
        surplus_(table.sites().size() + 1),
        price_slope_(savings.customers.size()) {
    each_lane(lanes, [&](int lane) { kept_[lane] = rounded_up(table.at(kKeptRow, lane)); });
    for (const std::uint32_t customer : savings.customers) {
      mass_.push_back(rounded_up(game.mass(customer)));
    }
    for (const Savings::Save& save : savings.saves) ++first_save_[save.row];
    std::partial_sum(first_save_.begin(), first_save_.end(), first_save_.begin());
    for (const Savings::Save& save : savings.saves) {
      saves_[--first_save_[save.row]] = {save.stake, save.except};
    }
    find_kinds();
  }

  /// The bound at these multipliers, as a sum in the unit of masses times shares.
  Mass evaluate(const Multipliers& at) {
    Mass sum = share_out(at);
    for (std::size_t i = 0; i < mass_.size(); ++i) {
      conceded_[i] = static_cast<int>(at.price[i] * kAllShares);
      sum += conceded_[i] * mass_[i];
    }
    for (std::size_t k = 1; k < excess_.size(); ++k) {
      const std::uint32_t i = savings_.stakes[k].customer;
      excess_[k] = std::max(share_of_[kind_of_[k]] - conceded_[i], 0) * mass_[i];
    }
    top_.clear();
    for (std::uint32_t row = 1; row < surplus_.size(); ++row) {
      Mass surplus = 0;
      for (const auto [stake, except] : saves_of(row)) surplus += excess_[stake] - excess_[except];
      surplus_[row] = surplus;
      keep_greatest(top_, count_, surplus_, row);
    }
    for (const std::uint32_t row : top_) sum += surplus_[row];
    return sum;
  }

  /// The rows with the greatest surpluses in the last evaluation.
  [[nodiscard]] const std::vector<std::uint32_t>& top() const { return top_; }
  /// How much that sum falls for the plans that have this row.
  [[nodiscard]] Mass cost_of(std::uint32_t row) const {
    return surplus_[top_.back()] - surplus_[row];
  }
  /// The least sum that does not keep the leader below `target`.
  [[nodiscard]] Mass sum_for(Mass target) const {
    return static_cast<Mass>((Wide{target} * kAllShares - 1) >> shift_) + 1;
  }
  [[nodiscard]] Wide mass_for(Mass sum) const { return (Wide{sum} << shift_) / kAllShares; }
  [[nodiscard]] std::int64_t effort_per_step() const {
    return std::ssize(saves_) + 2 * std::ssize(excess_) + 4 * std::ssize(kinds_) +
           4 * std::ssize(mass_) + 32 * kLanes;
  }

  /// Steps from the last evaluation so that its sum falls by about `fall`, if any step can.
  bool move(Multipliers& at, double fall) {
    std::vector<int> savers(mass_.size());
    std::array<double, kLanes> value{};
    const double pace = kPace * static_cast<double>(count_) / (1 + find_slopes(savers, value));
    const float momentum = std::exchange(momentum_, kMomentum);

    double mean = 0;
    double norm = 0;
    each_lane(lanes_, [&](int lane) {
      lane_slope_[lane] = momentum * lane_slope_[lane] + (1 - momentum) * value[lane];
      mean += at.probability[lane] * lane_slope_[lane];
    });
    mean /= std::reduce(at.probability.begin(), at.probability.end());
    each_lane(lanes_, [&](int lane) {
      norm += pace * at.probability[lane] * (lane_slope_[lane] - mean) * (lane_slope_[lane] - mean);
    });
    for (std::size_t i = 0; i < mass_.size(); ++i) {
      float& slope = price_slope_[i];
      slope = momentum * slope + (1 - momentum) * static_cast<float>(1 - savers[i]);
      norm += at.price[i] > 0 || slope < 0 ? static_cast<float>(mass_[i]) * slope * slope : 0;
    }
    const auto rate = static_cast<float>(fall / kAllShares / norm);
    if (!std::isfinite(rate)) return false;

    for (std::size_t i = 0; i < mass_.size(); ++i) {
      at.price[i] = std::clamp(at.price[i] - rate * price_slope_[i], 0.0F, 1.0F);
    }
    each_lane(lanes_, [&](int lane) {
      const double change = rate * pace * (mean - lane_slope_[lane]);
      at.probability[lane] *= std::exp(std::clamp(change, -kMostMove, kMostMove));
    });
    at.normalise(lanes_);
    return true;
  }

 private:
  struct Save {
    std::uint32_t stake;
    std::uint32_t except;
  };

  [[nodiscard]] std::span<const Save> saves_of(std::uint32_t row) const {
    return {saves_.data() + first_save_[row], saves_.data() + first_save_[row + 1]};
  }
  [[nodiscard]] Mass rounded_up(Mass mass) const { return ((mass - 1) >> shift_) + 1; }

  /// Many stakes have the same lanes. A small hash table finds most of the repeats.
  void find_kinds() {
    constexpr int kSlotBits = 10;
    constexpr Lanes kGoldenRatio = 0x9E3779B97F4A7C15;
    std::array<std::uint32_t, 1 << kSlotBits> last_with_hash{};
    for (const Savings::Stake& stake : savings_.stakes) {
      std::uint32_t& kind = last_with_hash[stake.lanes * kGoldenRatio >> (64 - kSlotBits)];
      if (kinds_[kind] != stake.lanes) {
        kind = kinds_.size();
        kinds_.push_back(stake.lanes);
      }
      kind_of_.push_back(kind);
    }
    share_of_.resize(kinds_.size());
  }

  /// Gives each kind of stake its share. Returns the mean of what the leader keeps already.
  Mass share_out(const Multipliers& at) {
    std::array<double, kLanes> counted = at.probability;
    std::ranges::replace(counted, kLeastProbability, 0);
    const double unit = kAllShares / std::reduce(counted.begin(), counted.end());
    std::array<int, kLanes> shares{};
    each_lane(lanes_, [&](int lane) { shares[lane] = static_cast<int>(counted[lane] * unit); });
    const int left_over = kAllShares - std::reduce(shares.begin(), shares.end());
    *std::ranges::max_element(shares) += left_over;

    // The share of any set of lanes is the sum of eight entries, one for each of its bytes.
    std::array<std::array<std::uint16_t, 256>, 8> of_byte{};
    for (int lane = 0; lane < kLanes; ++lane) {
      auto& entries = of_byte[lane / 8];
      const int bit = 1 << lane % 8;
      for (int k = 0; k < bit; ++k) entries[bit + k] = entries[k] + shares[lane];
    }
    for (std::size_t k = 0; k < kinds_.size(); ++k) {
      int share = 0;
#pragma GCC unroll 8
      for (int byte = 0; byte < 8; ++byte) share += of_byte[byte][kinds_[k] >> 8 * byte & 255];
      share_of_[k] = share;
    }
    return std::inner_product(kept_.begin(), kept_.end(), shares.begin(), Mass{0});
  }

  /// Counts how many of the top sites save each customer, and values them against each reply.
  /// Returns all that they gain.
  double find_slopes(std::vector<int>& savers, std::array<double, kLanes>& value) const {
    std::vector<Mass> gained(kinds_.size());
    double all = 0;
    for (const std::uint32_t row : top_) {
      for (const auto [stake, except] : saves_of(row)) {
        if (excess_[stake] == 0) continue;
        const std::uint32_t i = savings_.stakes[stake].customer;
        gained[kind_of_[stake]] += mass_[i];
        all += static_cast<double>(mass_[i]);
        if (excess_[except] == 0) {
          ++savers[i];
        } else {
          gained[kind_of_[except]] -= mass_[i];
        }
      }
    }
    std::ranges::copy(kept_, value.begin());
    for (std::size_t k = 0; k < kinds_.size(); ++k) {
      if (gained[k] == 0) continue;
      // Adding to all lanes alike changes nothing, so the shorter way round will do.
      const bool is_most = std::popcount(kinds_[k]) > kLanes / 2;
      const auto mass = static_cast<double>(is_most ? -gained[k] : gained[k]);
      each_lane(is_most ? lanes_ & ~kinds_[k] : kinds_[k], [&](int lane) { value[lane] += mass; });
    }
    return all;
  }

  const Savings& savings_;
  Lanes lanes_;
  std::size_t count_;
  /// Masses are in units of 2^this.
  int shift_;
  std::array<Mass, kLanes> kept_{};
  std::vector<Mass> mass_;
  /// The saves, by row.
  std::vector<std::size_t> first_save_;
  std::vector<Save> saves_;
  std::vector<Lanes> kinds_ = {0};
  std::vector<std::uint32_t> kind_of_;

  // The last evaluation: for each kind, customer, stake and row in turn.
  std::vector<int> share_of_;
  std::vector<int> conceded_;
  std::vector<Mass> excess_;
  std::vector<Mass> surplus_;
  std::vector<std::uint32_t> top_;

  // The last direction.
  std::array<double, kLanes> lane_slope_{};
  std::vector<float> price_slope_;
  float momentum_ = 0;
};

void Mixture::Multipliers::normalise(Lanes lanes) {
  double sum = 0;
  each_lane(lanes, [&](int lane) { sum += std::max(probability[lane], kLeastProbability); });
  for (int lane = 0; lane < kLanes; ++lane) {
    const double part = std::max(probability[lane], kLeastProbability) / sum;
    probability[lane] = (lanes >> lane & 1) != 0 ? std::max(part, kLeastProbability) : 0;
  }
}

void Mixture::renew(Lanes lanes) {
  each_lane(lanes, [&](int lane) { best_.probability[lane] = kProbabilityOfNewReply; });
}

void Mixture::carry_prices_to(const std::vector<std::uint32_t>& customers) {
  std::vector<float> prices(customers.size());
  std::size_t old = 0;
  for (std::size_t i = 0; i < customers.size(); ++i) {
    while (old < customers_.size() && customers_[old] < customers[i]) ++old;
    if (old < customers_.size() && customers_[old] == customers[i]) prices[i] = best_.price[old];
  }
  best_.price = std::move(prices);
  customers_ = customers;
}

Mixture::Finding Mixture::bound(const Game& game, const GainTable& table, const Savings& savings,
                                Lanes lanes, int count, Mass target) {
  carry_prices_to(savings.customers);
  best_.normalise(lanes);
  Steps steps(game, table, savings, lanes, count);
  const Mass needed = steps.sum_for(target);
  const std::uint32_t rows = table.sites().size();
  std::vector<bool> is_hopeless(rows + 1);
  std::vector<float> chosen(rows + 1);

  Multipliers now = best_;
  Mass least = std::numeric_limits<Mass>::max();
  double length = kFirstStep;
  double gap_before = INFINITY;
  int step = 0;
  for (;; ++step) {
    const Mass sum = steps.evaluate(now);
    if (sum < least) {
      least = sum;
      best_ = now;
    } else {
      length *= kStepDecay;
    }
    if (sum < needed) break;
    for (std::uint32_t row = 1; row <= rows; ++row) {
      if (sum - steps.cost_of(row) < needed) is_hopeless[row] = true;
      chosen[row] *= kMemory;
    }
    for (const std::uint32_t row : steps.top()) ++chosen[row];
    if (step % kStepsPerRound == 0) {
      const auto gap = static_cast<double>(least - needed);
      if (gap >= kWorthAnotherRound * std::exchange(gap_before, gap)) break;
    }
    if (!steps.move(now, length * static_cast<double>(sum - needed + kAllShares))) break;
  }

  Finding finding;
  finding.bound = static_cast<Mass>(std::min<Wide>(steps.mass_for(least), game.total()));
  for (std::uint32_t row = rows; row > 0; --row) {
    if (is_hopeless[row]) {
      finding.hopeless.push_back(row);
    } else {
      keep_greatest(finding.favourites, count, chosen, row);
    }
  }
  each_lane(lanes, [&](int lane) {
    if (best_.probability[lane] > 1.0 / kLanes) finding.support |= Lanes{1} << lane;
  });
  // Setting up costs about as much as four steps.
  finding.effort = (step + 4) * steps.effort_per_step();
  return finding;
}

}  // namespace standoff::plan
