#include "io/table/long_weights.h"

#include <limits>

#include "io/number.h"

namespace standoff::io {
namespace {

std::size_t significant_digits(std::string_view plain) {
  plain = plain.substr(0, plain.find('e'));
  const std::size_t first = plain.find_first_of("123456789");
  if (first == std::string_view::npos) return 0;
  plain = plain.substr(first, plain.find_last_of("123456789") + 1 - first);
  return plain.size() - (plain.find('.') == std::string_view::npos ? 0 : 1);
}

}  // namespace

void LongWeights::note(std::size_t row, std::string_view plain, double value) {
  if (significant_digits(plain) <= kDigitsOfADouble) return;
  ++count_;
  const std::string held = shortest(value);
  if (plain == held) return;
  const std::optional<Weight> typed = Weight::parse(plain);
  if (typed != Weight::parse(held)) lost_.push_back({row, typed});
}

void LongWeights::append(const LongWeights& other, std::size_t rows) {
  for (const auto& [row, weight] : other.lost_) lost_.push_back({rows + row, weight});
  count_ += other.count_;
}

void LongWeights::truncate(std::size_t rows) {
  while (!lost_.empty() && lost_.back().row >= rows) lost_.pop_back();
}

void LongWeights::settle(Layer& layer) const {
  if (lost_.empty() || (!too_many() && keep_as_units(layer))) return;
  for (const Typed& typed : lost_) layer.rounded_rows.push_back(typed.row);
}

bool LongWeights::keep_as_units(Layer& layer) const {
  std::vector<Weight> exact;
  for (const double weight : layer.weights.view()) {
    exact.push_back(Weight::parse(shortest(weight)).value_or(Weight()));
  }
  for (const auto& [row, weight] : lost_) {
    if (!weight) return false;
    exact[row] = *weight;
  }
  int exponent = std::numeric_limits<int>::max();
  for (const Weight& weight : exact) {
    if (weight.units != 0) exponent = std::min(exponent, weight.exponent);
  }
  standoff::Buffer<std::int64_t> units;
  std::int64_t total = 0;
  for (Weight weight : exact) {
    for (; weight.units != 0 && weight.exponent > exponent; --weight.exponent) {
      if (__builtin_mul_overflow(weight.units, 10, &weight.units)) return false;
    }
    if (__builtin_add_overflow(total, weight.units, &total)) return false;
    units.push_back(weight.units);
  }
  layer.weight_units = std::move(units);
  layer.weight_exponent = exponent;
  return true;
}

}  // namespace standoff::io
