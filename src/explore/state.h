#pragma once

// What the page has set up, and the command that answers it.

#include <string>
#include <vector>

#include "questions/request.h"
#include "report/map/page_transform.h"

namespace standoff::explore {

/// The only options that a page may set. None of them names a file.
inline constexpr std::array<std::string_view, 5> kRules = {"min-distance", "max-travel", "spacing",
                                                           "open", "rival-opens"};

struct State {
  /// The user's options, with the page's values for `kRules`, and without any new sites.
  questions::Arguments options;
  /// The user's new sites, in the market's plane.
  std::vector<Point> sites;
  /// It asks for the best plan instead.
  bool best = false;
};

/// Reads a page's request, and refuses one that is malformed.
[[nodiscard]] State read_state(const io::Json& asked, const questions::Arguments& given,
                               const report::map::PageTransform& transform);
/// The request's `closeUp`, in the page's coordinates.
[[nodiscard]] std::optional<io::Box> read_close_up(const io::Json& asked);
[[nodiscard]] bool is_set(const io::Json& asked, std::string_view flag);

struct Call {
  std::string_view command;
  questions::Arguments arguments;

  /// As it would be typed into a POSIX shell.
  [[nodiscard]] std::string line() const;
  bool operator==(const Call&) const = default;
};

/// Whether the options leave one site against one, anywhere in an empty market.
[[nodiscard]] bool is_one_against_one(const questions::Arguments& options);
/// One against one is `respond` or `solve`, whose maps say more about it. All else is `plan`.
[[nodiscard]] Call call_for(const State& state);

}  // namespace standoff::explore
