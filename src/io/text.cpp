#include "io/text.h"

#include <algorithm>

namespace standoff::io {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_continuation(char c) { return (c & 0xC0) == 0x80; }

/// The length of the UTF-8 character that `text` starts with, or 0 if it is invalid.
std::size_t character_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return 1;
  const std::size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (first < 0xC2 || first > 0xF4 || text.size() < length) return 0;
  if (!std::all_of(text.begin() + 1, text.begin() + length, is_continuation)) return 0;
  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (first == 0xE0 && second < 0xA0) || (first == 0xF0 && second < 0x90);
  const bool no_character = (first == 0xED && second > 0x9F) || (first == 0xF4 && second > 0x8F);
  return overlong || no_character ? 0 : length;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  const auto blank = [](char c) { return c == ' ' || c == '\0' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && (blank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(blank(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(blank(text.back()) ? 1 : 2);
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string lowered(text);
  for (char& c : lowered) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return lowered;
}

std::vector<std::string> words(std::string_view text) {
  std::vector<std::string> found;
  int previous = 0;
  for (const char c : lower(text)) {
    const int kind = is_digit(c) ? 1 : (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? 2 : 0;
    if (kind != 0 && kind != previous) found.emplace_back();
    if (kind != 0) found.back() += c;
    previous = kind;
  }
  return found;
}

bool listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::size_t end = std::min(list.find(' '), list.size());
    if (list.substr(0, end) == word) return true;
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  return false;
}

std::string extension(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] == '/' ? "" : lower(path.substr(dot));
}

std::string to_utf8(std::string_view text) {
  constexpr std::u16string_view kFrom0x80 = u"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  std::string out;
  out.reserve(text.size());
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length > 0) {
      out += text.substr(0, length);
    } else {
      const auto byte = static_cast<unsigned char>(text[0]);
      const unsigned code = byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
      if (code >= 0x800) out += static_cast<char>(0xE0 | code >> 12);
      out += static_cast<char>(code >= 0x800 ? 0x80 | (code >> 6 & 0x3F) : 0xC0 | code >> 6);
      out += static_cast<char>(0x80 | (code & 0x3F));
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

std::string quoted(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 60);
  while (shown > 56 && shown < text.size() && is_continuation(text[shown])) --shown;
  std::string safe = to_utf8(text.substr(0, shown));
  std::replace_if(
      safe.begin(), safe.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return '"' + safe + (shown < text.size() ? "...\"" : "\"");
}

std::string quoted_report(std::string_view text) {
  constexpr std::size_t kShown = 300;
  while (text.ends_with('.') || text.ends_with('\n')) text.remove_suffix(1);
  std::string safe = to_utf8(text.substr(0, kShown));
  std::ranges::replace(safe, '"', '\'');
  std::ranges::replace_if(
      safe, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return '"' + safe + '"';
}

std::string quoted_list(const std::vector<std::string>& texts) {
  constexpr std::size_t kShown = 24;
  std::string list;
  for (std::size_t i = 0; i < std::min(texts.size(), kShown); ++i) {
    list += (i > 0 ? ", " : "") + io::quoted(texts[i]);
  }
  return texts.size() > kShown ? fmt::format("{} and {} more", list, texts.size() - kShown) : list;
}

std::string grouped(std::string number) {
  const std::size_t start = number.starts_with('-') ? 1 : 0;
  std::size_t end = std::min(number.find_first_not_of("0123456789", start), number.size());
  for (; end > start + 3; end -= 3) number.insert(end - 3, ",");
  return number;
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(std::to_string(count)), noun, count == 1 ? "" : "s");
}

}  // namespace standoff::io
