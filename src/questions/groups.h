#pragma once

// `solve --by`: one market for each value of a column.

#include "questions/request.h"
#include "report/answer.h"

namespace standoff::questions {

[[nodiscard]] report::Answer run_groups(const Request& request);

/// The rows that have one value in a column.
struct RowGroup {
  std::string name;
  std::vector<std::size_t> rows;
};
/// In order of first appearance. Spaces round a value do not count.
[[nodiscard]] std::vector<RowGroup> split_rows(const io::Layer& customers,
                                               const std::string& column);
[[nodiscard]] io::Layer group_layer(const io::Layer& customers, const RowGroup& group);

}  // namespace standoff::questions
