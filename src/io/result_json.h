#pragma once

// Results to JSON and back. docs/files.md describes the format.

#include <string>

#include "io/json.h"
#include "io/market.h"
#include "standoff/result.h"

namespace standoff::io {

inline constexpr int kJsonFormat = 1;

/// `x` and `y`, and in a geographic plane `lon` and `lat`.
[[nodiscard]] Json position_json(Point position, const Plane& plane);
/// The position, `weight`, `share`, and `rounded` with `exact` where they apply.
[[nodiscard]] Json site_json(const Site& site, const Plane& plane);
[[nodiscard]] Json leader_json(const Leader& leader, const Plane& plane);
[[nodiscard]] Json proof_json(const Proof& proof);
/// What every result starts with: `format`, the totals, the plane and the input options.
[[nodiscard]] Json market_json(const Totals& totals, const Market& market);
[[nodiscard]] Json result_json(const Result& result, const Market& market);

/// A part of a saved result. Each method throws an InputError that names the file and the key.
class Saved {
 public:
  /// Checks that `document` is a result in a known format. It must outlive this.
  Saved(const Json& document, std::string source);

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] Saved operator[](std::string_view key) const;
  [[nodiscard]] std::vector<Saved> items() const;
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

[[nodiscard]] Site saved_site(const Saved& site);
[[nodiscard]] AngleRange saved_range(const Saved& range);
[[nodiscard]] Proof saved_proof(const Saved& proof);
[[nodiscard]] Totals saved_totals(const Saved& document);
[[nodiscard]] Result saved_result(const Saved& document);
/// Fills in from the result's `input` what `given` leaves open.
[[nodiscard]] InputOptions saved_input(const Saved& document, InputOptions given);

}  // namespace standoff::io
