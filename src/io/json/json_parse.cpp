#include <nlohmann/json.hpp>

#include "io/json/json.h"
#include "io/limits.h"
#include "io/text.h"

namespace standoff::io {
namespace {

/// Builds a Json from nlohmann's events, which carry each number's own digits.
class Builder {
 public:
  explicit Builder(const std::string& source) : source_(source) {}

  bool null() { return add({}); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(value); }
  bool number_unsigned(std::uint64_t value) { return add(value); }
  bool number_float(double /*value*/, std::string digits) {
    std::replace(digits.begin(), digits.end(), ',', '.');  // The lexer writes the locale's mark.
    return add(Json::number(std::move(digits)));
  }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
  bool key(std::string& name) {
    key_ = std::move(name);
    return true;
  }
  bool start_object(std::size_t /*size*/) { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) { return open(Json::array()); }
  bool end_object() {
    std::vector<std::string> keys = open_.back()->keys();
    std::sort(keys.begin(), keys.end());
    const auto twice = std::adjacent_find(keys.begin(), keys.end());
    if (twice != keys.end()) {
      refuse("{}: the key {} appears twice. Remove one.", source_, io::quoted(*twice));
    }
    return end_array();
  }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  bool parse_error(std::size_t position, const std::string& token,
                   const nlohmann::json::exception& /*error*/) {
    refuse("{}, byte {}: not valid JSON, near {}. Save a result with -o FILE.json or --json.",
           source_, position, io::quoted(token));
  }

  Json take() { return std::move(root_); }

 private:
  Json& place(Json value) {
    if (++values_ > kMaxJsonValues) {
      refuse("{}: more than {}, which is the limit. Check that it is a saved result.", source_,
             counted(kMaxJsonValues, "value"));
    }
    if (open_.empty()) return root_ = std::move(value);
    Json& parent = *open_.back();
    return parent.type() == Json::Type::kArray ? parent.push_back(std::move(value))
                                               : parent.append(key_, std::move(value));
  }
  bool add(Json value) {
    place(std::move(value));
    return true;
  }
  bool open(Json value) {
    if (open_.size() == kMaxJsonDepth) {
      refuse(
          "{}: JSON nested more than {} deep, which is the limit. Check that it is a saved result.",
          source_, kMaxJsonDepth);
    }
    open_.push_back(&place(std::move(value)));
    return true;
  }

  const std::string& source_;
  Json root_;
  std::vector<Json*> open_;
  std::string key_;
  std::size_t values_ = 0;
};

}  // namespace

Json Json::parse(std::string_view text, const std::string& source) {
  Builder builder(source);
  nlohmann::json::sax_parse(text, &builder);
  return builder.take();
}

}  // namespace standoff::io
