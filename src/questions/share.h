#pragma once

#include <string_view>

namespace standoff::questions {

/// Reads "0.45", "45%" or "2/3". A decimal that arithmetic has left just beside a round share, such
/// as 0.15000000000000002, is taken for that share. `flag` is for the message.
[[nodiscard]] double parse_share(std::string_view text, std::string_view flag = "--share");

}  // namespace standoff::questions
