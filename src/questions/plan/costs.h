#pragma once

// Reads --costs: a table of costs in long or wide form, whose rows name customers and places by id.

#include <unordered_map>

#include "questions/request.h"
#include "standoff/plan.h"

namespace standoff::questions {

/// Each id's position in some list.
using IdIndex = std::unordered_map<std::string, std::uint32_t>;

struct CostFile {
  std::string source;
  std::size_t customers = 0;
  /// The places' ids, in order of first appearance. A place's key is its position here.
  std::vector<std::string> ids;
  IdIndex keys;
  std::vector<Cost> costs;

  [[nodiscard]] CostTable table() const { return {customers, ids.size(), costs}; }
};

/// `customers` must have its own columns.
[[nodiscard]] CostFile read_costs(const Request& request, const io::Layer& customers);

/// The column that `option` names, or else the one that holds the most of the `known` ids. Refuses
/// one in which an id is repeated within `rows`.
[[nodiscard]] std::size_t id_column(const io::Layer& layer, std::span<const std::size_t> rows,
                                    const IdIndex& known, const Option& option,
                                    const Request& request);

}  // namespace standoff::questions
