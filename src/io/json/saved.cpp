#include "io/json/saved.h"

#include <cmath>

#include "io/text.h"

namespace standoff::io {

bool Saved::has(std::string_view key) const {
  const Json* member = value_->find(key);
  return member != nullptr && member->type() != Json::Type::kNull;
}

Saved Saved::operator[](std::string_view key) const {
  const std::string path = path_ + (path_.empty() ? "" : ".") + std::string(key);
  if (!has(key)) {
    refuse("{}: {} is missing. Give a result as saved by -o FILE.json or --json.", source_,
           io::quoted(path));
  }
  return {value_->find(key), source_, path};
}

std::vector<Saved> Saved::items() const {
  if (value_->type() != Json::Type::kArray) refuse_value("a list");
  std::vector<Saved> items;
  for (const Json& item : value_->items()) items.push_back({&item, source_, path_ + "[]"});
  return items;
}

std::array<Saved, 2> Saved::pair() const {
  const std::vector<Saved> both = items();
  if (both.size() != 2) refuse_value("a pair");
  return {both[0], both[1]};
}

double Saved::number() const {
  const std::optional<double> number = value_->to_double();
  if (!number || !std::isfinite(*number)) refuse_value("a finite number");
  return *number;
}

std::size_t Saved::count() const {
  const double count = number();
  if (count < 0 || count > kMaxCustomers || count != std::floor(count)) refuse_value("a count");
  return static_cast<std::size_t>(count);
}

Weight Saved::weight() const {
  const std::optional<Weight> weight = Weight::parse(text());
  if (!weight) refuse_value("a weight of at most 18 digits");
  return *weight;
}

bool Saved::flag() const {
  if (value_->type() != Json::Type::kBool) refuse_value("true or false");
  return value_->text() == "true";
}

const std::string& Saved::text() const {
  if (value_->type() != Json::Type::kString && value_->type() != Json::Type::kNumber) {
    refuse_value("a text or a number");
  }
  return value_->text();
}

void Saved::refuse_value(std::string_view wanted) const {
  refuse("{}: {} must be {}, and is {}.", source_, io::quoted(path_), wanted,
         io::quoted(value_->compact()));
}

}  // namespace standoff::io
