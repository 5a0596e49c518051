// Office Open XML workbooks: ECMA-376, part 1, chapter 18.

#include <charconv>
#include <filesystem>

#include "io/formats/workbook.h"
#include "io/formats/xml.h"
#include "io/limits.h"

namespace standoff::io {
namespace {

namespace fs = std::filesystem;

std::uint64_t whole(std::string_view text, std::uint32_t otherwise = 0) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

bool is_true(std::string_view text) { return text == "1" || text == "true"; }

/// The parts that one part refers to.
struct Relations : XmlReader {
  struct Relation {
    std::string type;
    std::string part;
  };

  Relations(const Zip& zip, const fs::path& part, const std::string& source)
      : folder(part.parent_path()) {
    const fs::path own = folder / "_rels" / (part.filename().string() + ".rels");
    if (const Zip::Member* member = zip.find(own.string())) parse(*zip.open(*member), source);
  }

  void start(std::string_view name) final {
    if (name != "Relationship") return;
    const std::string_view type = attribute("Type");
    by_id[std::string(attribute("Id"))] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (folder / attribute("Target")).lexically_normal().relative_path().string()};
  }

  [[nodiscard]] std::string part(std::string_view type, const std::string& usual) const {
    for (const auto& [id, relation] : by_id) {
      if (relation.type == type) return relation.part;
    }
    return usual;
  }

  fs::path folder;
  std::map<std::string, Relation> by_id;
};

/// What the sheets share: the workbook's own part, its styles and its strings.
struct Shared : XmlReader {
  explicit Shared(Workbook& workbook) : book(workbook) {}

  void start(std::string_view name) override {
    if (name == "sheet") sheets.emplace_back(attribute("name"), attribute("id"));
    if (name == "workbookPr") styles.from_1904 = styles.from_1904 || is_true(attribute("date1904"));
    if (name == "calcPr") recalculates = is_true(attribute("fullCalcOnLoad"));
    if (name == "numFmts" || name == "cellXfs" || name == "rPh") section = name;
    if (name == "numFmt" && section == "numFmts")
      styles.define(whole(attribute("numFmtId")), attribute("formatCode"));
    if (name == "xf" && section == "cellXfs")
      styles.formats.push_back(whole(attribute("numFmtId")));
    if (name == "si") {
      book.spend(sizeof(std::string));
      strings.emplace_back();
    }
  }

  void end(std::string_view name) override {
    if (name == section) section.clear();
    // rPh holds a text's pronunciation.
    if (name == "t" && section != "rPh" && !strings.empty()) strings.back() += text;
  }

  Workbook& book;
  /// Each one's name, and the id of its relation.
  std::vector<std::pair<std::string, std::string>> sheets;
  ExcelStyles styles;
  std::vector<std::string> strings;
  /// The program that wrote it asks for every formula to be worked out again.
  bool recalculates = false;
  std::string section;
};

class SheetReader : public XmlReader {
 public:
  SheetReader(const Shared& shared, bool trust_formulas)
      : shared_(shared), trust_formulas_(trust_formulas) {}

  /// Libraries that cannot work out formulas may store 0 for each.
  [[nodiscard]] bool has_placeholders() const {
    return shared_.recalculates && zeros_ > 0 && zeros_ == formulas_;
  }

 private:
  void start(std::string_view name) override {
    if (name == "c") {
      std::size_t column = 0;
      for (const char c : attribute("r")) {
        const int letter = (c | 0x20) - 'a';
        if (letter >= 0 && letter < 26 && column <= kMaxColumns) column = 26 * column + letter + 1;
      }
      column_ = column > 0 ? column : column_ + 1;
      type_ = attribute("t");
      style_ = whole(attribute("s"));
      value_.clear();
      formula_.reset();
    } else if (name == "row") {
      line_ = static_cast<std::int64_t>(whole(attribute("r"), line_ + 1));
      hidden_ = is_true(attribute("hidden"));
      column_ = 0;
    } else if (name == "rPh") {
      pronunciation_ = true;
    }
  }

  void end(std::string_view name) override {
    if (name == "v" || (name == "t" && !pronunciation_)) {
      value_ += text;
    } else if (name == "c" && column_ > 0) {
      shared_.book.add(line_, hidden_, column_ - 1, cell());
    } else if (name == "f") {
      formula_ = text;
    } else if (name == "rPh") {
      pronunciation_ = false;
    }
  }

  SheetCell cell() {
    if (formula_) {
      ++formulas_;
      zeros_ += static_cast<int>(value_ == "0");
      if (!trust_formulas_ || (value_.empty() && type_ != "str"))
        return SheetCell::unsaved(*formula_);
    }
    if (value_.empty()) return {};
    if (type_ == "s") {
      const std::uint64_t index = whole(trim(value_), -1);
      if (index < shared_.strings.size()) return {shared_.strings[index]};
      refuse("{}, row {}: it is damaged: a cell's text is missing. Save it again.",
             shared_.book.source, line_);
    }
    if (!type_.empty() && type_ != "n") return {value_};
    return shared_.styles.styled(shared_.book.stored_number(value_), style_);
  }

  const Shared& shared_;
  bool trust_formulas_;
  std::int64_t line_ = 0;
  /// From 1.
  std::size_t column_ = 0;
  bool hidden_ = false;
  bool pronunciation_ = false;
  std::string type_;
  std::uint64_t style_ = 0;
  std::string value_;
  std::optional<std::string> formula_;
  std::int64_t formulas_ = 0;
  std::int64_t zeros_ = 0;
};

}  // namespace

void read_xlsx(const Zip& zip, Workbook& book) {
  const auto parse = [&](XmlReader& reader, const std::string& part) {
    const Zip::Member* member = zip.find(part);
    if (member == nullptr || extension(part) == ".bin") {
      refuse("{}: it is not a readable workbook. Save it again as .xlsx.", book.source);
    }
    book.spend(member->size);  // Many sheets may name one part.
    reader.parse(*zip.open(*member), book.source);
  };
  const std::string main =
      Relations(zip, "", book.source).part("officeDocument", "xl/workbook.xml");
  const Relations relations(zip, main, book.source);
  Shared shared(book);
  parse(shared, main);
  for (const std::string type : {"styles", "sharedStrings"}) {
    const std::string part = relations.part(type, "xl/" + type + ".xml");
    if (zip.find(part) != nullptr) parse(shared, part);
  }
  for (const auto& [name, id] : shared.sheets) {
    const auto relation = relations.by_id.find(id);
    if (relation != relations.by_id.end() && relation->second.type == "chartsheet") continue;
    if (!book.start_sheet(name) || relation == relations.by_id.end()) continue;
    for (const bool trust_formulas : {true, false}) {
      book.restart_sheet();
      SheetReader reader(shared, trust_formulas);
      parse(reader, relation->second.part);
      if (!reader.has_placeholders()) break;
    }
  }
}

}  // namespace standoff::io
