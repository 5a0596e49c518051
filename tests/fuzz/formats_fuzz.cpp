#include <zlib.h>

#include <array>

#include "io/formats/mistyped.h"
#include "io/formats/workbook.h"
#include "io/table/cell_reader.h"

namespace {

using namespace standoff;

void put(std::string& bytes, std::uint64_t value, int size) {
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(i < 8 ? value >> 8 * i : 0);
}

/// Packs texts that form feeds separate, since a checksum would stop a mutated archive at once.
std::string pack(std::string_view texts, std::span<const std::string_view> names) {
  std::string files;
  std::string directory;
  for (const std::string_view name : names) {
    const std::string_view text = texts.substr(0, texts.find('\f'));
    texts = io::slice(texts, text.size() + 1, texts.size());
    put(directory += "PK\1\2", 0, 12);
    put(directory, crc32(0, reinterpret_cast<const Bytef*>(text.data()), text.size()), 4);
    put(directory, text.size() << 32 | text.size(), 8);
    put(directory, name.size(), 14);
    put(directory, files.size(), 4);
    directory += name;
    put(files += "PK\3\4", 0, 26);
    files += text;
  }
  std::string end = "PK\5\6";
  put(end, names.size() << 48, 12);
  put(end, files.size(), 6);
  return files + directory + end;
}

void read(std::string_view bytes, const io::ReadOptions& options) {
  constexpr std::array<std::string_view, 1> kOds = {"content.xml"};
  constexpr std::array<std::string_view, 5> kXlsx = {"xl/workbook.xml",
                                                     "xl/_rels/workbook.xml.rels", "xl/styles.xml",
                                                     "xl/sharedStrings.xml", "xl/s.xml"};
  std::string packed;
  if (bytes.starts_with("<workbook")) bytes = packed = pack(bytes, kXlsx);
  if (bytes.starts_with("<office")) bytes = packed = pack(bytes, kOds);
  if (io::is_workbook(bytes)) {
    static_cast<void>(io::Workbook({bytes, nullptr}, "fuzz", bytes.size(), options).read());
  } else if (bytes.find_first_of("<{[") == 0) {
    const auto stream = io::open_memory(bytes);
    const io::Records records = bytes[0] == '<'
                                    ? io::xml_records(*stream, "fuzz", options)
                                    : io::json_records(*stream, "fuzz", "fuzz", options);
    static_cast<void>(records.read(0, records.sample, options));
  } else {
    static_cast<void>(io::mistyped_in_dbf(bytes));
    io::CellReader reader(io::open_memory(bytes), "fuzz", options);
    reader.find_marks({0});
    for (io::Cells cells; reader.next(cells);) static_cast<void>(reader.decimal(cells, 0));
  }
}

}  // namespace

/// The first bytes choose the format.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  io::ReadOptions options;
  options.skip_invalid = true;
  options.run.threads = 1;
  try {
    read({data, size}, options);
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
