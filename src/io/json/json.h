#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "standoff/market.h"

namespace standoff::io {

/// A JSON value whose numbers keep every digit and whose members keep their order.
class Json {
 public:
  enum class Type { kNull, kBool, kNumber, kString, kArray, kObject };
  struct Member;

  Json() = default;
  Json(bool value) : type_(Type::kBool), text_(value ? "true" : "false") {}
  template <std::integral Integer>
  Json(Integer value) : type_(Type::kNumber), text_(std::to_string(value)) {}
  /// The shortest decimal that reads back as `value`; null if that is not finite.
  Json(double value);
  Json(const Weight& value) : type_(Type::kNumber), text_(value.text()) {}
  Json(std::string value) : type_(Type::kString), text_(std::move(value)) {}
  Json(std::string_view value) : Json(std::string(value)) {}
  Json(const char* value) : Json(std::string(value)) {}

  /// `digits` must be a JSON number.
  [[nodiscard]] static Json number(std::string digits);
  [[nodiscard]] static Json array(std::vector<Json> items = {});
  [[nodiscard]] static Json object();
  [[nodiscard]] static Json object(std::vector<Member> members);
  /// Throws an InputError that names `source`.
  [[nodiscard]] static Json parse(std::string_view text, const std::string& source);

  [[nodiscard]] Type type() const { return type_; }
  /// A string's content, a number's digits, "true" or "false". Empty for all else.
  [[nodiscard]] const std::string& text() const { return text_; }
  /// An array's items, or an object's values.
  [[nodiscard]] const std::vector<Json>& items() const { return items_; }
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }
  /// The nearest double, if this is a number.
  [[nodiscard]] std::optional<double> to_double() const;

  /// Null if there is no such member.
  [[nodiscard]] const Json* find(std::string_view key) const;
  /// The member, which is added if it is new.
  Json& operator[](std::string_view key);
  Json& push_back(Json item);
  /// Adds a member without looking for an earlier one of that name.
  Json& append(std::string key, Json value);

  /// Adds all of another object's members in the same way.
  [[nodiscard]] Json extend(Json other) &&;

  /// On one line.
  [[nodiscard]] std::string compact() const;
  /// Indented, with a closing line end.
  [[nodiscard]] std::string pretty() const;

 private:
  void write(std::string& out, int indent) const;

  Type type_ = Type::kNull;
  std::string text_;
  std::vector<std::string> keys_;
  std::vector<Json> items_;
};

struct Json::Member {
  std::string key;
  Json value;
};

/// The member, if it is a number.
[[nodiscard]] std::optional<double> number_at(const Json& object, std::string_view key);
/// The member `weight`, exactly. Two shares can be equal where the weights are not.
[[nodiscard]] std::optional<Weight> weight_of(const Json& object);

}  // namespace standoff::io
