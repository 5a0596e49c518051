// What python/standoff/_layer_files.py needs of the command's readers.

#include "files.h"

#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "call.h"
#include "io/formats/mistyped.h"
#include "io/input.h"

namespace standoff::python {
namespace {

namespace nb = nanobind;

nb::bytes to_bytes(std::string_view bytes) { return nb::bytes(bytes.data(), bytes.size()); }

io::Role role_of(const std::string& option, const std::string& kind) {
  if (option.empty()) return io::Role::kCustomers;
  return kind == "polygons" ? io::Role::kPolygons
         : kind == "lines"  ? io::Role::kLines
         : kind == "points" ? io::Role::kSites
                            : io::Role::kShapes;
}

/// An io::Input, with the messages about it.
class File {
 public:
  File(const nb::bytes& path, const std::string& option, const std::string& kind,
       std::map<std::string, std::string> texts, bool planar) {
    io::ReadOptions options;
    for (const auto& [name, member] : io::kInputTexts) options.*member = texts[std::string(name)];
    options.option = option;
    options.role = role_of(option, kind);
    options.planar = planar;
    options.notify = call.notify();
    options.misread = [this](const std::string& text) { misread.push_back(text); };
    const std::string name(path.c_str(), path.size());
    call.run([&] { input = std::make_unique<io::Input>(name, options); });
  }

  /// The rows, the names, which columns are all numbers, the cells, the shapes and the system.
  nb::tuple records() {
    io::Records all;
    std::vector<io::Cells> columns;
    std::vector<bool> typed;
    call.run([&] {
      all = input->records();
      typed = all.typed(0);
      columns.assign(typed.size(), io::Cells(all.size()));
      io::TypedRow row;
      for (std::size_t i = 0; all.get(i, row); ++i) {
        for (std::size_t k = 0; k < row.cells.size(); ++k) {
          columns[k][i] =
              row.is_number[k] && !typed[k] ? io::without_mark(row.cells[k]) : row.cells[k];
        }
      }
    });
    nb::list shapes;
    for (const io::Shape& shape : all.shapes) shapes.append(to_bytes(io::to_wkt(shape)));
    return nb::make_tuple(all.size(), all.sample.names, typed, columns,
                          all.sample.has_shapes ? nb::object(shapes) : nb::none(), all.sample.crs);
  }

  nb::list unpack() {
    std::vector<std::pair<std::string, io::Bytes>> files;
    call.run([&] { files = input->unpack(); });
    nb::list found;
    for (const auto& [name, bytes] : files)
      found.append(nb::make_tuple(to_str(name), to_bytes(bytes.view)));
    return found;
  }

  [[nodiscard]] std::size_t choose_layer(const io::Cells& names, const io::Cells& types) const {
    std::vector<int> suits;
    for (const std::string& type : types)
      suits.push_back(static_cast<int>(io::type_suits(type, input->options().role)));
    return io::choose_layer(names, suits, "layer", input->path(), input->options());
  }

  Call call;
  std::vector<std::string> misread;
  std::unique_ptr<io::Input> input;
};

nb::list mistyped_in_dbf(const std::string& path) {
  nb::list found;
  for (const auto& [feature, column, text] : io::mistyped_in_dbf(io::map_file(path).view)) {
    found.append(nb::make_tuple(feature, column, text));
  }
  return found;
}

}  // namespace

void bind_files(nb::module_& module) {
  static constexpr std::array kReaders = {"text", "workbook", "json", "xml", "vector", "raster"};
  nb::class_<File>(module, "File")
      .def(nb::init<const nb::bytes&, const std::string&, const std::string&,
                    std::map<std::string, std::string>, bool>())
      .def("reader",
           [](const File& file) { return kReaders[static_cast<int>(file.input->format().reader)]; })
      .def("name", [](const File& file) { return to_str(file.input->name()); })
      .def("packed", [](const File& file) { return file.input->packed(); })
      .def("messages", [](const File& file) { return file.call.messages(); })
      .def("misread", [](const File& file) { return file.misread; })
      .def("records", &File::records)
      .def("unpack", &File::unpack)
      .def("choose_layer", &File::choose_layer);
  module.def("mistyped_in_dbf", mistyped_in_dbf);
  module.def("mistyped_query", io::mistyped_query);
  module.def("gdal_warning", [](const std::string& source, const std::string& text) {
    return io::gdal_warning(source, text);
  });
  module.def("require_unpackable", io::require_unpackable);
  module.attr("mistyped_misreading") = io::kMistypedMisreading;
}

}  // namespace standoff::python
