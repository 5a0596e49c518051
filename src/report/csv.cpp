#include <algorithm>
#include <ostream>

#include "io/number.h"
#include "report/records.h"
#include "report/scatter/scatter.h"

namespace standoff::report {
namespace {

/// A spreadsheet would run a text that starts like a formula; an apostrophe keeps it text.
void add_cell(std::string& line, std::string_view text) {
  const bool formula = text.find_first_of("=+-@\t\r") == 0 && !io::is_number(text);
  const bool quotes = text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
  if (quotes) line += '"';
  if (formula) line += '\'';
  for (const char c : text) line.append(c == '"' ? 2 : c == '\0' ? 0 : 1, c);
  line += quotes ? "\"," : ",";
}

class CsvWriter {
 public:
  CsvWriter(const Answer& answer, std::ostream& out) : out_(out), words_(row_words(answer)) {
    const io::Columns* own = nullptr;
    for (const Answer& part : parts(answer)) {
      if (!part.group.empty()) add_name("group");
      if (!part.market) continue;
      own = &part.market->customers.columns;
      for (const char* name : {"x", "y"}) add_name(name);
      if (part.market->plane.geographic()) {
        for (const char* name : {"lon", "lat"}) add_name(name);
      }
      add_name("weight");
      add_name(words_.column);
      if (names_outlets(part)) add_name("outlet");
      for (const Feature& feature : part.features) {
        const io::Json properties = labelled_properties(feature, part);
        for (const std::string& key : properties.keys()) add_name(key);
      }
    }
    add_name("wkt");
    first_own_ = names_.size();
    if (own != nullptr) {
      for (const std::string& name : own_column_names(*own, names_)) names_.push_back(name);
    }
    cells_ = names_;
    end_row();
  }

  void write(const Answer& part, const Options& run) {
    if (!part.market) return;
    const io::Plane& plane = part.market->plane;
    for (const Feature& feature : part.features) {
      const io::Json properties = labelled_properties(feature, part);
      for (std::size_t i = 0; i < properties.keys().size(); ++i) {
        cell(properties.keys()[i]) = properties.items()[i].text();
      }
      cell("wkt") = io::to_wkt(on_globe(feature.shape, plane));
      end_row();
    }
    const io::Layer& customers = part.market->customers;
    for_each_customer(part, run, [&](const CustomerRow& row) {
      cell("role") = words_.role;
      if (!part.group.empty()) cell("group") = part.group;
      const std::string* x = &(cell("x") = io::shortest(row.position.x));
      const std::string* y = &(cell("y") = io::shortest(row.position.y));
      if (plane.geographic()) {
        x = &(cell("lon") = io::shortest(row.lon_lat.x));
        y = &(cell("lat") = io::shortest(row.lon_lat.y));
      }
      cell("weight") = customers.weight_text(row.index);
      cell(words_.column) = row.won_by;
      if (!row.outlet.empty()) cell("outlet") = row.outlet;
      cell("wkt") = fmt::format("POINT ({} {})", *x, *y);
      if (!customers.positioned) cell("x") = cell("y") = cell("wkt") = "";
      for (std::size_t i = 0; i < customers.columns.names.size(); ++i) {
        cells_[first_own_ + i] = customers.columns.cell(row.index, i);
      }
      end_row();
    });
  }

 private:
  void add_name(const std::string& name) {
    if (std::find(names_.begin(), names_.end(), name) == names_.end()) names_.push_back(name);
  }

  std::string& cell(std::string_view name) {
    return cells_[std::find(names_.begin(), names_.end(), name) - names_.begin()];
  }

  void end_row() {
    line_.clear();
    for (std::string& text : cells_) {
      add_cell(line_, text);
      text.clear();
    }
    line_.back() = '\n';
    out_ << line_;
  }

  std::ostream& out_;
  const RowWords words_;
  std::vector<std::string> names_ = {"role"};
  std::size_t first_own_ = 0;
  std::vector<std::string> cells_;
  std::string line_;
};

}  // namespace

void write_csv(const Answer& answer, std::ostream& out, const WriteOptions& options) {
  CsvWriter writer(answer, out);
  for (const Answer& part : parts(answer)) writer.write(part, options.run);
}

}  // namespace standoff::report
