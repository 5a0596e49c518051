#pragma once

#include <string>
#include <vector>

#include "questions/question.h"

namespace standoff::cli {

struct Invocation {
  /// Empty if only `text` is to be printed: the help or the version.
  std::string command;
  std::string text;
  /// With only its arguments set.
  questions::Request request;
  /// The files that will be read.
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;
  bool json = false;
  bool quiet = false;
};

/// Throws an InputError for bad usage.
[[nodiscard]] Invocation parse_arguments(int argc, const char* const* argv);

}  // namespace standoff::cli
