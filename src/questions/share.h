#pragma once

#include <string_view>

namespace standoff::questions {

/// Reads "0.45" or "45%".
[[nodiscard]] double parse_share(std::string_view text);

}  // namespace standoff::questions
