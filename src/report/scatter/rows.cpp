#include "report/scatter/scatter.h"

namespace standoff::report {

bool is_scatter(const Answer& answer) { return io::listed(answer.kind, "median depth yolk core"); }

std::vector<std::uint8_t> outlier_flags(const Answer& answer) {
  const io::Json* bagplot = answer.document.find("bagplot");
  if (bagplot == nullptr) return {};
  std::vector<std::uint8_t> flags(answer.market->customers.size());
  for (const io::Json& row : bagplot->find("outliers")->items()) {
    flags.at(static_cast<std::size_t>(row.to_double().value_or(0))) = 1;
  }
  return flags;
}

const io::Json* row_depths(const Answer& answer) {
  return answer.document.find("queries") == nullptr ? answer.document.find("depths") : nullptr;
}

RowWords row_words(const Answer& answer) {
  if (!is_scatter(answer) || answer.customer_outlets) return {};
  if (const io::Json* depths = row_depths(answer)) {
    return {"point", "depth", [depths](std::size_t row) { return depths->items().at(row).text(); }};
  }
  if (std::vector<std::uint8_t> flags = outlier_flags(answer); !flags.empty()) {
    return {"point", "outlier",
            [flags = std::move(flags)](std::size_t row) { return std::to_string(flags[row]); }};
  }
  return {io::listed(answer.kind, "yolk core") ? "voter" : "point", "row",
          [](std::size_t row) { return std::to_string(row + 1); }};
}

}  // namespace standoff::report
