#pragma once

// A message names an option as the command spells it: its flag, perhaps followed by a value.
// Another front end has them spelt its own way, from the options' declarations.

#include <functional>
#include <string>

#include "questions/option.h"

namespace standoff::questions {

/// Gets an option, and the value that the message gives it: in quotes, or else empty.
using Spelling = std::function<std::string(const Option&, const std::string& value)>;

/// Users' own text, which stands in quotes, is left as it is.
[[nodiscard]] std::string respelt(std::string_view message, const Spelling& spelling);

}  // namespace standoff::questions
