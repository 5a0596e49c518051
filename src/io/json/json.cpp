#include "io/json/json.h"

#include <algorithm>
#include <cmath>

#include "io/number.h"
#include "io/text.h"

namespace standoff::io {
namespace {

void write_string(std::string& out, std::string_view text) {
  out += '"';
  for (const char c : to_utf8(text)) {
    if (c == '"' || c == '\\') out += '\\';
    if (static_cast<unsigned char>(c) < ' ') {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

}  // namespace

Json::Json(double value) {
  if (std::isfinite(value)) *this = number(shortest(value));
}

Json Json::number(std::string digits) {
  Json json(std::move(digits));
  json.type_ = Type::kNumber;
  return json;
}

Json Json::array(std::vector<Json> items) {
  Json json;
  json.type_ = Type::kArray;
  json.items_ = std::move(items);
  return json;
}

Json Json::object() { return object({}); }

Json Json::object(std::vector<Member> members) {
  Json json;
  json.type_ = Type::kObject;
  for (Member& member : members) json.append(std::move(member.key), std::move(member.value));
  return json;
}

std::optional<double> Json::to_double() const {
  return type_ == Type::kNumber ? parse_double(text_) : std::nullopt;
}

const Json* Json::find(std::string_view key) const {
  const auto at = std::find(keys_.begin(), keys_.end(), key);
  return at == keys_.end() ? nullptr : &items_[at - keys_.begin()];
}

Json& Json::operator[](std::string_view key) {
  const auto at = std::find(keys_.begin(), keys_.end(), key);
  return at == keys_.end() ? append(std::string(key), {}) : items_[at - keys_.begin()];
}

Json& Json::push_back(Json item) {
  type_ = Type::kArray;
  return items_.emplace_back(std::move(item));
}

Json& Json::append(std::string key, Json value) {
  type_ = Type::kObject;
  keys_.push_back(std::move(key));
  return items_.emplace_back(std::move(value));
}

Json Json::extend(Json other) && {
  for (std::size_t i = 0; i < other.keys_.size(); ++i) {
    append(std::move(other.keys_[i]), std::move(other.items_[i]));
  }
  return std::move(*this);
}

std::string Json::compact() const {
  std::string out;
  write(out, -1);
  return out;
}

std::string Json::pretty() const {
  std::string out;
  write(out, 0);
  return out + '\n';
}

/// A negative `indent` keeps everything on one line.
void Json::write(std::string& out, int indent) const {
  if (type_ == Type::kString) return write_string(out, text_);
  if (type_ != Type::kArray && type_ != Type::kObject) {
    out += type_ == Type::kNull ? "null" : text_;
    return;
  }
  const bool object = type_ == Type::kObject;
  const auto nested = [](const Json& item) { return !item.items_.empty(); };
  const bool broken = indent >= 0 && !items_.empty() &&
                      (object || std::any_of(items_.begin(), items_.end(), nested));
  out += object ? '{' : '[';
  for (std::size_t i = 0; i < items_.size(); ++i) {
    if (i > 0) out += broken ? "," : ", ";
    if (broken) out.append("\n").append(indent + 2, ' ');
    if (object) {
      write_string(out, keys_[i]);
      out += ": ";
    }
    items_[i].write(out, broken ? indent + 2 : -1);
  }
  if (broken) out.append("\n").append(indent, ' ');
  out += object ? '}' : ']';
}

std::optional<double> number_at(const Json& object, std::string_view key) {
  const Json* member = object.find(key);
  return member != nullptr ? member->to_double() : std::nullopt;
}

std::optional<Weight> weight_of(const Json& object) {
  const Json* member = object.find("weight");
  return member != nullptr ? Weight::parse(member->text()) : std::nullopt;
}

}  // namespace standoff::io
