#pragma once

#include <iosfwd>
#include <span>
#include <string_view>

#include "report/answer.h"

namespace standoff::report {

/// What a writer may call on while it works.
struct WriteOptions {
  /// Only the threads and the hooks are used.
  Options run{};
  io::Notify notify = [](io::Severity, const std::string&) {};
};

/// An output format that needs no GDAL.
struct Format {
  std::string_view extension;
  /// Whether it shows the customers' own columns, which are then kept when they are read.
  bool customer_columns;
  void (*write)(const Answer& answer, std::ostream& out, const WriteOptions& options);
  /// Whether it shows the customers' names, which are worth keeping unless they are very many.
  bool customer_names = false;
  /// Whether it is a map, which customers with no positions cannot have.
  bool needs_positions = false;
};

[[nodiscard]] std::span<const Format> formats();
/// Refuses a format that the answer cannot have.
void write_format(const Format& format, const Answer& answer, std::ostream& out,
                  const WriteOptions& options);

void write_json(const Answer& answer, std::ostream& out, const WriteOptions& options);
void write_csv(const Answer& answer, std::ostream& out, const WriteOptions& options);
void write_svg(const Answer& answer, std::ostream& out, const WriteOptions& options);
void write_html(const Answer& answer, std::ostream& out, const WriteOptions& options);
void write_xlsx(const Answer& answer, std::ostream& out, const WriteOptions& options);
void write_geojson(const Answer& answer, std::ostream& out, const WriteOptions& options);

}  // namespace standoff::report
