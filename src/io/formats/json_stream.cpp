#include "io/formats/json_stream.h"

#include <charconv>

#include "io/formats/bytes.h"
#include "io/limits.h"
#include "io/number.h"
#include "io/text.h"

namespace standoff::io {
namespace {

bool is_in_word(char c) {
  return (c >= '0' && c <= '9') || c == '.' || c == '-' || c == '+' ||
         ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

}  // namespace

void JsonStream::fail() const {
  refuse(
      "{}, line {}: not a readable GeoJSON file, nor other JSON{}. Check that it is complete, and "
      "its extension.",
      source_, line_, at_ < piece_.size() ? ", near " + io::quoted(piece_.substr(at_, 20)) : "");
}

bool JsonStream::has_more() {
  if (at_ == piece_.size() && more_) {
    piece_.clear();
    at_ = 0;
    more_ = stream_.append_to(piece_, 1 << 18);
  }
  return at_ < piece_.size();
}

char JsonStream::next() {
  if (!has_more()) fail();
  line_ += static_cast<int>(piece_[at_] == '\n');
  return piece_[at_++];
}

char JsonStream::peek() {
  while (has_more()) {
    // Among the control characters is the one that separates the texts of a sequence.
    const char c = piece_[at_];
    if (static_cast<unsigned char>(c) > ' ' && c != '/') return c;
    if (next() != '/') continue;
    const char kind = next();
    if (kind != '/' && kind != '*') fail();
    for (char last = 0, now = 0;
         kind == '/' ? now != '\n' && has_more() : last != '*' || now != '/';) {
      last = std::exchange(now, next());
    }
  }
  return 0;
}

std::string JsonStream::string() {
  constexpr std::string_view kEscapes = "bfnrt";
  constexpr std::string_view kEscaped = "\b\f\n\r\t";
  if (peek() != '"') fail();
  next();
  std::string text;
  std::u16string units;
  while (true) {
    char c = next();
    const bool escaped = c == '\\';
    if (escaped) c = next();
    if (escaped && c == 'u') {
      const char digits[] = {next(), next(), next(), next()};
      std::uint16_t unit = 0;
      if (std::from_chars(digits, digits + 4, unit, 16).ptr != digits + 4) fail();
      units += static_cast<char16_t>(unit);
    } else {
      if (!units.empty()) text += from_utf16(std::exchange(units, {}));
      if (c == '"' && !escaped) return to_utf8(text);
      const std::size_t known = escaped ? kEscapes.find(c) : std::string_view::npos;
      text += known == std::string_view::npos ? c : kEscaped[known];
    }
    if (text.size() + units.size() > kMaxRowBytes) {
      refuse(
          "{}, line {}: a text is longer than {} MiB, which is the limit. Look for an unclosed "
          "quote.",
          source_, line_, kMaxRowBytes >> 20);
    }
  }
}

void JsonStream::each(const std::function<void(const std::string&)>& item) {
  const char close = peek() == '[' ? ']' : '}';
  next();
  if (++depth_ > kMaxJsonDepth) {
    refuse("{}, line {}: JSON nested more than {} deep, which is the limit. Export it again.",
           source_, line_, kMaxJsonDepth);
  }
  std::string key;
  while (peek() != close) {
    if (close == '}') {
      key = string();
      if (peek() != ':') fail();
      next();
    }
    item(key);
    if (peek() == close) break;
    if (peek() != ',') fail();
    next();
  }
  next();
  --depth_;
}

Json JsonStream::value() {
  values_ = 0;
  return nested_value();
}

Json JsonStream::nested_value() {
  constexpr std::size_t kLongestNumber = 2000;
  if (++values_ > kMaxJsonValues) {
    refuse("{}, line {}: a record has more than {}, which is the limit. Simplify or split it.",
           source_, line_, counted(kMaxJsonValues, "value"));
  }
  const char first = peek();
  if (first == '"') return string();
  if (first == '[' || first == '{') {
    Json whole = first == '[' ? Json::array() : Json::object();
    each([&](const std::string& key) {
      if (whole.type() == Json::Type::kArray) {
        whole.push_back(nested_value());
      } else {
        whole.append(key, nested_value());
      }
    });
    return whole;
  }
  std::string word;
  while (has_more() && is_in_word(piece_[at_]) && word.size() < kLongestNumber)
    word += piece_[at_++];
  if (parse_double(word)) return Json::number(std::move(word));
  word = lower(word);
  if (word == "true" || word == "false") return word == "true";
  if (word != "null") fail();
  return {};
}

}  // namespace standoff::io
