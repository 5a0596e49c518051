#include "io/formats/records.h"

#include "io/table/layout.h"

namespace standoff::io {

void Records::add(std::size_t column, std::string_view text, bool is_number) {
  if (text.empty()) return;
  width_ = std::max(width_, column + 1);
  require_columns(width_, sample.source);
  cells_.push_back({(text_ += text).size(), static_cast<std::uint32_t>(column), is_number});
}

std::size_t Records::column(const std::string& name) {
  const auto [found, is_new] = columns_.try_emplace(name, sample.names.size());
  if (is_new) sample.names.push_back(name);
  require_columns(sample.names.size(), sample.source);
  return found->second;
}

bool Records::get(std::size_t index, TypedRow& row) const {
  if (index >= size()) return false;
  row.cells.clear();
  row.is_number.clear();
  row.line = rows_[index].line;
  if (sample.has_shapes) row.shape = shapes[index];
  const std::size_t end = index + 1 < size() ? rows_[index + 1].first_cell : cells_.size();
  for (std::size_t i = rows_[index].first_cell; i < end; ++i) {
    const Cell& cell = cells_[i];
    const std::size_t start = i == 0 ? 0 : cells_[i - 1].end;
    row.cells.resize(std::max<std::size_t>(row.cells.size(), cell.column + 1));
    row.is_number.resize(row.cells.size());
    row.cells[cell.column].assign(text_, start, cell.end - start);
    row.is_number[cell.column] = cell.is_number;
  }
  return true;
}

std::vector<bool> Records::typed(std::size_t first) const {
  std::vector<bool> found(std::max(width_, sample.names.size()), true);
  for (std::size_t i = first < size() ? rows_[first].first_cell : cells_.size(); i < cells_.size();
       ++i) {
    if (!cells_[i].is_number) found[cells_[i].column] = false;
  }
  return found;
}

Layer Records::read(std::size_t first, Sample described, const ReadOptions& options) const {
  described.typed = typed(first);
  return read_typed_rows(
      std::move(described), [&](std::size_t i, TypedRow& row) { return get(first + i, row); },
      options);
}

}  // namespace standoff::io
