#include "questions/question.h"

namespace standoff::questions {

const std::vector<Command>& all_commands() {
  static const std::vector<Command> commands = {
      solve_command(),   respond_command(), rank_command(),   region_command(),
      protect_command(), curve_command(),   verify_command(),
  };
  return commands;
}

const std::vector<Option>& common_options() {
  static const std::vector<Option> options = {
      {.name = "customers",
       .value = "FILE",
       .help = "A table, spreadsheet, GIS layer or raster of customers; - for standard input",
       .positional = true},
      {"x", "COLUMN", "The column of x or longitude, or of WKT, by name or number"},
      {"y", "COLUMN", "The column of y or latitude"},
      {"weight", "COLUMN", "The column of weights, a raster's band, or none"},
      {"layer", "NAME", "The layer or sheet to read"},
      {"crs", "CRS", "The customers' coordinate system, such as EPSG:3035"},
      {"planar", "", "Take the coordinates as they are, with no projection"},
      {"decimal", "MARK", "The decimal mark: point or comma"},
      {"encoding", "NAME", "The table's text encoding, such as CP1251"},
      {"skip-invalid", "", "Drop and count invalid rows instead of stopping at the first"},
      {"threads", "N", "How many threads to use. Default: all cores"},
      {"stats", "", "Add timings and the method's counts"},
  };
  return options;
}

report::Answer run(const Command& command, const Request& request) {
  for (const Option& option : command.options) {
    if (option.run != nullptr && request.has(option.name)) return option.run(request);
  }
  return command.run(request);
}

}  // namespace standoff::questions
