#pragma once

#include <span>

namespace standoff::io {

/// Replaces each value, which must be that of a 32-bit float, by the float's shortest decimal, so
/// that 0.1f becomes 0.1.
void shorten_floats(std::span<double> values);

}  // namespace standoff::io
