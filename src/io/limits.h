#pragma once

// Input past these sizes is refused. docs/files.md lists them.

#include <cstddef>
#include <cstdint>

namespace standoff::io {

inline constexpr std::int64_t kMaxRows = 1'000'000'000;
inline constexpr std::size_t kMaxRowBytes = std::size_t{64} << 20;
inline constexpr std::size_t kMaxColumns = 20'000;
inline constexpr std::int64_t kMaxRasterCells = 4'000'000'000;
inline constexpr std::size_t kMaxJsonBytes = std::size_t{256} << 20;
inline constexpr std::size_t kMaxJsonDepth = 64;
inline constexpr std::size_t kMaxJsonValues = 10'000'000;

/// Beyond the allowance, a packed file may grow by this factor. Real tables reach about 20.
inline constexpr std::uint64_t kMaxUnpackRatio = 200;
inline constexpr std::uint64_t kUnpackAllowance = std::uint64_t{256} << 20;

[[nodiscard]] constexpr bool unpacks_too_far(std::uint64_t packed, std::uint64_t unpacked) {
  return unpacked > kUnpackAllowance && unpacked / kMaxUnpackRatio > packed;
}

}  // namespace standoff::io
