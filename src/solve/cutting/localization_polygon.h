#pragma once

// The sites that the cuts have not yet excluded, as a polygon in doubles. The search tries its
// centre of gravity next, since any cut through that point removes at least 4/9 of the area.

#include <optional>
#include <span>
#include <vector>

#include "solve/cutting/cone_cut.h"
#include "solve/cutting/polygon.h"

namespace standoff {

/// A floating-point polygon round the sites that a list of cone cuts allows. It only proposes.
/// Points are offsets from `origin`, which keeps their digits for where they differ.
class LocalizationPolygon {
 public:
  struct Middle {
    Vec2 point;
    /// The distances to the nearest edge and the furthest corner.
    double inner_radius = 0;
    double outer_radius = 0;
    /// About it, and round the polygon. A stadium where that is long.
    TrustRegion hull = 0;
  };

  LocalizationPolygon(const Instance& instance, const Vec2& origin);

  void add(const ConeCut& cone);
  /// The centre of gravity of what is left within all the windows. Empty if that is too thin for
  /// doubles.
  [[nodiscard]] std::optional<Middle> middle(std::span<const SearchWindow> windows);
  /// Where `leap` lands, on the way from `from` through the middle.
  [[nodiscard]] Middle ahead(const Middle& middle, const Vec2& from,
                             std::span<const SearchWindow> windows) const;
  /// The three cuts that come nearest to leaving nothing, and the point that they miss least.
  [[nodiscard]] std::pair<std::array<TangentCut, 3>, Vec2> tightest() const;
  /// How far a point falls short of a cone cut. Negative inside.
  [[nodiscard]] double shortfall(const ConeCut& cone, const Vec2& point) const;

 private:
  void add(TangentCut cut);
  [[nodiscard]] double noise(const Vec2& normal, const Vec2& pivot, const Vec2& point) const;
  /// Adds tangents where the middle is outside arcs, and keeps its inner radius within the others.
  bool cut_arcs_at(Middle& middle);

  Vec2 origin_;
  double gamma_;
  /// Holds the polygon. It shrinks with it, since corners are only as precise as it is small.
  Box box_;
  std::vector<ConeCut> cones_;
  std::vector<TangentCut> cuts_;
  std::vector<Row<double>> rows_;
};

/// The half-plane that a cut allows, in offsets from `origin`, with a unit normal.
[[nodiscard]] Row<double> row_of(const TangentCut& cut, const Vec2& origin, double gamma);

}  // namespace standoff
