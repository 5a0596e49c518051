// The public Weight type.

#include <fmt/format.h>

#include <charconv>
#include <cstdlib>

#include "standoff/market.h"

namespace standoff {
namespace {

Weight without_trailing_zeros(Weight weight) {
  if (weight.units == 0) return {};
  for (; weight.units % 10 == 0; ++weight.exponent) weight.units /= 10;
  return weight;
}

}  // namespace

double Weight::value() const {
  return std::strtod(fmt::format("{}e{}", units, exponent).c_str(), nullptr);
}

std::string Weight::text() const {
  constexpr int kLongestRunOfZeros = 24;
  const Weight plain = without_trailing_zeros(*this);
  std::string digits = std::to_string(plain.units);
  const int sign = plain.units < 0 ? 1 : 0;
  const int whole_digits = static_cast<int>(digits.size()) - sign + plain.exponent;
  if (plain.exponent > kLongestRunOfZeros || whole_digits < -kLongestRunOfZeros) {
    return fmt::format("{}e{}", digits, plain.exponent);
  }
  if (plain.exponent >= 0) return digits + std::string(plain.exponent, '0');
  if (whole_digits > 0) return digits.insert(sign + whole_digits, ".");
  return digits.insert(sign, "0." + std::string(-whole_digits, '0'));
}

std::optional<Weight> Weight::parse(std::string_view text) {
  constexpr int kMaxExponent = 100'000;
  if (text.size() > kMaxExponent) return std::nullopt;
  const auto take_sign = [](std::string_view& number) {
    const bool negative = number.starts_with('-');
    if (negative || number.starts_with('+')) number.remove_prefix(1);
    return negative ? -1 : 1;
  };
  const auto read_digits = [](std::string_view digits, auto& value) {
    const char* const end = digits.data() + digits.size();
    const auto read = std::from_chars(digits.data(), end, value);
    return read.ec == std::errc() && read.ptr == end && !digits.starts_with('-');
  };

  Weight weight;
  const int sign = take_sign(text);
  if (const std::size_t e = text.find_first_of("eE"); e != std::string_view::npos) {
    std::string_view power = text.substr(e + 1);
    const int power_sign = take_sign(power);
    if (!read_digits(power, weight.exponent) || weight.exponent > kMaxExponent) return std::nullopt;
    weight.exponent *= power_sign;
    text = text.substr(0, e);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    weight.exponent -= static_cast<int>(digits.size() - point);
  }
  for (; digits.size() > 1 && digits.back() == '0'; ++weight.exponent) digits.pop_back();
  if (!read_digits(digits, weight.units)) return std::nullopt;
  weight.units *= sign;
  return without_trailing_zeros(weight);
}

bool operator==(const Weight& a, const Weight& b) {
  const Weight left = without_trailing_zeros(a);
  const Weight right = without_trailing_zeros(b);
  return left.units == right.units && left.exponent == right.exponent;
}

}  // namespace standoff
