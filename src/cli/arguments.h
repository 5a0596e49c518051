#pragma once

#include <string>
#include <vector>

#include "questions/question.h"

namespace standoff::cli {

struct Invocation {
  /// Null if only `text` is to be printed: the help or the version.
  const questions::Command* command = nullptr;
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
