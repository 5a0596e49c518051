#include "io/table/total_row.h"

#include <algorithm>
#include <cmath>

namespace standoff::io {
namespace {

bool is_total_label(const std::string& cell) {
  const auto all = words(cell);
  return all.size() <= 3 && std::any_of(all.begin(), all.end(), [](const auto& word) {
           return listed(word, "total totals totale totaal sum summe suma somme gesamt insgesamt");
         });
}

/// Whether a cell holds the sum of the values, as far as a spreadsheet's rounding shows.
bool is_sum(const Cells& cells, const NumberColumn& column, std::span<const double> values,
            bool none_negative) {
  if (column.index >= cells.size()) return false;
  const auto stated = parse_double(plain_number(cells[column.index], column.marks).text);
  if (!stated) return false;
  double sum = 0;
  for (const double value : values) {
    sum += value;
    if (none_negative && sum > 2 * *stated) return false;  // An ordinary row ends this at once.
  }
  return std::abs(*stated - sum) <= 1e-6 * std::abs(sum);
}

}  // namespace

bool lacks_position(const Cells& cells, const Schema& schema) {
  const auto lacks = [&](const std::optional<NumberColumn>& column) {
    return column && (column->index >= cells.size() || !is_number(cells[column->index]));
  };
  return lacks(schema.x) && lacks(schema.y);
}

Total judge_last_row(const RawRow& last, const Schema& schema, const Layer& layer) {
  const bool valid = last.problem.empty();
  const std::size_t others = layer.size() - (valid ? 1 : 0);
  if (others == 0) return Total::kNo;
  const auto sums = [&](const std::optional<NumberColumn>& column, const Buffer& values) {
    return column &&
           is_sum(last.cells, *column, values.view().first(others), &values == &layer.weights);
  };
  const bool labelled = std::any_of(last.cells.begin(), last.cells.end(), is_total_label);
  const bool weight_sums = sums(schema.weight, layer.weights);
  const bool position_sums =
      (labelled || weight_sums) && sums(schema.x, layer.x) && sums(schema.y, layer.y);
  if (labelled && (weight_sums || position_sums || !last.placed)) return Total::kYes;
  if (valid) {
    const bool likely = labelled || (weight_sums && others > (position_sums ? 1 : 3));
    return likely ? Total::kPerhaps : Total::kNo;
  }
  const bool total =
      weight_sums && others > 1 && (position_sums || lacks_position(last.cells, schema));
  return total ? Total::kYes : Total::kNo;
}

}  // namespace standoff::io
