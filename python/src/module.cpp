// standoff._core: runs the commands on Python's tables. python/standoff/_core.pyi describes it.

#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <proj.h>

#include <list>

#include "answer.h"
#include "arrays.h"
#include "call.h"
#include "explore.h"
#include "files.h"
#include "io/input.h"
#include "io/limits.h"
#include "io/memory/table.h"
#include "questions/groups.h"
#include "questions/spelling.h"
#include "report/names.h"
#include "standoff/planning.h"

namespace standoff::python {
namespace {

using questions::Arguments;

/// A standoff._tables.Table. It is made and destroyed with the GIL, and used without.
class PythonTable final : public io::MemoryTable {
 public:
  explicit PythonTable(nb::handle table) : table_(table) {
    const auto fetch = [&]<class Value>(const char* name, Value& value) {
      value = nb::cast<Value>(table.attr(name));
    };
    fetch("source", source);
    fetch("size", size);
    fetch("names", names);
    fetch("numeric", numeric);
    fetch("has_shapes", has_shapes);
    fetch("crs", crs);
    fetch("is_array", is_array);
    fetch("x", x);
    fetch("y", y);
    fetch("weight", weight);
    fetch("by", by);
    fetch("misread", misread);
    label = report::name_column(names);
  }

  std::optional<io::Numbers> numbers(std::size_t column) override {
    const nb::gil_scoped_acquire held;
    const nb::object array = table_.attr("numbers")(column);
    return array.is_none() ? std::nullopt : std::optional(view(array));
  }

  std::vector<std::string> texts(std::size_t column, std::size_t rows) override {
    const nb::gil_scoped_acquire held;
    auto found = nb::cast<std::vector<std::string>>(table_.attr("texts")(column, rows));
    found.resize(std::min(rows, size));
    return found;
  }

  std::vector<std::string> last_labels() override {
    const nb::gil_scoped_acquire held;
    return nb::cast<std::vector<std::string>>(table_.attr("last_labels")());
  }

  std::optional<std::array<io::Numbers, 2>> points() override {
    const nb::gil_scoped_acquire held;
    const nb::object pair = table_.attr("points")();
    if (pair.is_none()) return std::nullopt;
    return std::array{view(pair[0]), view(pair[1])};
  }

  std::vector<std::string> shapes() override {
    const nb::gil_scoped_acquire held;
    std::vector<std::string> found;
    for (const nb::handle item : table_.attr("shapes")()) {
      const auto bytes = nb::cast<nb::bytes>(item);
      found.emplace_back(bytes.c_str(), bytes.size());
    }
    found.resize(size);
    return found;
  }

 private:
  using Column = nb::ndarray<nb::ro, nb::ndim<1>, nb::device::cpu>;

  io::Numbers view(nb::handle object) {
    using enum io::Numbers::Type;
    const Column& array = viewed_.emplace_back(nb::cast<Column>(object));
    for (const auto& [dtype, type] : {std::pair(nb::dtype<double>(), kDouble),
                                      {nb::dtype<float>(), kFloat},
                                      {nb::dtype<std::int64_t>(), kInt64},
                                      {nb::dtype<std::int32_t>(), kInt32}}) {
      if (array.dtype() == dtype && array.size() == size) {
        return {array.data(), array.stride(0), type};
      }
    }
    throw InternalError("a column has the wrong type or length");
  }

  nb::handle table_;
  std::vector<Column> viewed_;
};

/// An answer, after what it borrows.
struct Product {
  std::list<io::CopiedRows> readings;
  report::Answer answer;
};

/// A request whose files are tables in memory, where `tables` has them, or else text files.
class Job {
 public:
  Job(Arguments arguments, const nb::dict& tables) {
    for (const auto& [name, table] : tables) tables_.emplace(nb::cast<std::string>(name), table);
    request.arguments = std::move(arguments);
    request.cancelled = call.cancelled();
    request.notify = call.notify();
    request.workspace->read_layer = [this](const std::string& name,
                                           const io::ReadOptions& options) {
      return read_layer(name, options);
    };
  }

  /// The rows of the table `name` that were used, or None if all were.
  [[nodiscard]] nb::object used_rows(const std::string& name) const {
    const auto found = readings_.find(name);
    if (found == readings_.end() || found->second->rows.empty()) return nb::none();
    return to_array<std::int64_t>(found->second->rows);
  }

  Call call;
  questions::Request request;
  std::shared_ptr<Product> product = std::make_shared<Product>();
  /// With --by, each group's positions among the rows used.
  std::vector<std::vector<std::int64_t>> members;

 private:
  io::Layer read_layer(const std::string& name, const io::ReadOptions& options) {
    const auto table = tables_.find(name);
    io::Layer layer =
        table == tables_.end()
            ? io::read_file(name, options)
            : io::read_memory_table(table->second, options,
                                    *(readings_[name] = &product->readings.emplace_back()));
    if (options.role == io::Role::kCustomers && request.has("by")) {
      for (const auto& group : questions::split_rows(layer, request.value("by"))) {
        members.emplace_back(group.rows.begin(), group.rows.end());
      }
    }
    return layer;
  }

  std::map<std::string, PythonTable> tables_;
  std::map<std::string, io::CopiedRows*> readings_;
};

nb::tuple run_command(const std::string& name, Arguments arguments, const nb::dict& tables,
                      const std::map<std::string, std::string>& texts, bool keep_columns,
                      bool with_sites) {
  Job job(std::move(arguments), tables);
  job.request.keep_columns = keep_columns;
  job.request.with_sites = with_sites;
  job.request.workspace->read_text = [&](const std::string& file) {
    return texts.contains(file) ? texts.at(file) : io::read_text(file, io::kMaxJsonBytes);
  };
  job.request.workspace->open = [&](const std::string& file) {
    return texts.contains(file) ? io::open_memory(texts.at(file)) : io::open_file(file);
  };
  if (name == "explore") {
    job.product->answer = explore_until_interrupted(job.call, job.request);
  } else {
    job.call.run([&] { job.product->answer = questions::run(name, job.request); });
  }
  nb::list members;
  for (const auto& rows : job.members) members.append(to_array<std::int64_t>(rows));
  return nb::make_tuple(SharedAnswer{{job.product, &job.product->answer}},
                        job.used_rows(job.request.value("customers")), members,
                        job.call.messages());
}

nb::tuple run_depth(Arguments arguments, const nb::dict& tables) {
  Job job(std::move(arguments), tables);
  std::vector<double> depths;
  long double total = 0;
  job.call.run([&] {
    const auto market = job.request.market();
    const io::Layer& layer = job.request.layer({"queries", questions::Type::kPoints}, *market);
    const std::vector<Point> queries = io::row_positions(layer);
    const io::Layer& customers = market->customers;
    for (std::size_t row = 0; row < customers.size(); ++row) total += customers.weight(row);
    for (const Weight& depth :
         tukey_depth(customers.customers(), queries, job.request.run_options())) {
      depths.push_back(depth.value());
    }
  });
  return nb::make_tuple(to_array<double>(depths), static_cast<double>(total),
                        job.used_rows(job.request.value("queries")), job.call.messages());
}

/// For each command, the name of each option's type.
std::map<std::string, std::map<std::string, std::string>> option_types() {
  constexpr std::array kNames = {"flag",   "text",   "text",     "number", "number",
                                 "number", "number", "position", "crs",    "file",
                                 "points", "lines",  "polygons", "shapes"};
  std::map<std::string, std::map<std::string, std::string>> types;
  for (const questions::Command& command : questions::all_commands()) {
    for (const auto* options : {&command.options, &questions::common_options()}) {
      for (const questions::Option& option : *options) {
        types[std::string(command.name)][std::string(option.name)] =
            kNames.at(static_cast<std::size_t>(option.type));
      }
    }
  }
  return types;
}

/// The message with each option spelt as its keyword.
std::string reworded(const std::string& message) {
  return questions::respelt(message, [](const questions::Option& option, std::string value) {
    std::string keyword(option.name == "weight" ? "weights" : option.name);
    std::ranges::replace(keyword, '-', '_');
    if (option.type == questions::Type::kFlag) value = "True";
    return fmt::format("`{}{}{}`", keyword, value.empty() ? "" : "=", value);
  });
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, to_str(error.what()).ptr());
  } catch (const InternalError& error) {
    PyErr_Format(PyExc_RuntimeError, "%s%s", report::kFaultPrefix, error.what());
  }
}

}  // namespace
}  // namespace standoff::python

NB_MODULE(_core, module) {
  using namespace standoff::python;
  // A result that is still alive when Python exits is no leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  bind_answer(module);
  bind_files(module);
  module.attr("version") = STANDOFF_VERSION;
  module.def("run", run_command);
  module.def("depth", run_depth);
  module.def("options", option_types);
  module.def("reworded", reworded);
  module.def("use_proj_data", [](const nb::bytes& folder) {
    const char* path = folder.c_str();
    proj_context_set_search_paths(nullptr, 1, &path);
  });
}
