#include "report/formats.h"

#include <array>
#include <ostream>

namespace standoff::report {

std::span<const Format> formats() {
  static constexpr std::array kFormats = {
      Format{".json", false, write_json},
      Format{".csv", true, write_csv},
      Format{".geojson", false, write_geojson},
      Format{".svg", true, write_svg},
      Format{".html", true, write_html},
  };
  return kFormats;
}

void write_json(const Answer& answer, std::ostream& out, const WriteOptions& /*options*/) {
  out << answer.document.pretty();
}

}  // namespace standoff::report
