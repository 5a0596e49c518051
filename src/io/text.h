#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "standoff/errors.h"

namespace standoff::io {

/// Throws an InputError with a formatted message.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

/// A note says what was assumed. A warning says that the answer may not be the one wanted.
enum class Severity { kNote, kWarning };
using Notify = std::function<void(Severity, const std::string&)>;

/// Without spaces, no-break spaces and NULs at either end.
[[nodiscard]] std::string_view trim(std::string_view text);
/// Lowers ASCII letters only.
[[nodiscard]] std::string lower(std::string_view text);
/// The runs of letters and the runs of digits, in lower case.
[[nodiscard]] std::vector<std::string> words(std::string_view text);
/// Whether `word` is in a list of words separated by spaces.
[[nodiscard]] bool listed(std::string_view word, std::string_view list);
/// The path's last extension in lower case, such as ".csv".
[[nodiscard]] std::string extension(std::string_view path);

/// Keeps valid UTF-8, and reads every other byte as Windows-1252.
[[nodiscard]] std::string to_utf8(std::string_view text);
/// Users' text for a message: in quotes, cut short, and without control characters.
[[nodiscard]] std::string quoted(std::string_view text);
/// The same for a library's message, which is longer and may hold users' text.
[[nodiscard]] std::string quoted_report(std::string_view text);
/// The first few of `texts`, each quoted.
[[nodiscard]] std::string quoted_list(const std::vector<std::string>& texts);

/// A decimal with commas between thousands.
[[nodiscard]] std::string grouped(std::string number);
/// Such as "1 row" or "1,200 rows".
[[nodiscard]] std::string counted(std::int64_t count, std::string_view noun);

}  // namespace standoff::io
