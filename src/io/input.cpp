#include "io/input.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "io/formats/workbook.h"
#include "io/table/cell_reader.h"
#include "io/table/table.h"

namespace standoff::io {
namespace {

namespace fs = std::filesystem;
using enum FileFormat::Reader;

/// A workbook that holds no positions describes the data beside it.
constexpr int kRankOfDescription = 1;

constexpr auto kFormats = std::to_array<FileFormat>({
    {"", kText},
    {".txt", kText, 2},
    {".csv .tsv", kText, 4},
    {".xlsx .xlsm .ods", kWorkbook, 5},
    {".xls", kWorkbook, 3},
    {".geojson", kJson, 5},
    {".json", kJson, 2},
    {".geojsonl .geojsons .geojsonseq .jsonl .ndjson", kJson, 3},
    {".kml .kmz .gpx", kXml, 3},
    {".gpkg", kVector, 5, "GPKG"},
    {".shp", kVector, 5, "ESRI Shapefile"},
    {".dbf", kVector, 0, "ESRI Shapefile"},
    {".fgb", kVector, 5, "FlatGeobuf"},
    {".gdb", kVector, 3, "OpenFileGDB"},
    {".parquet .geoparquet", kVector, 3, "Parquet"},
    {".tif .tiff", kRaster, 5, "GTiff"},
    {".asc", kRaster, 5, "AAIGrid"},
});

const FileFormat& format_of(const std::string& name) {
  const auto* found = std::find_if(kFormats.begin(), kFormats.end(), [&](const FileFormat& format) {
    return listed(extension(name), format.extensions);
  });
  return found == kFormats.end() ? kFormats[0] : *found;
}

/// A File Geodatabase is a folder, which stands for the files in it.
std::string dataset_of(const std::string& member) {
  const std::string folder = fs::path(member).parent_path();
  return extension(folder) == ".gdb" ? folder : member;
}

bool is_named(const std::string& member, const std::string& name) {
  const fs::path path = lower(member);
  return lower(name) == path || lower(name) == path.filename() || lower(name) == path.stem();
}

/// A KMZ file's map is its first KML file, unless one has the usual name.
const Zip::Member& main_kml(const Zip& zip, const std::string& source) {
  if (const Zip::Member* usual = zip.find("doc.kml")) return *usual;
  for (const Zip::Member& member : zip.members()) {
    if (extension(member.name) == ".kml") return member;
  }
  refuse("{}: it holds no KML file. Export it again.", source);
}

}  // namespace

Input::Input(std::string path, ReadOptions options, Zip::Deflate64 deflate64)
    : path_(std::move(path)),
      options_(std::move(options)),
      gzip_(extension(path_) == ".gz"),
      member_(path_) {
  std::error_code error;
  size_on_disk_ = fs::is_regular_file(path_, error) ? fs::file_size(path_, error) : 0;
  if (gzip_) member_.resize(member_.size() - 3);
  if (lower(member_).ends_with(".gdb/")) member_.pop_back();
  if (extension(path_) == ".zip") {
    zip_.emplace(map_file(path_), path_, size_on_disk_, std::move(deflate64));
    choose_member();
  }
  format_ = &format_of(member_);
}

std::string Input::name() const { return fs::path(member_).filename(); }

int Input::rank(const std::string& member) const {
  const FileFormat& format = format_of(member);
  if (format.reader != kWorkbook) return format.rank;
  const Bytes bytes = read_all(*open(member));
  ReadOptions quiet;
  static_cast<InputOptions&>(quiet) = options_;
  try {
    if (is_workbook(bytes.view) && Workbook(bytes, path_, size_on_disk_, quiet).has_positions())
      return format.rank;
  } catch (const InputError&) {  // If it is chosen all the same, reading it says what is wrong.
    return kRankOfDescription;
  }
  return kRankOfDescription;
}

void Input::choose_member() {
  Cells members;
  std::set<std::string> seen;
  for (const Zip::Member& each : zip_->members()) {
    const std::string member = dataset_of(each.name);
    const std::string own = fs::path(member).filename();
    // macOS and Excel leave files of their own beside the data.
    const bool stray =
        member.starts_with("__MACOSX") || own.starts_with("._") || own.starts_with("~$");
    if (!stray && format_of(member).rank > 0 && seen.insert(member).second)
      members.push_back(member);
  }
  if (members.empty())
    refuse("{}: the archive holds no table, Shapefile or other known format.", path_);
  std::string& layer = options_.layer;
  const auto keep_named = [&](const auto& named) {
    const bool any = std::ranges::any_of(members, named);
    if (any) std::erase_if(members, std::not_fn(named));
    return any;
  };
  if (keep_named([&](const std::string& member) { return member == layer; }) ||
      keep_named([&](const std::string& member) { return is_named(member, layer); })) {
    layer.clear();
  } else if (keep_named(
                 [&](const std::string& member) { return layer.starts_with(member + '/'); })) {
    layer.erase(0, members[0].size() + 1);
  }
  std::vector<std::pair<int, std::string>> ranked;
  for (const std::string& member : members)
    ranked.emplace_back(members.size() > 1 ? rank(member) : 0, member);
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& each) { return each.first; });
  std::ranges::transform(ranked, members.begin(), [](const auto& each) { return each.second; });
  member_ = members[0];
  const bool tied = ranked.size() > 1 && ranked[1].first == ranked[0].first;
  const std::string flag = options_.flag("layer");
  if (!layer.empty() &&
      (tied || format_of(member_).reader == kText || format_of(member_).reader == kRaster)) {
    refuse(
        "{}: {} {} is none of its files: {}. For a layer or a sheet in one of them, write "
        "FILE/NAME.",
        path_, flag, io::quoted(layer), quoted_list(members));
  }
  if (tied) refuse("{}: the archive holds {}. Choose with {}.", path_, quoted_list(members), flag);
  if (members.size() > 1) {
    options_.notify(
        Severity::kNote,
        fmt::format("{}: reading {}, and not {}. Choose with {}.", path_, io::quoted(member_),
                    quoted_list({members.begin() + 1, members.end()}), flag));
  }
}

std::unique_ptr<Stream> Input::open(const std::string& member) const {
  if (!zip_) return gzip_ ? gunzip(open_file(path_), path_) : open_file(path_);
  const auto found = std::ranges::find(zip_->members(), member, &Zip::Member::name);
  if (found == zip_->members().end())
    refuse("{}: {} is no file. Unpack it first.", path_, io::quoted(member));
  return zip_->open(*found);
}

std::vector<std::pair<std::string, Bytes>> Input::unpack() const {
  if (!zip_) return {{name(), read_all(*open(member_))}};
  const std::size_t folder = member_.size() - name().size();
  const std::string stem = lower(member_.substr(0, member_.rfind('.') + 1));
  std::vector<std::pair<std::string, Bytes>> files;
  for (const Zip::Member& member : zip_->members()) {
    const std::string own = dataset_of(member.name);
    // Another format's copy of the data is not needed.
    const bool goes_with_it = lower(own).starts_with(stem) &&
                              own.find('/', folder) == std::string::npos &&
                              format_of(own).rank == 0;
    if (own == member_ || goes_with_it)
      files.emplace_back(member.name.substr(folder), read_all(*zip_->open(member)));
  }
  return files;
}

Records Input::records() const {
  if (format_->reader == kJson)
    return json_records(*decode(open(member_), path_, ""), path_, name(), options_);
  if (format_->reader == kText) {
    CellReader reader(open(member_), path_, options_);
    Records records;
    records.sample.source = path_;
    records.sample.names = reader.sample().names;
    for (Cells cells; reader.next(cells);) {
      records.start_row(reader.line());
      for (std::size_t i = 0; i < cells.size(); ++i) records.add(i, cells[i], false);
    }
    return records;
  }
  if (extension(member_) != ".kmz") return xml_records(*open(member_), path_, options_);
  const Zip kmz(packed() ? read_all(*open(member_)) : map_file(path_), path_, size_on_disk_);
  return xml_records(*kmz.open(main_kml(kmz, path_)), path_, options_);
}

Layer Input::read() const {
  if (format_->driver != nullptr)
    refuse("{}: this format needs GDAL. Convert it to GeoJSON or CSV.", path_);
  if (format_->reader == kJson || format_->reader == kXml) {
    const Records all = records();
    return all.read(0, all.sample, options_);
  }
  if (format_->reader == kWorkbook) {
    const Bytes bytes = packed() ? read_all(*open(member_)) : map_file(path_);
    if (is_workbook(bytes.view)) return Workbook(bytes, path_, size_on_disk_, options_).read();
    // Web sites often send a text table under the name of a workbook.
    if (trim(bytes.view.substr(0, 100)).starts_with('<')) {
      refuse(
          "{}: it is HTML or XML, and no workbook. Open it in a spreadsheet program, and save it "
          "as .xlsx.",
          path_);
    }
  }
  if (!options_.layer.empty())
    refuse("{}: a table has no layers. Leave out {}.", path_, options_.flag("layer"));
  return read_table(open(member_), source_name(path_), options_);
}

Layer read_file(const std::string& path, const ReadOptions& options) {
  return Input(path, options).read();
}

}  // namespace standoff::io
