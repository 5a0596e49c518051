#include "exact/surd.h"

#include <stdexcept>

namespace standoff {

/// a + b√radicand, with a positive radicand.
struct Surd::Extension {
  Surd a;
  Surd b;
  Surd radicand;
  /// How deeply roots nest in √radicand.
  int depth;
};

struct Surd::Enclosure {
  mpq_class centre;
  mpq_class radius;
};

Surd Surd::extend(Surd a, Surd b, const Surd& radicand) {
  if (b.is_plain_zero()) return a;
  Surd result;
  result.extension_ = std::make_shared<const Extension>(
      Extension{std::move(a), std::move(b), radicand, radicand.depth() + 1});
  return result;
}

int Surd::depth() const { return is_rational() ? 0 : extension_->depth; }

// Roots rank by how they are written, so a root built twice is still one root.
int Surd::compare_forms(const Surd& a, const Surd& b) {
  if (a.is_rational() && b.is_rational()) return cmp(a.rational_, b.rational_);
  if (a.extension_ == b.extension_) return 0;
  if (const int order = compare_top_roots(a, b)) return order;
  if (const int order = compare_forms(a.extension_->b, b.extension_->b)) return order;
  return compare_forms(a.extension_->a, b.extension_->a);
}

int Surd::compare_top_roots(const Surd& a, const Surd& b) {
  if (a.depth() != b.depth() || a.is_rational()) return a.depth() - b.depth();
  return compare_forms(a.extension_->radicand, b.extension_->radicand);
}

Surd operator-(const Surd& a) {
  if (a.is_rational()) return {mpq_class(-a.rational_)};
  return Surd::extend(-a.extension_->a, -a.extension_->b, a.extension_->radicand);
}

Surd operator+(const Surd& a, const Surd& b) {
  if (a.is_rational() && b.is_rational()) return {mpq_class(a.rational_ + b.rational_)};
  const int order = Surd::compare_top_roots(a, b);
  if (order < 0) return b + a;
  const Surd::Extension& top = *a.extension_;
  if (order > 0) return Surd::extend(top.a + b, top.b, top.radicand);
  return Surd::extend(top.a + b.extension_->a, top.b + b.extension_->b, top.radicand);
}

Surd operator*(const Surd& a, const Surd& b) {
  if (a.is_plain_zero() || b.is_plain_zero()) return {};
  if (a.is_rational() && b.is_rational()) return {mpq_class(a.rational_ * b.rational_)};
  const int order = Surd::compare_top_roots(a, b);
  if (order < 0) return b * a;
  const Surd::Extension& top = *a.extension_;
  if (order > 0) return Surd::extend(top.a * b, top.b * b, top.radicand);
  const Surd::Extension& other = *b.extension_;
  return Surd::extend(top.a * other.a + top.b * other.b * top.radicand,
                      top.a * other.b + top.b * other.a, top.radicand);
}

Surd Surd::norm() const {
  const Extension& top = *extension_;
  return top.a * top.a - top.b * top.b * top.radicand;
}

int Surd::sign() const {
  if (is_rational()) return sgn(rational_);
  const int a = extension_->a.sign();
  const int b = extension_->b.sign();
  if (a == 0 || b == 0 || a == b) return a != 0 ? a : b;
  return a * norm().sign();
}

Surd Surd::inverse() const {
  if (is_rational()) {
    if (is_plain_zero()) throw std::domain_error("division by zero");
    return {mpq_class(1 / rational_)};
  }
  const Extension& top = *extension_;
  const Surd divisor = norm();
  if (divisor.sign() != 0) return extend(top.a, -top.b, top.radicand) * divisor.inverse();
  // Then b√c is ±a, and the number is 2a or 0.
  return (top.a.sign() == top.b.sign() ? top.a + top.a : Surd()).inverse();
}

Surd sqrt(const Surd& a) {
  const int sign = a.sign();
  if (sign < 0) throw std::domain_error("square root of a negative number");
  if (sign == 0) return {};
  if (!a.is_rational()) return Surd::extend({}, 1.0, a);
  const mpz_class whole = a.rational_.get_num() * a.rational_.get_den();
  const mpq_class factor(1, a.rational_.get_den());
  if (mpz_perfect_square_p(whole.get_mpz_t()) != 0) {
    return {mpq_class(mpz_class(::sqrt(whole)) * factor)};
  }
  return Surd::extend({}, factor, mpq_class(whole));
}

Surd::Enclosure Surd::enclose(int bits) const {
  if (is_rational()) return {rational_, 0};
  const Enclosure a = extension_->a.enclose(bits);
  const Enclosure b = extension_->b.enclose(bits);
  const Enclosure c = extension_->radicand.enclose(bits);
  const auto scaled_root = [bits](const mpq_class& value) {
    return sgn(value) > 0 ? mpz_class(::sqrt(mpz_class(value << (2 * bits)))) : mpz_class(0);
  };
  const mpq_class below = mpq_class(scaled_root(c.centre - c.radius)) >> bits;
  const mpq_class above = mpq_class(scaled_root(c.centre + c.radius) + 1) >> bits;
  return {a.centre + b.centre * below,
          a.radius + b.radius * above + abs(b.centre) * (above - below)};
}

mpq_class Surd::approximate(int bits) const {
  if (is_rational()) return rational_;
  for (int working = bits + 32;; working *= 2) {
    const Enclosure enclosure = enclose(working);
    if ((enclosure.radius << (bits + 1)) <= abs(enclosure.centre)) return enclosure.centre;
    if (working == bits + 32 && sign() == 0) return 0;
  }
}

std::string Surd::text() const {
  if (is_rational()) return rational_.get_str();
  const Extension& top = *extension_;
  const bool subtract = top.b.is_rational() && sgn(top.b.rational_) < 0;
  const std::string factor = (subtract ? -top.b : top.b).text();
  std::string term = "sqrt(" + top.radicand.text() + ")";
  if (factor != "1") term = (top.b.is_rational() ? factor : "(" + factor + ")") + "*" + term;
  if (top.a.is_plain_zero()) return (subtract ? "-" : "") + term;
  return top.a.text() + (subtract ? " - " : " + ") + term;
}

}  // namespace standoff
