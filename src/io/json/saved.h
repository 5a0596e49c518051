#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "io/json/json.h"

namespace standoff::io {

/// A part of a saved result. Each method throws an InputError that names the file and the key.
class Saved {
 public:
  /// `document` must outlive this.
  Saved(const Json& document, std::string source) : Saved(&document, std::move(source), "") {}

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] Saved operator[](std::string_view key) const;
  [[nodiscard]] std::vector<Saved> items() const;
  /// The items of a list of two.
  [[nodiscard]] std::array<Saved, 2> pair() const;
  [[nodiscard]] double number() const;
  /// A whole number from 0.
  [[nodiscard]] std::size_t count() const;
  [[nodiscard]] Weight weight() const;
  /// The members `x` and `y`.
  [[nodiscard]] Point point() const { return {(*this)["x"].number(), (*this)["y"].number()}; }
  [[nodiscard]] bool flag() const;
  /// A string, or a number's digits.
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] const Json& json() const { return *value_; }
  [[nodiscard]] const std::string& source() const { return source_; }
  [[noreturn]] void refuse_value(std::string_view wanted) const;

 private:
  Saved(const Json* value, std::string source, std::string path)
      : value_(value), source_(std::move(source)), path_(std::move(path)) {}

  const Json* value_;
  std::string source_;
  std::string path_;
};

}  // namespace standoff::io
