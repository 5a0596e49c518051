#pragma once

// `standoff explore`: a map in the browser, on which the user moves sites and the rival answers.

#include "explore/session.h"

namespace standoff::explore {

/// Its options are those of `plan`, and two more.
[[nodiscard]] const questions::Command& command();

struct Host {
  /// Is given the page's address, once it can be opened.
  std::function<void(const std::string&)> ready;
  /// Returns true when the serving is to end. It is called often, on the calling thread.
  std::function<bool()> finished;
  GeoPackageWriter write_geopackage{};
};

/// Reads the request's files, serves the page, and at the end returns the answer shown last.
[[nodiscard]] report::Answer serve(questions::Request request, const Host& host);

}  // namespace standoff::explore
