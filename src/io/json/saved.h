#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "io/json/json.h"

namespace standoff::io {

inline constexpr int kJsonFormat = 1;

/// A part of a saved result. Each method throws an InputError that names the file and the key.
class Saved {
 public:
  /// Checks that `document` is a result in a known format. It must outlive this.
  Saved(const Json& document, std::string source);

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] Saved operator[](std::string_view key) const;
  [[nodiscard]] std::vector<Saved> items() const;
  /// The items of a list of two.
  [[nodiscard]] std::array<Saved, 2> pair() const;
  [[nodiscard]] double number() const;
  /// A whole number from 0.
  [[nodiscard]] std::size_t count() const;
  [[nodiscard]] Weight weight() const;
  [[nodiscard]] bool flag() const;
  /// A string, or a number's digits.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] const Json& json() const { return *value_; }
  [[noreturn]] void refuse_value(std::string_view wanted) const;

 private:
  Saved(const Json* value, std::string source, std::string path)
      : value_(value), source_(std::move(source)), path_(std::move(path)) {}

  const Json* value_;
  std::string source_;
  std::string path_;
};

}  // namespace standoff::io
