#pragma once

#include <string>

namespace standoff::cli {

/// Asks the desktop to open a page, and does not wait. False if there is no program to ask.
[[nodiscard]] bool open_in_browser(const std::string& url);

}  // namespace standoff::cli
