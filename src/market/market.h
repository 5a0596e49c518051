#pragma once

#include "exact/vec.h"
#include "market/frame.h"
#include "market/weighted_points.h"
#include "market/weights.h"
#include "market/work.h"
#include "standoff/market.h"
#include "standoff/result.h"

namespace standoff {

struct Box {
  Vec2 least;
  Vec2 greatest;

  [[nodiscard]] double diagonal() const { return length(greatest - least); }
};

/// A market and a minimal distance, in the solver's plane: all that the geometry needs.
struct Instance {
  WeightedPoints points;
  Mass total = 0;
  /// Holds every customer.
  Box box;
  /// All coordinates are whole numbers.
  bool on_lattice = false;
  /// γ = R / 2.
  Real gamma;
  /// Only the fast method's own instances have one that is not plain.
  Frame frame{};
};

/// Checked customers in the solver's plane, and the way between that plane and the user's.
///
/// The plane is the user's times `scale()`: a power of ten that makes typed decimals whole, or a
/// power of two for longer numbers. It borrows the caller's arrays where the scale is 1.
class Market {
 public:
  /// Throws InputError, naming the first customer at fault.
  Market(const Customers& customers, Work& work);
  Market(const Market&) = delete;
  Market& operator=(const Market&) = delete;

  /// Throws InputError if `min_distance` is unusable.
  [[nodiscard]] Instance instance(double min_distance) const;
  [[nodiscard]] const WeightedPoints& points() const { return points_; }
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const mpq_class& scale() const { return scale_; }
  /// Coordinates mean their decimals, not their binary values.
  [[nodiscard]] bool is_decimal() const { return is_decimal_; }

  /// The exact point that a user means by these coordinates. Throws InputError if unusable.
  [[nodiscard]] RealVec to_plane(Point point) const;
  /// The exact point that a site stands for: its formulas if it has them.
  [[nodiscard]] RealVec to_plane(const Site& site) const;
  /// The nearest doubles in the user's plane. `to_plane` need not give the same point back.
  [[nodiscard]] Point to_user(const RealVec& point) const;
  [[nodiscard]] ExactPoint to_formulas(const RealVec& point) const;

  [[nodiscard]] Weight weight(Mass mass) const;
  [[nodiscard]] double share(Mass mass) const;
  [[nodiscard]] Totals totals() const;
  /// A site at `point` that wins `mass`.
  [[nodiscard]] Site site(Point point, Mass mass) const;

 private:
  void place(const Customers& customers, Work& work);
  bool place_digit_by_digit(const Customers& customers, double magnitude);

  Masses masses_;
  Buffer<double> x_;
  Buffer<double> y_;
  WeightedPoints points_;
  Box box_;
  mpq_class scale_ = 1;
  bool is_decimal_ = false;
};

}  // namespace standoff
