#pragma once

// The inner loop of the table reader. Digits are found and added eight at a time, since branching
// on each one is most of a general parser's time. fast_float does the rounding, and all rare forms.

#include <fast_float/fast_float.h>

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace standoff::io {

/// How many bytes past the end of a number `scan_decimal` may look at.
inline constexpr std::size_t kScanPadding = 8;

inline constexpr auto kPowersOfTen = [] {
  std::array<std::int64_t, 16> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// Appends the run of digits at `p` to `value`, which may wrap round, and returns the run's end.
[[gnu::always_inline]] inline const char* scan_digits(const char* p, std::uint64_t& value) {
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  do {
    std::uint64_t word = 0;
    std::memcpy(&word, p, sizeof word);
    if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
    word ^= '0' * kEachByte;
    const std::uint64_t above_nine = ((word + 0x76 * kEachByte) | word) & (0x80 * kEachByte);
    const int count = std::countr_zero(above_nine) / 8;
    word = word << (32 - 4 * count) << (32 - 4 * count);  // One shift by 64 would be undefined.
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    value = value * kPowersOfTen[count] + ((word * 10000 + (word >> 32)) & 0xFFFFFFFF);
    p += count;
  } while (*p >= '0' && *p <= '9');
  return p;
}

[[gnu::noinline]] inline const char* scan_any_number(const char* p, const char* end, char mark,
                                                     double& value) {
  const fast_float::parse_options format(fast_float::chars_format::general, mark);
  const auto read = fast_float::from_chars_advanced(p, end, value, format);
  return read.ec == std::errc() ? read.ptr : nullptr;
}

/// Reads the nearest double to the number at `start`, and returns its end, or null to decline it.
[[gnu::always_inline]] inline const char* scan_decimal(const char* start, const char* end,
                                                       char mark, double& value) {
  const bool negative = *start == '-';
  const char* first = start + static_cast<int>(negative);
  std::uint64_t units = 0;
  const char* p = scan_digits(first, units);
  const std::ptrdiff_t whole = p - first;
  std::ptrdiff_t places = 0;
  if (*p == mark) {
    const char* fraction = p + 1;
    p = scan_digits(fraction, units);
    places = p - fraction;
    if (places == 0) return nullptr;  // "5." is a number and "5," is none, which others decide.
  }
  if (whole == 0 || whole + places > 19 || (*p | 0x20) == 'e') {
    return scan_any_number(start, end, mark, value);
  }
  std::uint64_t bits = 0;
  if (whole + places <= 15) {  // Both are exact doubles, so the quotient is correctly rounded.
    bits = std::bit_cast<std::uint64_t>(static_cast<double>(static_cast<std::int64_t>(units)) /
                                        static_cast<double>(kPowersOfTen[places]));
  } else {
    const auto near = fast_float::compute_float<fast_float::binary_format<double>>(-places, units);
    if (near.power2 < 0) return scan_any_number(start, end, mark, value);
    bits = near.mantissa | static_cast<std::uint64_t>(near.power2) << 52;
  }
  value = std::bit_cast<double>(bits | static_cast<std::uint64_t>(negative) << 63);
  return p;
}

}  // namespace standoff::io
