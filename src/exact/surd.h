#pragma once

#include <gmpxx.h>

#include <memory>
#include <string>

namespace standoff {

/// An exact number made from rationals by + − × ÷ and square roots. Immutable.
///
/// It is a rational, or a + b√c where a, b and c use only roots that rank below √c. Signs follow by
/// squaring, one root at a time, so the roots need not be independent. The cost grows about
/// fivefold with each distinct root; the geometry here needs five at most.
class Surd {
 public:
  Surd() = default;
  Surd(mpq_class rational) : rational_(std::move(rational)) {}
  Surd(double value) : rational_(value) {}

  /// True if written without a root. A number written with roots can still equal a rational.
  [[nodiscard]] bool is_rational() const { return extension_ == nullptr; }
  [[nodiscard]] const mpq_class& rational() const { return rational_; }
  [[nodiscard]] int sign() const;
  /// A rational within a relative 2^-bits.
  [[nodiscard]] mpq_class approximate(int bits) const;
  /// A formula that `parse_formula` reads back.
  [[nodiscard]] std::string text() const;

  friend Surd operator-(const Surd& a);
  friend Surd operator+(const Surd& a, const Surd& b);
  friend Surd operator-(const Surd& a, const Surd& b) { return a + -b; }
  friend Surd operator*(const Surd& a, const Surd& b);
  /// These two throw std::domain_error on a zero divisor and a negative radicand.
  friend Surd operator/(const Surd& a, const Surd& b) { return a * b.inverse(); }
  friend Surd sqrt(const Surd& a);

 private:
  struct Extension;
  struct Enclosure;

  static Surd extend(Surd a, Surd b, const Surd& radicand);
  static int compare_forms(const Surd& a, const Surd& b);
  static int compare_top_roots(const Surd& a, const Surd& b);
  [[nodiscard]] bool is_plain_zero() const { return is_rational() && sgn(rational_) == 0; }
  [[nodiscard]] int depth() const;
  [[nodiscard]] Surd norm() const;
  [[nodiscard]] Surd inverse() const;
  [[nodiscard]] Enclosure enclose(int bits) const;

  mpq_class rational_;
  std::shared_ptr<const Extension> extension_;
};

}  // namespace standoff
