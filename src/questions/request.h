#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/geo/dataset.h"
#include "io/json/json.h"
#include "standoff/result.h"

namespace standoff::questions {

/// What a front end asks of a command, and how the command reaches its data.
struct Request {
  /// The values of each option that was given, by its long name, such as "min-distance" or
  /// "customers". A flag has none.
  std::map<std::string, std::vector<std::string>, std::less<>> arguments;
  /// Each is called with the value of an option that names a file. A front end may just as well
  /// answer from memory.
  std::function<io::Layer(const std::string&, const io::ReadOptions&)> read_layer;
  std::function<std::string(const std::string&)> read_text;
  /// An output will show the customers' own columns.
  bool keep_columns = false;
  std::function<void(const Progress&)> progress;
  std::function<bool()> cancelled;
  io::Notify notify = [](io::Severity, const std::string&) {};

  [[nodiscard]] bool has(std::string_view option) const { return arguments.contains(option); }
  /// The option's last value, or an empty text.
  [[nodiscard]] std::string value(std::string_view option) const;
};

/// The option's value. `hint` goes at the end of the message that refuses any other.
[[nodiscard]] int whole_number(const Request& request, std::string_view option, int least, int most,
                               std::string_view hint = "");

/// The threads and the hooks.
[[nodiscard]] Options run_options(const Request& request);
/// The same with R, in the market's units.
[[nodiscard]] Options solver_options(const Request& request, const io::Dataset& market);
/// How the customers are to be read.
[[nodiscard]] io::ReadOptions read_options(const Request& request);

[[nodiscard]] std::shared_ptr<const io::Dataset> load_market(const Request& request);
/// How a second file is to be read.
[[nodiscard]] io::ReadOptions layer_options(const Request& request, io::Role role,
                                            const io::Dataset& market);
/// The file that `option` names, with its own columns, in the market's plane.
[[nodiscard]] io::Layer load_layer(const Request& request, std::string_view option, io::Role role,
                                   const io::Dataset& market);

/// Times a command for --stats. Make it before reading.
class Stopwatch {
 public:
  void reading_done() { solved_ = read_ = Clock::now(); }
  void solving_done() { solved_ = Clock::now(); }
  /// Adds `stats` to the document, if the request asks for them.
  void add_stats(const Request& request, const Counts& counts, io::Json& document) const;

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
  Clock::time_point read_ = start_;
  Clock::time_point solved_ = start_;
};

}  // namespace standoff::questions
