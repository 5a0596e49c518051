#pragma once

// What the planning commands share with `solve` and `verify`.

#include "commands/request.h"
#include "io/places.h"
#include "io/result_json.h"
#include "report/answer.h"

namespace standoff::commands {

/// Runs `solve --within`, `--along` or `--among`.
[[nodiscard]] report::Answer run_restricted(const Request& request);
/// Runs `solve --by`.
[[nodiscard]] report::Answer run_groups(const Request& request);

/// Which of --within, --along and --among is given. Null for none.
[[nodiscard]] const io::PlaceKind* place_kind(const Request& request);
[[nodiscard]] report::Answer restricted_answer(const RestrictedResult& result,
                                               const io::Places& places,
                                               const io::PlaceParts& parts,
                                               const std::shared_ptr<const io::Market>& market);

/// The rows that have one value in a column.
struct RowGroup {
  std::string name;
  std::vector<std::size_t> rows;
};
/// In order of first appearance. Spaces round a value do not count.
[[nodiscard]] std::vector<RowGroup> split_rows(const io::Layer& customers,
                                               const std::string& column);
[[nodiscard]] io::Layer group_layer(const io::Layer& customers, const RowGroup& group);

/// Reads "0.45" or "45%".
[[nodiscard]] double parse_share(std::string_view text);

[[nodiscard]] Verdict check_regions(const io::Saved& result, const io::Market& market,
                                    const Request& request);
[[nodiscard]] Verdict check_restricted(const io::Saved& result, const io::Market& market,
                                       const Request& request);
[[nodiscard]] Verdict check_ranking(const io::Saved& result, const io::Market& market,
                                    const Request& request);
[[nodiscard]] Verdict check_protection(const io::Saved& result, const io::Market& market,
                                       const Request& request);
[[nodiscard]] Verdict check_curve(const io::Saved& result, const io::Market& market,
                                  const Request& request);
/// Checks the list that `solve --by` saves.
[[nodiscard]] Verdict check_groups(const io::Saved& results, const Request& request);

}  // namespace standoff::commands
