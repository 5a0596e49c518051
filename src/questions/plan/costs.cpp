#include "questions/plan/costs.h"

#include <algorithm>
#include <numeric>

#include "io/table/cell_reader.h"
#include "io/table/column_names.h"
#include "market/work.h"
#include "questions/plan/options.h"

namespace standoff::questions {
namespace {

using namespace plan_option;

constexpr std::string_view kCostWords =
    "cost costs time minutes min seconds duration distance dist length metres meters km miles";
constexpr std::string_view kCustomerWords = "from origin orig source src customer client o";
constexpr std::string_view kSiteWords =
    "to destination dest dst target site facility store outlet d";
constexpr std::string_view kWeightWords = "demand weight population pop";

bool is_named(const std::string& name, std::string_view words) {
  return std::ranges::any_of(io::words(name), [&](auto& word) { return io::listed(word, words); });
}

/// How many of the ids a column holds.
std::size_t ids_in(const io::Layer& layer, std::size_t column, IdIndex ids) {
  const std::size_t all = ids.size();
  for (std::size_t row = 0; row < layer.size() && !ids.empty(); ++row) {
    ids.erase(std::string(io::trim(layer.columns.cell(row, column))));
  }
  return all - ids.size();
}

IdIndex sampled_ids(const io::Sample& sample, std::size_t column) {
  IdIndex ids;
  for (const auto& row : sample.rows) {
    if (column < row.size()) ids.emplace(io::trim(row[column]), 0);
  }
  return ids;
}

/// The columns of the long form.
struct LongForm {
  std::size_t customer;
  std::size_t site;
  std::size_t cost;
};

LongForm named_form(const io::Sample& sample, const std::string& names) {
  std::vector<std::size_t> columns;
  for (std::size_t from = 0; from <= names.size();) {
    const std::size_t to = std::min(names.find(',', from), names.size());
    const std::string name(io::trim(names.substr(from, to - from)));
    columns.push_back(io::find_column(sample.names, name, sample.source, "--cost-columns"));
    from = to + 1;
  }
  if (columns.size() != 3 || std::ranges::count(columns, columns[0]) > 1 ||
      columns[1] == columns[2]) {
    io::refuse(
        "--cost-columns {} does not name three columns. Give the customer's, the site's and the "
        "cost's.",
        io::quoted(names));
  }
  return {columns[0], columns[1], columns[2]};
}

/// Empty for the wide form. Names alone can mislead: spopt calls its customers' column
/// DestinationName. So what a column holds comes first, and its name only settles a tie.
std::optional<LongForm> detected_form(const io::Sample& sample, const io::Layer& customers) {
  std::vector<std::size_t> costs;
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < sample.names.size(); ++i) {
    if (sample.names[i].empty() || is_named(sample.names[i], kWeightWords)) continue;
    (is_named(sample.names[i], kCostWords) ? costs : others).push_back(i);
  }
  if (costs.empty() || others.size() < 2) return std::nullopt;
  const auto narrow = [&](std::vector<std::size_t>& columns, std::string_view words) {
    if (columns.size() < 2) return;
    std::erase_if(columns, [&](std::size_t i) { return !is_named(sample.names[i], words); });
  };
  const auto holds_customers = [&](std::size_t i) {
    const IdIndex ids = sampled_ids(sample, i);
    for (std::size_t column = 0; column < customers.columns.names.size(); ++column) {
      if (2 * ids_in(customers, column, ids) > ids.size()) return true;
    }
    return false;
  };
  std::vector<std::size_t> from;
  std::ranges::copy_if(others, std::back_inserter(from), holds_customers);
  if (from.empty()) from = others;
  narrow(from, kCustomerWords);
  if (from.size() == 1) std::erase(others, from[0]);
  narrow(others, kSiteWords);
  if (costs.size() == 1 && from.size() == 1 && others.size() == 1)
    return {{from[0], others[0], costs[0]}};
  // A wide table has no customer twice, and one of its sites may be called Time Square.
  if (sampled_ids(sample, 0).size() == sample.rows.size() && sample.names.size() > 3 &&
      costs.size() == 1 && holds_customers(0) && !is_named(sample.names[1], kSiteWords)) {
    return std::nullopt;
  }
  io::refuse(
      "{}: it is not clear which of {} are the customer, the site and the cost. Name them with "
      "--cost-columns CUSTOMER,SITE,COST.",
      sample.source, io::quoted_list(sample.names));
}

class CostReader {
 public:
  CostReader(const Request& request, const io::Layer& customers)
      : request_(request),
        customers_(customers),
        file_{io::source_name(request.value(kCosts.name)), customers.size(), {}, {}, {}},
        reader_(request.workspace->open(request.value(kCosts.name)), file_.source, reading()) {}

  CostFile read() && {
    const io::Sample& sample = reader_.sample();
    if (sample.rows.empty())
      io::refuse("{}: there are no rows. Give a table of costs.", file_.source);
    const std::optional<LongForm> form = request_.has(kCostColumns)
                                             ? named_form(sample, request_.value(kCostColumns.name))
                                             : detected_form(sample, customers_);
    index_customers(form ? form->customer : 0);
    form ? read_long(*form) : read_wide();
    refuse_repeats();
    warn_of_gaps();
    return std::move(file_);
  }

 private:
  [[nodiscard]] io::ReadOptions reading() const {
    io::ReadOptions options;
    options.option = kCosts.name;
    options.decimal = request_.value("decimal");
    options.encoding = request_.value("encoding");
    options.notify = request_.notify;
    return options;
  }

  void index_customers(std::size_t column) {
    std::vector<std::size_t> rows(customers_.size());
    std::iota(rows.begin(), rows.end(), 0);
    id_column_ = id_column(customers_, rows, sampled_ids(reader_.sample(), column), kId, request_);
    for (const std::size_t row : rows)
      rows_.emplace(io::trim(customers_.columns.cell(row, id_column_)), row);
  }

  void read_long(const LongForm& form) {
    const auto& names = reader_.sample().names;
    request_.notify(io::Severity::kNote,
                    fmt::format("{}: customers in {}, sites in {}, costs in {}.", file_.source,
                                io::quoted(names[form.customer]), io::quoted(names[form.site]),
                                io::quoted(names[form.cost])));
    reader_.find_marks({form.cost});
    while (next_row()) {
      if (const auto customer = customer_at(form.customer))
        add(*customer, key_of(cells_[form.site]), form.cost);
    }
  }

  void read_wide() {
    const auto& names = reader_.sample().names;
    io::Indexes columns(names.size() - 1);
    std::iota(columns.begin(), columns.end(), 1);
    if (columns.empty())
      io::refuse("{}: it has only one column. Give one for each site too.", file_.source);
    for (const std::size_t column : columns) {
      if (key_of(names[column]) + 1 == column) continue;
      io::refuse("{}: the site {} has two columns. Keep one.", file_.source,
                 io::quoted(names[column]));
    }
    request_.notify(io::Severity::kNote,
                    fmt::format("{}: a row for each customer, and columns for {}.", file_.source,
                                io::counted(std::ssize(columns), "site")));
    reader_.find_marks(columns);
    std::vector<bool> seen(customers_.size());
    while (next_row()) {
      const auto customer = customer_at(0);
      if (!customer) continue;
      if (seen[*customer]) {
        refuse_row(fmt::format(
            "the customer {} has a second row. Keep one. If the table has a row for each customer "
            "and site, name its columns with --cost-columns CUSTOMER,SITE,COST.",
            io::quoted(cells_[0])));
      }
      seen[*customer] = true;
      for (const std::size_t column : columns) add(*customer, column - 1, column);
    }
  }

  bool next_row() {
    constexpr std::int64_t kRowsBetweenReports = 4096;
    if (reader_.line() % kRowsBetweenReports == 0)
      Work(request_.run_options()).report("reading costs");
    return reader_.next(cells_);
  }

  [[noreturn]] void refuse_row(const std::string& problem) const {
    io::refuse("{}, line {}: {}", file_.source, reader_.line(), problem);
  }

  std::optional<std::uint32_t> customer_at(std::size_t column) {
    const auto found = rows_.find(std::string(cells_[column]));
    if (found != rows_.end()) return found->second;
    if (!request_.has("skip-invalid")) {
      refuse_row(
          fmt::format("no customer has the id {} in the column {} of {}. Correct it, name the ids' "
                      "column with --id, or drop such rows with --skip-invalid.",
                      io::quoted(cells_[column]), io::quoted(customers_.columns.names[id_column_]),
                      customers_.source));
    }
    ++skipped_;
    return std::nullopt;
  }

  std::uint32_t key_of(std::string_view id) {
    if (id.empty()) refuse_row("a site has no id. Give it one.");
    const auto [at, is_new] = file_.keys.try_emplace(std::string(id), file_.ids.size());
    if (is_new) file_.ids.emplace_back(id);
    return at->second;
  }

  void add(std::uint32_t customer, std::uint32_t place, std::size_t column) {
    const std::string_view text = cells_[column];
    const std::optional<Weight> cost = reader_.decimal(cells_, column);
    // Routers write these for a trip that cannot be made.
    if (!cost && (text.empty() || io::listed(io::lower(text), "na n/a nan null none inf infinity")))
      return;
    if (!cost || cost->units < 0) {
      refuse_row(
          fmt::format("the cost {} in the column {} is {}. Give 0 or more, or leave it empty for a "
                      "trip that cannot be made.",
                      io::quoted(text), io::quoted(reader_.sample().names[column]),
                      cost ? "negative" : "no number"));
    }
    if (std::ssize(file_.costs) == kMaxPairs) {
      refuse_row(
          fmt::format("there are more than {}, which is the limit. Leave out trips that are too "
                      "long to be made.",
                      io::counted(kMaxPairs, "cost")));
    }
    file_.costs.push_back({customer, place, *cost});
  }

  void refuse_repeats() {
    const auto pair = [](const Cost& cost) {
      return std::uint64_t{cost.customer} << 32 | cost.place;
    };
    if (!std::ranges::is_sorted(file_.costs, {}, pair)) std::ranges::sort(file_.costs, {}, pair);
    const auto twice = std::ranges::adjacent_find(file_.costs, {}, pair);
    if (twice == file_.costs.end()) return;
    io::refuse("{}: the cost from {} to {} is repeated. Keep one.", file_.source,
               io::quoted(customers_.columns.cell(twice->customer, id_column_)),
               io::quoted(file_.ids[twice->place]));
  }

  void warn_of_gaps() const {
    if (file_.costs.empty())
      io::refuse("{}: it has no cost for any customer. Check the ids.", file_.source);
    if (skipped_ > 0) {
      request_.notify(io::Severity::kWarning,
                      fmt::format("{}: skipped {} of unknown customers.", file_.source,
                                  io::counted(skipped_, "row")));
    }
    std::vector<bool> travels(customers_.size());
    for (const Cost& cost : file_.costs) travels[cost.customer] = true;
    const auto first = std::find(travels.begin(), travels.end(), false);
    if (first == travels.end()) return;
    request_.notify(
        io::Severity::kWarning,
        fmt::format("{}: it has no cost for {} of {}, such as {}. No outlet can serve them.",
                    file_.source,
                    io::grouped(std::to_string(std::count(first, travels.end(), false))),
                    io::counted(std::ssize(travels), "customer"),
                    io::quoted(customers_.columns.cell(first - travels.begin(), id_column_))));
  }

  const Request& request_;
  const io::Layer& customers_;
  CostFile file_;
  io::CellReader reader_;
  io::Cells cells_;
  std::size_t id_column_ = 0;
  /// The customers' rows, by id.
  IdIndex rows_;
  std::int64_t skipped_ = 0;
};

}  // namespace

CostFile read_costs(const Request& request, const io::Layer& customers) {
  return CostReader(request, customers).read();
}

std::size_t id_column(const io::Layer& layer, std::span<const std::size_t> rows,
                      const IdIndex& known, const Option& option, const Request& request) {
  const std::vector<std::string>& names = layer.columns.names;
  const std::string flag = fmt::format("--{}", option.name);
  std::size_t column = 0;
  if (request.has(option)) {
    column = io::find_column(names, request.value(option.name), layer.source, flag);
  } else {
    // By the ids held, and then by whether it is called an id.
    std::vector<std::pair<std::size_t, bool>> fits;
    for (std::size_t i = 0; i < names.size(); ++i)
      fits.emplace_back(ids_in(layer, i, known), is_named(names[i], "id geoid"));
    const auto best = std::ranges::max_element(fits);
    if (best == fits.end() || best->first == 0) {
      io::refuse(
          "{}: no column holds ids that {} knows, such as {}. Ids are text, so 007 is not 7. "
          "Correct them, or name their column with {}.",
          layer.source, io::source_name(request.value(kCosts.name)),
          io::quoted(known.empty() ? "" : known.begin()->first), flag);
    }
    column = best - fits.begin();
    for (std::size_t other = column + 1; other < names.size(); ++other) {
      const auto differs = [&](std::size_t row) {
        return layer.columns.cell(row, other) != layer.columns.cell(row, column);
      };
      if (fits[other] != *best || std::ranges::none_of(rows, differs)) continue;
      io::refuse("{}: the columns {} could each hold the ids. Choose with {}.", layer.source,
                 io::quoted_list({names[column], names[other]}), flag);
    }
    request.notify(io::Severity::kNote,
                   fmt::format("{}: ids in {}.", layer.source, io::quoted(names[column])));
  }
  IdIndex seen;
  for (const std::size_t row : rows) {
    const auto [at, is_new] = seen.emplace(io::trim(layer.columns.cell(row, column)), row);
    if (is_new) continue;
    io::refuse(
        "{}: the id {} in the column {} is repeated, in rows {} and {} of its data. Give each row "
        "its own id, or name another column with {}.",
        layer.source, io::quoted(at->first), io::quoted(names[column]), at->second + 1, row + 1,
        flag);
  }
  return column;
}

}  // namespace standoff::questions
