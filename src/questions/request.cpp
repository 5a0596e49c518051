#include "questions/request.h"

#include <cmath>

#include "io/distance.h"
#include "io/geo/typed_position.h"
#include "io/number.h"
#include "questions/share.h"

namespace standoff::questions {
namespace {

/// Such as "cells or sweep".
std::string alternatives(std::string_view choices) {
  std::string text;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    text += choices[i] != ' ' ? choices.substr(i, 1) : i == choices.rfind(' ') ? " or " : ", ";
  }
  return text;
}

/// All that reading a file depends on, as a key in the workspace.
std::string reading_key(const std::string& file, const io::ReadOptions& options) {
  std::string key =
      fmt::format("{} {} {} {} {}", static_cast<int>(options.role), options.positions_optional,
                  options.planar, options.skip_invalid, options.keep_columns);
  for (const auto& [name, member] : io::kInputTexts) key += '\0' + options.*member;
  return key + '\0' + options.shared_crs + '\0' + file;
}

}  // namespace

std::span<const std::string> Request::values(std::string_view option) const {
  const auto found = arguments.find(option);
  return found == arguments.end() ? std::span<const std::string>() : found->second;
}

std::string Request::value(std::string_view option) const {
  return values(option).empty() ? "" : values(option).back();
}

void Request::check(const Option& option) const {
  for (const std::string& text : values(option.name)) {
    if (option.type == Type::kWhole) static_cast<void>(whole(option));
    if (option.type == Type::kShare) static_cast<void>(parse_share(text));
    if (option.type == Type::kDistance)
      static_cast<void>(io::parse_distance(text, 1, flag_of(option)));
    if (option.type == Type::kPosition)
      static_cast<void>(io::parse_position(text, flag_of(option)));
    if (option.type == Type::kChoice && !io::listed(text, option.choices)) {
      io::refuse("{} {} is unknown. Use {}.", flag_of(option), io::quoted(text),
                 alternatives(option.choices));
    }
  }
}

std::optional<int> Request::whole(const Option& option) const {
  if (!has(option)) return std::nullopt;
  const double number = io::parse_double(value(option.name)).value_or(NAN);
  if (!(number >= option.least && number <= option.most && number == std::floor(number))) {
    io::refuse("{} {} is not a whole number from {} to {}.", flag_of(option),
               io::quoted(value(option.name)), option.least, option.most);
  }
  return static_cast<int>(number);
}

std::optional<double> Request::distance(const Option& option, const io::Plane& plane) const {
  if (!has(option)) return std::nullopt;
  return io::parse_distance(value(option.name), plane.metres_per_unit(), flag_of(option));
}

std::optional<double> Request::number(const Option& option, std::string_view wanted) const {
  if (!has(option)) return std::nullopt;
  const double number = io::parse_double(io::trim(value(option.name))).value_or(NAN);
  if (number >= 0) return number;
  io::refuse("{} {} cannot be used. Give {}, 0 or more.", flag_of(option),
             io::quoted(value(option.name)), wanted);
}

std::vector<double> Request::shares(const Option& option) const {
  std::vector<double> read;
  for (const std::string& text : values(option.name)) read.push_back(parse_share(text));
  return read;
}

std::vector<Point> Request::positions(const Option& option, const io::Dataset& market) const {
  const std::string system = value(fmt::format("{}-crs", option.name));
  std::vector<Point> read;
  for (const std::string& text : values(option.name)) {
    read.push_back(io::place_typed(text, flag_of(option), system, market, notify));
  }
  return read;
}

Options Request::run_options() const {
  return {.threads = whole(kThreads).value_or(0), .progress = progress, .cancelled = cancelled};
}

Options Request::solver_options(const io::Dataset& market) const {
  Options options = run_options();
  options.min_distance = distance(kMinDistance, market.plane).value_or(0);
  return options;
}

io::ReadOptions Request::read_options() const {
  io::ReadOptions options;
  for (const auto& [name, member] : io::kInputTexts) options.*member = value(name);
  options.planar = has("planar");
  options.any_two_columns = any_two_columns;
  options.skip_invalid = has("skip-invalid");
  // A table of costs knows the customers by an id, and needs no positions.
  options.positions_optional = has("costs");
  options.keep_columns = keep_columns || has("costs");
  options.misread = misread;
  options.run = run_options();
  options.notify = notify;
  return options;
}

io::ReadOptions Request::layer_options(const Option& file, const io::Dataset& market) const {
  io::ReadOptions options;
  options.role = file.type == Type::kPolygons ? io::Role::kPolygons
                 : file.type == Type::kLines  ? io::Role::kLines
                 : file.type == Type::kShapes ? io::Role::kShapes
                                              : io::Role::kSites;
  options.option = file.name;
  for (const auto& [name, member] : io::kInputTexts)
    options.*member = value(fmt::format("{}-{}", file.name, name));
  options.positions_optional = has("costs") && file.type == Type::kPoints;
  options.misread = misread;
  options.keep_columns = true;
  options.shared_crs = market.plane.source_crs();
  options.decimal = market.input.decimal;
  options.planar = market.input.planar;
  options.skip_invalid = market.input.skip_invalid;
  options.run = run_options();
  options.notify = notify;
  return options;
}

std::shared_ptr<const io::Dataset> Request::market() const {
  const io::ReadOptions options = read_options();
  const std::string file = value("customers");
  return workspace->keep("market " + reading_key(file, options), [&] {
    return io::make_dataset(workspace->read_layer(file, options), options);
  });
}

const io::Layer& Request::layer(const Option& file, const io::Dataset& market) const {
  const io::ReadOptions options = layer_options(file, market);
  const std::string name = value(file.name);
  return *workspace->keep("layer in " + market.plane.crs() + reading_key(name, options), [&] {
    io::Layer read = workspace->read_layer(name, options);
    if (read.positioned && market.customers.positioned)
      market.plane.bring(read, market.bounds, options);
    return read;
  });
}

void Request::add_stats(io::Json& document) const {
  if (!has("stats")) return;
  using Seconds = std::chrono::duration<double>;
  io::Json& stats = document["stats"];
  stats["read_seconds"] = Seconds(read_ - start_).count();
  stats["solve_seconds"] = Seconds(solved_ - read_).count();
  for (const auto& [name, count] : counts) stats[name] = count;
}

}  // namespace standoff::questions
