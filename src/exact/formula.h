#pragma once

#include <string_view>

#include "exact/surd.h"

namespace standoff {

/// The most characters in a formula or in one number of a proof.
inline constexpr std::size_t kMaxExactText = 20'000;

/// Reads integers joined by + - * /, brackets and sqrt(), as `Surd::text` writes them.
/// Throws InputError on anything else, and on more roots than any site needs.
[[nodiscard]] Surd parse_formula(std::string_view text);

}  // namespace standoff
