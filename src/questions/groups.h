#pragma once

// `--by`: asks any question once for each value of a column.

#include "questions/question.h"

namespace standoff::questions {

inline constexpr Option kBy = {"by", Type::kText, "COLUMN",
                               "Solve each group of rows as a market of its own"};

[[nodiscard]] Answer answer_groups(const Question& question, Request& request);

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
