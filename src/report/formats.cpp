#include "report/formats.h"

#include <array>
#include <ostream>

namespace standoff::report {

std::span<const Format> formats() {
  static constexpr std::array kFormats = {
      Format{".json", false, write_json},
      Format{".csv", true, write_csv},
      Format{".geojson", false, write_geojson, false, true},
      Format{".svg", false, write_svg, true, true},
      Format{".html", false, write_html, true, true},
      Format{".xlsx", true, write_xlsx},
  };
  return kFormats;
}

void write_format(const Format& format, const Answer& answer, std::ostream& out,
                  const WriteOptions& options) {
  if (format.needs_positions && answer.market && !answer.market->customers.positioned) {
    io::refuse(
        "{}: the customers have no positions, so there is no {} map to write. Give them positions, "
        "or write a table.",
        answer.market->customers.source, format.extension);
  }
  format.write(answer, out, options);
}

void write_json(const Answer& answer, std::ostream& out, const WriteOptions& /*options*/) {
  out << answer.document.pretty();
}

}  // namespace standoff::report
