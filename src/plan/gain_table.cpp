#include "plan/gain_table.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <tuple>

#include "standoff/plan.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plan/gain_table.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

/// Loops `k` over the vectors of a row, unrolled so that a row can stay in registers.
#define STANDOFF_EACH_VECTOR HWY_UNROLL(8) for (std::size_t k = 0; k < kLanes; k += hn::Lanes(kTag))

HWY_BEFORE_NAMESPACE();
namespace standoff::plan::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class T>
class VectorTable final : public GainTable {
 public:
  [[nodiscard]] Mass at(std::uint32_t row, int lane) const override {
    return rows_[row].lane[lane];
  }

  void reset(const Sites& sites) override {
    sites_ = sites;
    rows_.assign(sites.size() + 1, Row{});
  }

  void apply(std::span<const Change> changes) override {
    for (const Change& change : changes) {
      T* const row = rows_[change.row].lane;
      const auto mass = hn::Set(kTag, static_cast<T>(change.mass));
      const Lanes lanes = change.lanes;
      STANDOFF_EACH_VECTOR {
        const auto step = hn::IfThenElseZero(mask_of(lanes >> k), mass);
        hn::Store(hn::Add(hn::Load(kTag, row + k), step), kTag, row + k);
      }
    }
  }

  void copy_lane(int from, Lanes to) override {
    for (std::size_t row = 0; row <= sites_.size(); ++row) {
      T* const lane = rows_[row].lane;
      const T value = lane[from];
      for (Lanes rest = to; rest != 0; rest &= rest - 1) lane[std::countr_zero(rest)] = value;
    }
  }

  void remove(std::uint32_t row) override {
    rows_[row] = rows_[sites_.size()];
    sites_[row - 1] = sites_.back();
    sites_.pop_back();
  }

  [[nodiscard]] Review review(Mass target, int count, Lanes lanes) override {
    Review review;
    STANDOFF_EACH_VECTOR {
      const auto kept = hn::Load(kTag, rows_[kKeptRow].lane + k);
      const auto missing = less(hn::Set(kTag, static_cast<T>(target)), kept);
      hn::Store(hn::IfThenElseZero(mask_of(lanes >> k), missing), kTag, missing_.lane + k);
    }
    review.unbeaten = positive(missing_);
    for (std::size_t before = sites_.size(); review.unbeaten != 0; before = sites_.size()) {
      review.refuting = find_needs(count);
      if (review.refuting != 0) break;
      remove_hopeless();
      // Fewer sites give tighter bounds, but only a large fall repays another pass.
      if (4 * sites_.size() > 3 * before) {
        count == 1 ? choose_last_site(review) : choose_branch(count, review);
        break;
      }
    }
    return review;
  }

  [[nodiscard]] bool inherit(const GainTable& table, std::uint32_t row) override {
    const auto& parent = static_cast<const VectorTable&>(table);
    Row needed;
    STANDOFF_EACH_VECTOR {
      const auto gain = hn::Load(kTag, parent.rows_[row].lane + k);
      hn::Store(less(hn::Load(kTag, parent.needed_of_two_.lane + k), gain), kTag, needed.lane + k);
    }
    if (rows_.size() <= parent.sites_.size()) rows_.resize(parent.sites_.size() + 1);
    rows_[kKeptRow] = parent.rows_[kKeptRow];
    sites_.clear();
    for (std::uint32_t other = 1; other <= parent.sites_.size(); ++other) {
      if (other == row || !reaches(parent.rows_[other], needed)) continue;
      sites_.push_back(parent.sites_[other - 1]);
      copy(parent.rows_[other], rows_[sites_.size()]);
    }
    return !sites_.empty() || reaches(parent.rows_[row], parent.missing_);
  }

 private:
  using Tag = hn::CappedTag<T, 64 / sizeof(T)>;
  using Vector = hn::Vec<Tag>;
  static constexpr Tag kTag{};
  static constexpr float kJustUnderOne = 1 - 0x1p-20F;

  struct alignas(64) Row {
    T lane[kLanes];
  };

  static HWY_INLINE hn::Mask<Tag> mask_of(Lanes lanes) {
    std::array<std::uint8_t, 8> bytes{};
    hwy::CopyBytes<8>(&lanes, bytes.data());
    return hn::LoadMaskBits(kTag, bytes.data());
  }

  /// a − b, but not below 0. Sums of gains could overflow, so they are taken off what is missing.
  static HWY_INLINE Vector less(Vector a, Vector b) { return hn::Sub(hn::Max(a, b), b); }

  static HWY_INLINE void copy(const Row& from, Row& to) {
    STANDOFF_EACH_VECTOR hn::Store(hn::Load(kTag, from.lane + k), kTag, to.lane + k);
  }

  static HWY_INLINE Lanes positive(const Row& row) {
    Lanes lanes = 0;
    STANDOFF_EACH_VECTOR {
      Lanes bits = 0;
      hn::StoreMaskBits(kTag, hn::Gt(hn::Load(kTag, row.lane + k), hn::Zero(kTag)),
                        reinterpret_cast<std::uint8_t*>(&bits));
      lanes |= bits << k;
    }
    return lanes;
  }

  static HWY_INLINE bool reaches(const Row& gains, const Row& needed) {
    auto signs = hn::Zero(kTag);
    STANDOFF_EACH_VECTOR {
      signs =
          hn::Or(signs, hn::Sub(hn::Load(kTag, gains.lane + k), hn::Load(kTag, needed.lane + k)));
    }
    return hn::AllFalse(kTag, hn::Lt(signs, hn::Zero(kTag)));
  }

  /// Sets what one site and what two must gain, if the others have the greatest gains. Returns the
  /// lanes in which even those are too small.
  Lanes find_needs(int count) {
    std::fill_n(greatest_.begin(), count, Row{});
    for (std::size_t row = 1; row <= sites_.size(); ++row) {
      if (count > 2 && reaches(greatest_[count - 1], rows_[row])) continue;
      Row gains;
      copy(rows_[row], gains);
      for (Row& greatest : std::span(greatest_).first(count)) {
        STANDOFF_EACH_VECTOR {
          const auto gain = hn::Load(kTag, gains.lane + k);
          const auto held = hn::Load(kTag, greatest.lane + k);
          hn::Store(hn::Max(held, gain), kTag, greatest.lane + k);
          hn::Store(hn::Min(held, gain), kTag, gains.lane + k);
        }
      }
    }
    Row shortfall = missing_;
    needed_of_one_ = needed_of_two_ = missing_;
    for (int place = 0; place < count; ++place) {
      needed_of_two_ = needed_of_one_;
      needed_of_one_ = shortfall;
      STANDOFF_EACH_VECTOR {
        const auto gain = hn::Load(kTag, greatest_[place].lane + k);
        hn::Store(less(hn::Load(kTag, shortfall.lane + k), gain), kTag, shortfall.lane + k);
      }
    }
    return positive(shortfall);
  }

  /// Keeps the order, since `find_needs` is quickest when the strong sites come first.
  void remove_hopeless() {
    std::size_t kept = 0;
    for (std::size_t row = 1; row <= sites_.size(); ++row) {
      if (!reaches(rows_[row], needed_of_one_)) continue;
      if (++kept == row) continue;
      copy(rows_[row], rows_[kept]);
      sites_[kept - 1] = sites_[row - 1];
    }
    sites_.resize(kept);
  }

  /// Each site that is left beats every reply. This picks the one that does so by most.
  void choose_last_site(Review& review) const {
    T widest = -1;
    for (std::uint32_t row = 1; row <= sites_.size(); ++row) {
      T margin = std::numeric_limits<T>::max();
      int tightest = 0;
      for (Lanes rest = review.unbeaten; rest != 0 && margin > widest; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        const T spare = rows_[row].lane[lane] - missing_.lane[lane];
        if (spare < margin) std::tie(margin, tightest) = std::pair(spare, lane);
      }
      if (margin > widest)
        std::tie(widest, review.lane, review.row) = std::tuple(margin, tightest, row);
    }
  }

  /// Some site must gain at least an even part of what is missing. This picks the reply against
  /// which the fewest do, and the best site against it. Any choice is valid, so it may round.
  void choose_branch(int count, Review& review) const {
    Row too_little;
    const float part = kJustUnderOne / static_cast<float>(count);
    for (int lane = 0; lane < kLanes; ++lane) {
      too_little.lane[lane] = static_cast<T>(static_cast<float>(missing_.lane[lane]) * part);
    }
    Row enough{};
    for (std::size_t row = 1; row <= sites_.size(); ++row) {
      STANDOFF_EACH_VECTOR {
        const auto gain = hn::Load(kTag, rows_[row].lane + k);
        const auto limit = hn::Load(kTag, too_little.lane + k);
        const auto minus_one = hn::VecFromMask(kTag, hn::Gt(gain, limit));
        hn::Store(hn::Sub(hn::Load(kTag, enough.lane + k), minus_one), kTag, enough.lane + k);
      }
    }
    review.lane = std::countr_zero(review.unbeaten);
    for (Lanes rest = review.unbeaten; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      const auto order = [&](int k) { return std::pair(enough.lane[k], -missing_.lane[k]); };
      if (order(lane) < order(review.lane)) review.lane = lane;
    }
    review.row = 1;
    for (std::uint32_t row = 2; row <= sites_.size(); ++row) {
      if (rows_[row].lane[review.lane] > rows_[review.row].lane[review.lane]) review.row = row;
    }
  }

  /// May be longer than the table.
  std::vector<Row> rows_;
  // The last review's findings.
  Row missing_{};
  Row needed_of_one_{};
  Row needed_of_two_{};
  std::array<Row, kMaxOpen> greatest_;
};

GainTable* new_table(Mass most) {
  if (most <= std::numeric_limits<std::int16_t>::max()) return new VectorTable<std::int16_t>;
  if (most <= std::numeric_limits<std::int32_t>::max()) return new VectorTable<std::int32_t>;
  return new VectorTable<std::int64_t>;
}

}  // namespace standoff::plan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff::plan {

HWY_EXPORT(new_table);

std::unique_ptr<GainTable> GainTable::make(Mass most) {
  return std::unique_ptr<GainTable>(HWY_DYNAMIC_DISPATCH(new_table)(most));
}

}  // namespace standoff::plan
#endif
