#pragma once

// Tells what a point and a comma mean in a table's numbers. docs/files.md gives the rule.

#include "io/table/schema.h"

namespace standoff::io {

/// Sets the marks of the schema's x, y and weight.
void find_marks(const Sample& sample, const ReadOptions& options, Schema& schema);

/// The marks of columns that hold numbers of one kind.
[[nodiscard]] Marks common_marks(const Sample& sample, const ReadOptions& options,
                                 const Indexes& columns);

/// Why an ambiguous number is refused and how to settle it, from its quoted text on.
[[nodiscard]] std::string ambiguity(std::string_view cell);

}  // namespace standoff::io
