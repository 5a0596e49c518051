#pragma once

// The keys of `protect`, which a yolk has too.

#include "io/json/saved.h"
#include "standoff/planning.h"

namespace standoff::questions {

void add_protection(io::Json& json, const Protection& result);
[[nodiscard]] Protection saved_protection(const io::Saved& document);

}  // namespace standoff::questions
