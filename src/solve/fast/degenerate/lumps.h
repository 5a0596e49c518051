#pragma once

#include <optional>

#include "reply/view.h"

namespace standoff {

/// A copy of a fold that is far smaller but only nearly right. It has no floor.
struct Lumped {
  View view;
  /// How far those who were lumped are from their lines.
  double thickness = 0;
};

/// Where the optimum is γ from a line of customers, every fold round it keeps them all. This merges
/// neighbours on such lines. Empty if no sector is mostly on a line.
[[nodiscard]] std::optional<Lumped> lump_lines(const View& fold);

}  // namespace standoff
