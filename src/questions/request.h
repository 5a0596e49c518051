#pragma once

// What a front end asks: the options' values, read by their types, and the files that they name.

#include <chrono>
#include <optional>
#include <span>
#include <vector>

#include "io/geo/dataset.h"
#include "io/json/json.h"
#include "questions/option.h"
#include "questions/workspace.h"
#include "standoff/result.h"

namespace standoff::questions {

/// The values of each option that was given, by its name. A flag has none.
using Arguments = std::map<std::string, std::vector<std::string>, std::less<>>;

class Request {
 public:
  Arguments arguments;
  std::shared_ptr<Workspace> workspace = std::make_shared<Workspace>();
  /// An output will show the customers' own columns.
  bool keep_columns = false;
  /// The position may be any two columns, if a table has only two of numbers.
  bool any_two_columns = false;
  /// A median or a yolk also has the sides and the features of `solve`, as Python's do.
  bool with_sites = false;
  std::function<void(const Progress&)> progress;
  std::function<bool()> cancelled;
  /// True asks a search that can do so to end with its best so far.
  std::function<bool()> stop;
  /// See `io::ReadOptions::misread`.
  std::function<void(const std::string&)> misread = [](const std::string&) {};
  io::Notify notify = [](io::Severity, const std::string&) {};

  [[nodiscard]] bool has(std::string_view option) const { return arguments.contains(option); }
  [[nodiscard]] bool has(const Option& option) const { return has(option.name); }
  [[nodiscard]] std::span<const std::string> values(std::string_view option) const;
  /// The option's last value, or an empty text.
  [[nodiscard]] std::string value(std::string_view option) const;

  /// Refuses values that are not of the option's type. Until the market is read, a distance may
  /// have any unit.
  void check(const Option& option) const;
  /// These are empty where the option is not given.
  [[nodiscard]] std::optional<int> whole(const Option& option) const;
  /// Any number from 0. A refusal asks for `wanted`.
  [[nodiscard]] std::optional<double> number(const Option& option, std::string_view wanted) const;
  /// In the plane's units.
  [[nodiscard]] std::optional<double> distance(const Option& option, const io::Plane& plane) const;
  [[nodiscard]] std::vector<double> shares(const Option& option) const;
  /// In the market's plane. The option NAME-crs may name the system in which they are typed.
  [[nodiscard]] std::vector<Point> positions(const Option& option, const io::Dataset& market) const;

  /// The threads and the hooks.
  [[nodiscard]] Options run_options() const;
  /// The same with R.
  [[nodiscard]] Options solver_options(const io::Dataset& market) const;
  /// How the customers are to be read.
  [[nodiscard]] io::ReadOptions read_options() const;
  /// How a second file is to be read.
  [[nodiscard]] io::ReadOptions layer_options(const Option& file, const io::Dataset& market) const;

  /// The customers, read only if the workspace does not hold them.
  [[nodiscard]] std::shared_ptr<const io::Dataset> market() const;
  /// The same for a second file, with its own columns, in the market's plane.
  [[nodiscard]] const io::Layer& layer(const Option& file, const io::Dataset& market) const;

  /// Runs a solver, and keeps its time and its counts for --stats. All before it is reading.
  template <class Solve>
  auto timed(const Solve& solve) {
    read_ = Clock::now();
    auto result = solve();
    solved_ = Clock::now();
    if constexpr (requires { result.counts; }) counts = result.counts;
    return result;
  }
  /// Adds `stats` to the document, if they are asked for.
  void add_stats(io::Json& document) const;
  Counts counts;

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
  Clock::time_point read_ = start_;
  Clock::time_point solved_ = start_;
};

}  // namespace standoff::questions
