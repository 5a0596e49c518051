#include "market/share.h"

#include <fmt/format.h>

#include "exact/decimal.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

Mass ceiling_of(const mpq_class& value) { return -floor_of(-value).get_si(); }

/// The fraction with a small denominator that a share is within a few roundings of, if any.
std::optional<mpq_class> fraction_near(double share) {
  // A tolerance: 8 roundings of a number near 1. Two such fractions are 1e-8 apart or more.
  const mpq_class tolerance = 0x1p-50;
  const mpq_class simplest =
      simplest_between(mpq_class(share - tolerance), mpq_class(share + tolerance));
  if (sgn(simplest) <= 0 || simplest.get_den() > kGreatestDenominator) return std::nullopt;
  return simplest;
}

}  // namespace

double share_meant(double share) {
  const std::optional<mpq_class> fraction =
      std::isfinite(share) ? fraction_near(share) : std::nullopt;
  return fraction ? nearest_double(*fraction) : share;
}

Mass mass_for_share(const Market& market, std::optional<double> share) {
  const Mass total = market.instance(0).total;
  if (!share) return total / 2 + 1;
  if (!(*share > 0 && *share <= 1)) {
    throw InputError(fmt::format(
        "the share is {}; give a number above 0 and at most 1, such as 0.45 for 45%", *share));
  }
  const std::optional<mpq_class> fraction = fraction_near(*share);
  if (fraction && nearest_double(*fraction) == *share) return ceiling_of(*fraction * total);
  const Mass least = ceiling_of(typed_value(*share) * total);
  // A share copied from a result means the part of the total that it was made from. Up to this many
  // digits, it is far more likely to have been typed.
  constexpr int kLongestRound = 12;
  const bool is_rounded = shortest_decimal(*share).length > kLongestRound;
  return is_rounded && market.share(least - 1) == *share ? least - 1 : least;
}

Mass mass_reaching(const Market& market, double weight) {
  const Mass total = market.instance(0).total;
  const Weight unit = market.weight(1);
  const mpq_class mass = typed_value(weight) / power_of_ten(unit.exponent) / unit.units;
  const Mass least = mass > total ? total + 1 : ceiling_of(mass);
  // A weight copied from a result may have been rounded up to a double.
  return least > 1 && market.weight(least - 1).value() == weight ? least - 1 : least;
}

std::optional<Mass> mass_for_weight(const Market& market, const Weight& weight) {
  const Weight unit = market.weight(1);
  constexpr std::int64_t kMostDigitsApart = 40;
  const std::int64_t shift = std::int64_t{weight.exponent} - unit.exponent;
  if (weight.units == 0) return 0;
  if (std::abs(shift) > kMostDigitsApart) return std::nullopt;
  const mpq_class mass = power_of_ten(static_cast<int>(shift)) * weight.units / unit.units;
  if (mass.get_den() != 1 || sgn(mass) < 0 || mass > market.instance(0).total) return std::nullopt;
  return mass.get_num().get_si();
}

}  // namespace standoff
