#include "report/formats.h"

#include <array>
#include <ostream>

namespace standoff::report {

std::span<const Format> formats() {
  static constexpr std::array kFormats = {
      Format{".json", false, write_json},       Format{".csv", true, write_csv},
      Format{".geojson", false, write_geojson}, Format{".svg", false, write_svg, true},
      Format{".html", false, write_html, true},
  };
  return kFormats;
}

void write_json(const Answer& answer, std::ostream& out, const WriteOptions& /*options*/) {
  out << answer.document.pretty();
}

}  // namespace standoff::report
