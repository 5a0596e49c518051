#pragma once

#include <memory>
#include <string>

#include "io/layer.h"
#include "io/table/text_stream.h"

namespace standoff::io {

/// Reads a delimited text table, in blocks and in parallel. `source` names it in messages.
[[nodiscard]] Layer read_table(std::unique_ptr<Stream> bytes, const std::string& source,
                               const ReadOptions& options);

/// The same from a local file, or from standard input for "-".
[[nodiscard]] Layer read_table_file(const std::string& path, const ReadOptions& options);

}  // namespace standoff::io
