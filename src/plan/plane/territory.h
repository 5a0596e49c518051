#pragma once

// Where one firm may open a site: anywhere that the rules allow, or at the allowed sites of a list.

#include <optional>
#include <vector>

#include "chain/listed.h"
#include "plan/plane/digits.h"
#include "plan/setting.h"

namespace standoff::plan::plane {

using NewSites = std::vector<Chosen>;

class Territory {
 public:
  /// `fixed` are new sites of the leader that count as open already. The setting must outlive this.
  Territory(const Setting& setting, Firm firm, std::span<const Place> fixed);

  [[nodiscard]] const Market& market() const { return setting_.market(); }
  [[nodiscard]] const chain::Limits& limits() const { return limits_; }
  /// R and the spacing, in the solver's plane.
  [[nodiscard]] const Real& min_distance() const { return min_distance_; }
  [[nodiscard]] const Real& spacing() const { return spacing_; }
  /// For sites that are not listed.
  [[nodiscard]] Digits digits() const { return {&market(), setting_.problem().site_decimals}; }

  [[nodiscard]] bool is_listed() const { return places_.has_value(); }
  /// The listed sites that the existing outlets and the zone allow, in any order.
  [[nodiscard]] std::span<chain::ListedSite> listed() { return listed_; }
  [[nodiscard]] Chosen chosen(std::size_t index) const;

  [[nodiscard]] chain::Anchor anchor(const Place& place) const {
    return chain::Anchor(travel::position_of(market(), place));
  }
  /// The sites, less each that is barred or too near to one before it.
  [[nodiscard]] NewSites allowed_part(const NewSites& sites) const;

  /// For each site, the others that are nearer than the spacing. Empty if there is no spacing.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> conflicts(std::span<const Place> sites,
                                                                  Work& work) const;

  /// Keeps sites away from some more points for as long as it lives.
  class Exclusion {
   public:
    explicit Exclusion(Territory& territory)
        : limits_(territory.limits_), circles_(limits_.fences().circles.size()) {}
    ~Exclusion() { limits_.keep_circles(circles_); }
    Exclusion(const Exclusion&) = delete;
    Exclusion& operator=(const Exclusion&) = delete;

    void add(const chain::Anchor& centre, const Real& radius) { limits_.keep_out(centre, radius); }

   private:
    chain::Limits& limits_;
    std::size_t circles_;
  };

 private:
  const Setting& setting_;
  chain::Limits limits_;
  Real min_distance_;
  Real spacing_;
  std::optional<std::span<const Place>> places_;
  std::vector<chain::ListedSite> listed_;
};

}  // namespace standoff::plan::plane
