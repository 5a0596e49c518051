#pragma once

#include <optional>

#include "exact/decimal.h"

namespace standoff::gis {

/// A band's scale and offset, applied in decimals: 3 times 0.1 is 0.3, and so ties with 0.1 + 0.2.
class DecimalScale {
 public:
  DecimalScale(double scale, double offset);

  /// The double whose shortest decimal is `value` * scale + offset, each taken at its own shortest
  /// decimal. Empty if that has more than 15 digits.
  [[nodiscard]] std::optional<double> exact(double value) const;

 private:
  bool finite_;
  Decimal scale_;
  Decimal offset_;
};

}  // namespace standoff::gis
