#pragma once

// What the names of a table's columns say about them.

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "io/layer.h"
#include "io/table/splitter.h"

namespace standoff::io {

using Indexes = std::vector<std::size_t>;

template <class Test>
[[nodiscard]] Indexes columns_where(const Cells& names, const Test& test) {
  Indexes found;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (test(i)) found.push_back(i);
  }
  return found;
}

/// A name in lower case, without its spaces and punctuation.
[[nodiscard]] std::string squeezed(std::string_view name);
/// Whether a word of the name is in a list of words separated by spaces.
[[nodiscard]] bool has_word(std::string_view name, std::string_view list);

/// The candidates for x and for y: those of the best kind of name that has both. Longitudes and
/// latitudes come before other coordinates.
[[nodiscard]] std::array<Indexes, 2> position_candidates(const Cells& names);
[[nodiscard]] bool names_angle(std::string_view name);
/// Whether a row could be the header: it names the position columns.
[[nodiscard]] bool names_position(const Cells& row, const InputOptions& options);

/// A usual name of the weight, such as "population".
[[nodiscard]] bool names_weight(std::string_view name);
/// A name that holds such a word, such as "POP2020", and no word such as "density" or "rate".
[[nodiscard]] bool mentions_weight(std::string_view name);
/// The less plain signs of a density, rate, error, income or code, none of which can be added up.
[[nodiscard]] bool names_no_amount(std::string_view name);
/// People or homes, which seldom come in fractions.
[[nodiscard]] bool names_head_count(std::string_view name);

/// The column with this name in any case, or with this number from 1. `option` is for messages.
[[nodiscard]] std::size_t find_column(const Cells& names, const std::string& wanted,
                                      const std::string& source, std::string_view option);

}  // namespace standoff::io
