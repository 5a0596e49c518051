#include "io/number.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text.h"

namespace standoff::io {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Moves leading digits to `out`, and counts them.
std::size_t take_digits(std::string_view& text, std::string& out) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  out += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

bool take_thousands_mark(std::string_view& text, char decimal) {
  constexpr std::array<std::string_view, 7> kMarks = {" ",      "'",      "\xA0",  "\u00A0",
                                                      "\u2009", "\u202F", "\u2019"};
  if (text.empty() || text[0] == decimal) return false;
  if (take(text, decimal == '.' ? "," : ".")) return true;
  return std::any_of(kMarks.begin(), kMarks.end(), [&](auto mark) { return take(text, mark); });
}

/// The plain form of a number that has this decimal mark. Empty if it is none.
std::string read_with(std::string_view text, char decimal) {
  std::string out;
  if (take(text, "-") || take(text, "\u2212")) {
    out = "-";
  } else {
    take(text, "+");
  }
  const bool leading_zero = text.starts_with('0');
  std::size_t digits = take_digits(text, out);
  if (digits >= 1 && digits <= 3 && !leading_zero) {
    std::size_t group = 3;
    while (take_thousands_mark(text, decimal)) {
      group = take_digits(text, out);
      if (group != 3 && (group != 2 || decimal != '.')) return "";  // India writes 12,34,567.
    }
    if (group != 3) return "";
  }
  if (take(text, {&decimal, 1})) {
    out += '.';
    const std::size_t places = take_digits(text, out);
    if (places == 0 && decimal == ',') return "";
    if (places == 0) out.pop_back();
    digits += places;
  }
  if (digits == 0) return "";
  if (take(text, "e") || take(text, "E")) {
    out += take(text, "-") ? "e-" : "e";
    if (out.back() == 'e') take(text, "+");
    if (take_digits(text, out) == 0) return "";
  }
  return text.empty() ? out : "";
}

/// A number that has no thousands, so that either mark is the decimal one.
std::string read_small(std::string_view text) {
  return read_with(text, text.find(',') == std::string_view::npos ? '.' : ',');
}

/// Reads 87.6°, 87° 36.5' and 87°36'30", with the signs that keyboards and word processors give.
std::string read_sexagesimal(std::string_view text) {
  constexpr std::array<std::array<std::string_view, 4>, 3> kSigns = {
      {{"°", "º", "\xB0", "\xBA"}, {"'", "′", "’", "\x92"}, {"\"", "″", "”", "''"}}};
  const std::string sign = take(text, "-") || take(text, "\u2212") ? "-" : "";
  double degrees = 0;
  double unit = 1;
  bool whole = true;
  for (const auto& signs : kSigns) {
    const std::size_t length = std::min(text.find_first_not_of("0123456789.,"), text.size());
    const std::string part = read_small(text.substr(0, length));
    const std::optional<double> value = parse_double(part);
    text = trim(text.substr(length));
    const bool marked =
        std::any_of(signs.begin(), signs.end(), [&](auto s) { return take(text, s); });
    if (!value || !marked || !whole || (unit > 1 && *value >= 60)) return "";
    text = trim(text);
    degrees += *value / unit;
    if (text.empty()) return sign + (unit == 1 ? part : shortest(degrees));
    whole = *value == std::floor(*value);
    unit *= 60;
  }
  return "";
}

/// Also reads a hemisphere before or after the angle, as in "87.6° W".
std::string read_angle(std::string_view text) {
  char hemisphere = 0;
  for (const char letter : {'N', 'S', 'E', 'W'}) {
    if (hemisphere != 0 || !(text.ends_with(letter) || text.starts_with(letter))) continue;
    hemisphere = letter;
    text = trim(text.substr(text.starts_with(letter) ? 1 : 0, text.size() - 1));
  }
  std::string plain = read_small(text);
  if (plain.empty()) plain = read_sexagesimal(text);
  if (plain.empty() || (hemisphere != 0 && plain[0] == '-')) return "";
  return hemisphere == 'S' || hemisphere == 'W' ? '-' + plain : plain;
}

}  // namespace

std::optional<double> parse_double(std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (text[0] == '+' && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto read = fast_float::from_chars(text.data(), end, value);
  if (read.ec != std::errc() || read.ptr != end) return std::nullopt;
  return value;
}

std::string shortest(double value) { return fmt::format("{}", value == 0 ? 0.0 : value); }

double round_to(double value, int decimals) {
  if (!std::isfinite(value)) return value;
  return parse_double(fmt::format("{:.{}f}", value, decimals)).value_or(value);
}

PlainNumber plain_number(std::string_view text, Marks marks) {
  text = trim(text);
  if (marks == Marks::kDegrees) return {read_angle(text)};
  if (marks == Marks::kComma) return {read_with(text, ',')};
  const std::string point = read_with(text, '.');
  if (marks == Marks::kPoint) return {point};
  const std::string comma = read_with(text, ',');
  if (point.empty() || comma.empty() || point == comma) return {point.empty() ? comma : point};
  if (marks == Marks::kPlain && text.find(',') == std::string_view::npos) return {point};
  return {"", true};
}

bool is_number(std::string_view text) {
  const PlainNumber number = plain_number(text, Marks::kUnknown);
  return number.ambiguous || !number.text.empty();
}

std::optional<Marks> marks_shown(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return std::nullopt;
  const bool point = !read_with(trim(text), '.').empty();
  const bool comma = !read_with(trim(text), ',').empty();
  if (point == comma) return std::nullopt;
  return point ? Marks::kPoint : Marks::kComma;
}

}  // namespace standoff::io
