#pragma once

#include <string>
#include <vector>

#include "report/formats.h"

namespace standoff::cli {

/// The extensions that -o knows, separated by spaces.
[[nodiscard]] std::string output_extensions();

/// Refuses, before any work, an unknown format, a place that cannot be written, or an input.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

[[nodiscard]] bool shows_customer_columns(const std::vector<std::string>& outputs,
                                          const std::string& customers);

/// Writes every file beside its place, and only then moves them all there.
void write_outputs(const report::Answer& answer, const std::vector<std::string>& outputs,
                   const report::WriteOptions& options);

}  // namespace standoff::cli
