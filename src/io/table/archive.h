#pragma once

// The rules for zip archives, whichever front end unpacks them.

#include <cstdint>
#include <string>
#include <vector>

#include "io/layer.h"

namespace standoff::io {

/// Throws if the archive at `path` unpacks too far.
void require_unpackable(const std::string& path, std::uint64_t packed, std::uint64_t unpacked);

/// The file that --layer names, which clears that option, or else the likeliest data file.
[[nodiscard]] std::string choose_member(std::vector<std::string> members, const std::string& path,
                                        ReadOptions& options);

}  // namespace standoff::io
