#include "market/share.h"

#include <fmt/format.h>

#include "exact/decimal.h"
#include "standoff/errors.h"

namespace standoff {

Mass mass_for_share(const Market& market, std::optional<double> share) {
  const Mass total = market.instance(0).total;
  if (!share) return total / 2 + 1;
  if (!(*share > 0 && *share <= 1)) {
    throw InputError(fmt::format(
        "the share is {}; give a number above 0 and at most 1, such as 0.45 for 45%", *share));
  }
  const Mass least = -floor_of(-typed_value(*share) * mpq_class(total)).get_si();
  // A share copied from a result, such as 0.8333333333333334, means the fraction it was made from.
  const bool is_rounded = shortest_decimal(*share).length > kTypedDigits;
  return is_rounded && market.share(least - 1) == *share ? least - 1 : least;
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
