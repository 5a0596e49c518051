// An answer as an Excel workbook: a short sheet of its sites, its summary, and then its layers.

#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "io/number.h"
#include "report/layers.h"
#include "report/map/style.h"
#include "report/names.h"

namespace standoff::report {
namespace {

/// Excel's limit, with the row of headings.
constexpr lxw_row_t kMostRows = 1'048'576;

/// A column of the sheet of sites, and the property that it shows.
struct SiteColumn {
  const char* heading;
  const char* key;
};
constexpr std::array kSiteColumns = {SiteColumn{"Weight", "weight"},
                                     SiteColumn{"Share", "share"},
                                     SiteColumn{"From your outlets", "from_own"},
                                     SiteColumn{"From rivals", "from_rivals"},
                                     SiteColumn{"Unserved today", "from_unserved"},
                                     SiteColumn{"Takes from you", "takes"},
                                     SiteColumn{"Longitude", "lon"},
                                     SiteColumn{"Latitude", "lat"},
                                     SiteColumn{"x", "x"},
                                     SiteColumn{"y", "y"}};

/// The library writes only to a named file.
class ScratchFile {
 public:
  ScratchFile() {
    const int file = mkstemp(path.data());
    if (file < 0)
      io::refuse("cannot make a scratch file like {}: {}. Set TMPDIR to another folder.", path,
                 std::strerror(errno));
    close(file);
  }
  ScratchFile(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path.c_str()); }

  std::string path = std::filesystem::temp_directory_path() / "standoff-XXXXXX";
};

class Workbook {
 public:
  explicit Workbook(const std::string& path) {
    lxw_workbook_options options = {};
    options.constant_memory = LXW_TRUE;
    book_.reset(workbook_new_opt(path.c_str(), &options));
    if (!book_) throw std::bad_alloc();
    format_set_bold(bold_ = workbook_add_format(book_.get()));
    format_set_num_format(percent_ = workbook_add_format(book_.get()), "0.00%");
    format_set_num_format(thousands_ = workbook_add_format(book_.get()), "#,##0");
  }

  /// Starts a sheet. Where it fills up, the rows go on in another.
  void begin(std::string name, std::vector<Field> fields, double first_width = 0) {
    name_ = std::move(name);
    fields_ = std::move(fields);
    // A name or a code may look like a number, which Excel would show as 1.7E+11.
    for (Field& field : fields_) {
      const auto is_label = [](const std::string& word) {
        return io::listed(word, "name id geoid fips code zip postcode");
      };
      if (std::ranges::any_of(io::words(field.name), is_label)) field.type = Field::Type::kText;
    }
    sheets_ = 0;
    add_sheet();
    if (first_width > 0) worksheet_set_column(sheet_, 0, 0, first_width, nullptr);
  }

  /// A text is written as a text, so none can run as a formula.
  void add(const std::vector<std::string>& cells) {
    if (row_ == kMostRows) add_sheet();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i].empty()) continue;
      const std::optional<double> number =
          fields_[i].type == Field::Type::kText ? std::nullopt : io::parse_double(cells[i]);
      require(number
                  ? worksheet_write_number(sheet_, row_, i, *number, format_of(fields_[i], *number))
                  : worksheet_write_string(sheet_, row_, i, cells[i].c_str(), nullptr));
    }
    ++row_;
  }

  void close() { require(workbook_close(book_.release())); }

 private:
  [[nodiscard]] lxw_format* format_of(const Field& field, double number) const {
    const std::string name = io::lower(field.name);
    if (name == "share") return percent_;
    const bool is_weight = name == "weight" || name.starts_with("takes") ||
                           name.starts_with("from") || name.starts_with("unserved");
    return is_weight && number == std::floor(number) ? thousands_ : nullptr;
  }

  void add_sheet() {
    const std::string name = ++sheets_ == 1 ? name_ : fmt::format("{} {}", name_, sheets_);
    sheet_ = workbook_add_worksheet(book_.get(), name.c_str());
    if (sheet_ == nullptr) require(LXW_ERROR_CREATING_TMPFILE);
    worksheet_freeze_panes(sheet_, 1, 0);
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const double least = fields_[i].type == Field::Type::kText ? 22 : 13;
      worksheet_set_column(sheet_, i, i, std::max(least, std::ssize(fields_[i].name) + 2.0),
                           nullptr);
      require(worksheet_write_string(sheet_, 0, i, fields_[i].name.c_str(), bold_));
    }
    row_ = 1;
  }

  void require(lxw_error error) const {
    if (error == LXW_NO_ERROR) return;
    io::refuse(
        "the workbook cannot be written, at row {} of its sheet {}: {} Write a .csv instead.",
        row_ + 1, io::quoted(name_), lxw_strerror(error));
  }

  std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> book_{nullptr, workbook_close};
  lxw_format* bold_ = nullptr;
  lxw_format* percent_ = nullptr;
  lxw_format* thousands_ = nullptr;
  lxw_worksheet* sheet_ = nullptr;
  std::string name_;
  std::vector<Field> fields_;
  int sheets_ = 0;
  lxw_row_t row_ = 0;
};

void add_sites(Workbook& book, const Answer& answer) {
  std::vector<std::pair<const Answer*, const Feature*>> sites;
  for (const Answer& part : parts(answer)) {
    for (const Feature& feature : part.features) {
      if (io::listed(feature.role, "leader follower runner_up new_site rival_new_site"))
        sites.emplace_back(&part, &feature);
    }
  }
  if (sites.empty()) return;
  const auto any_has = [&](std::string_view key) {
    return std::ranges::any_of(
        sites, [&](auto& site) { return site.second->properties.find(key) != nullptr; });
  };
  std::vector<Field> fields = {{"Site", Field::Type::kText},
                               {answer.groups.empty() ? "Name" : "Group", Field::Type::kText}};
  std::vector<std::string_view> keys;
  for (const auto& [heading, key] : kSiteColumns) {
    if (!any_has(key) || (io::listed(key, "x y") && any_has("lon"))) continue;
    fields.push_back({heading, Field::Type::kReal});
    keys.emplace_back(key);
  }
  book.begin("Sites", fields);
  for (const auto& [part, site] : sites) {
    const auto text = [&own = site->properties](std::string_view key) {
      return own.find(key) != nullptr ? own.find(key)->text() : "";
    };
    const std::string noun =
        fmt::format("{} {}{}", map::role_named(site->role).noun, text("number"), text("rank"));
    std::vector<std::string> cells = {std::string(io::trim(noun)),
                                      part->group + std::string(feature_name(site->properties))};
    for (const std::string_view key : keys) cells.push_back(text(key));
    book.add(cells);
  }
}

void add_summary(Workbook& book, const Answer& answer) {
  book.begin("Summary",
             {{"Result", Field::Type::kText}, {io::to_utf8(answer.headline), Field::Type::kText}},
             16);
  for (const Fact& fact : answer.facts) book.add({fact.label, io::to_utf8(fact.text)});
  for (const std::string& warning : answer.warnings) book.add({"Note", warning});
}

}  // namespace

void write_xlsx(const Answer& answer, std::ostream& out, const WriteOptions& options) {
  const ScratchFile file;
  Workbook book(file.path);
  add_sites(book, answer);
  add_summary(book, answer);
  // A circle or a boundary is nothing without its shape.
  bool is_wanted = false;
  const auto begin = [&](const LayerHead& head) {
    is_wanted = !io::listed(head.name,
                            "exclusion_circle market_boundary new_catchment rival_new_catchment") &&
                head.fields.size() > 1;
    if (is_wanted) book.begin(head.name, head.fields);
  };
  for_each_layer(answer, options.run, begin,
                 [&](const io::Shape&, const std::vector<std::string>& cells) {
                   if (is_wanted) book.add(cells);
                 });
  book.close();
  out << std::ifstream(file.path, std::ios::binary).rdbuf();
}

}  // namespace standoff::report
