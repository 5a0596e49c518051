#pragma once

#include "io/layer.h"
#include "io/roads/profile.h"
#include "standoff/roads.h"

namespace standoff::io {

/// The streets of a layer of lines that `mode` may use, joined wherever they share a vertex.
/// Columns for the class, direction, speed and access are used where the layer has them.
[[nodiscard]] StreetMap streets_of_lines(const Layer& lines, Mode mode, const Notify& notify);

}  // namespace standoff::io
