#pragma once

// Output files, which are written whole or not at all.

#include <string>
#include <vector>

#include "report/formats.h"

namespace standoff::report {

/// The one format that needs GDAL, so that each front end writes it its own way.
inline constexpr std::string_view kGeoPackage = ".gpkg";

/// The extensions that -o knows, separated by spaces.
[[nodiscard]] std::string output_extensions();

/// Refuses, before any work, an unknown format, a place that cannot be written, or an input.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

/// Whether to keep the customers' own columns for these outputs, or for a summary's headline.
[[nodiscard]] bool shows_customer_columns(const std::vector<std::string>& outputs,
                                          const std::string& customers, bool has_headline = false);

/// Writes the output `name`, of any format but that one, to `path`.
void write_text(const Answer& answer, const std::string& name, const std::string& path,
                const WriteOptions& options);

using FileWriter = std::function<void(const std::string& name, const std::string& path)>;
/// Has `writer` write every output beside its place, and only then moves them all there.
void write_whole(const std::vector<std::string>& outputs, const FileWriter& writer,
                 const Options& run = {});

}  // namespace standoff::report
