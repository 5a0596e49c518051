#include "questions/groups.h"

#include <algorithm>
#include <exception>
#include <numeric>
#include <unordered_map>

#include "io/json/result_json.h"
#include "io/table/schema.h"
#include "report/summary.h"
#include "solve/each.h"

namespace standoff::questions {
namespace {

using namespace report;

/// One group's request and answer. Threads fill these in, so messages wait here.
struct Job {
  Request request;
  std::shared_ptr<const io::Dataset> market;
  Answer answer;
  std::vector<std::string> warnings;
  std::string error;
  /// Set if the error is a fault in Standoff.
  std::exception_ptr thrown;

  void attempt(const std::function<void()>& step) {
    if (!error.empty()) return;
    try {
      step();
    } catch (const InputError& refusal) {
      error = refusal.what();
      answer.status = kBadInput;
    } catch (const InternalError& fault) {
      error = std::string(kFaultPrefix) + fault.what();
      answer.status = kFailure;
      thrown = std::current_exception();
    }
  }
};

/// A row of the summary: how much the group's leader keeps, and where.
TextRow group_row(const RowGroup& group, const Job& job) {
  TextRow row = {io::quoted(group.name), io::grouped(std::to_string(group.rows.size())), "", "",
                 job.error.empty() ? job.answer.headline : "not solved"};
  if (const io::Json* leader = job.answer.document.find("leader")) {
    const Site site = io::saved_site({*leader, "the result"});
    row = {row[0], row[1], weight_text(site.weight), share_text(site.share),
           site_text(site, job.market->plane)};
  }
  return row;
}

class GroupRun {
 public:
  /// Reads every file once, and gives each group a workspace that hands out its part.
  GroupRun(const Question& question, Request& request) : question_(question), request_(request) {
    io::ReadOptions reading = request.read_options();
    reading.keep_columns = true;
    const io::Layer customers = request.workspace->read_layer(request.value("customers"), reading);
    groups_ = split_rows(customers, request.value("by"));
    jobs_.resize(groups_.size());
    for_each_job([&](Job& job, const RowGroup& group) {
      job.request.workspace->read_layer = [&](const auto&, const auto&) {
        return group_layer(customers, group);
      };
      job.market = job.request.market();
    });
    const io::Dataset& market = *first_solvable().market;
    std::vector<Option> options = question.options;
    options.push_back(kOutline);
    for (const Option& option : options) {
      // A slip in an option or in a second file is no group's fault.
      if (option.type == Type::kDistance) static_cast<void>(request.distance(option, market.plane));
      if (!option.reads_layer() || !request.has(option)) continue;
      const std::string file = request.value(option.name);
      layers_[file] = request.workspace->read_layer(file, request.layer_options(option, market));
    }
    warn_of_mixed_units(market);
  }

  /// Returns how many groups were answered.
  std::int64_t answer_each() {
    for_each_job([&](Job& job, const RowGroup&) {
      job.request.workspace->read_layer = [this](const std::string& file, const auto&) {
        std::vector<std::size_t> rows(layers_.at(file).size());
        std::iota(rows.begin(), rows.end(), 0);
        return layers_.at(file).subset(rows);
      };
      job.answer = answer_one(question_, job.request);
    });
    static_cast<void>(first_solvable());
    return std::ranges::count(jobs_, "", &Job::error);
  }

  [[nodiscard]] Answer whole_answer(std::int64_t solved) {
    Answer whole;
    whole.kind = question_.kind;
    std::vector<TextRow> rows = {{"Group", "Customers", "Keeps", "Share", "Open at"}};
    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      Job& job = jobs_[k];
      const RowGroup& group = groups_[k];
      rows.push_back(group_row(group, job));
      Answer& part = whole.groups.emplace_back(std::move(job.answer));
      part.group = group.name.empty() ? "(blank)" : group.name;
      io::Json item = io::Json::object({{"group", group.name}, {"by", request_.value("by")}})
                          .extend(std::move(part.document));
      if (job.error.empty()) {
        request_.counts = job.request.counts;
        request_.add_stats(item);
      } else {
        item["error"] = job.error;
        part.headline = "Not solved: " + job.error;
        whole.status = std::max(whole.status, part.status);
      }
      part.document = whole.document.push_back(std::move(item));
    }
    whole.headline = fmt::format(
        "Solved {}{}, by {}.", solved < std::ssize(jobs_) ? fmt::format("{} of ", solved) : "",
        io::counted(std::ssize(jobs_), "market"), io::quoted(request_.value("by")));
    for (const Fact& fact : std::ranges::find(whole.groups, 0, &Answer::status)->facts) {
      if (fact.label == "Rule") whole.facts.push_back(fact);
    }
    whole.details = "\n" + table_lines(rows, "lrrrl");
    pass_on_messages();
    return whole;
  }

 private:
  void for_each_job(const std::function<void(Job&, const RowGroup&)>& step) {
    std::vector<std::size_t> sizes;
    for (const RowGroup& group : groups_) sizes.push_back(group.rows.size());
    for_each_market(sizes, request_.run_options(), [&](std::size_t k, const Options& own) {
      Job& job = jobs_[k];
      job.request.arguments = request_.arguments;
      job.request.arguments["threads"] = {std::to_string(own.threads)};
      job.request.progress = own.progress;
      job.request.cancelled = own.cancelled;
      job.request.notify = [&job](io::Severity level, const std::string& text) {
        if (level == io::Severity::kWarning) job.warnings.push_back(text);
      };
      job.attempt([&] { step(job, groups_[k]); });
    });
  }

  [[nodiscard]] const Job& first_solvable() const {
    const auto job = std::ranges::find(jobs_, "", &Job::error);
    if (job != jobs_.end()) return *job;
    if (jobs_[0].thrown) std::rethrow_exception(jobs_[0].thrown);
    io::refuse("no group can be solved. For {}: {}", io::quoted(groups_[0].name), jobs_[0].error);
  }

  void warn_of_mixed_units(const io::Dataset& first) const {
    const auto differs = [&](const Job& job) {
      return job.market && job.market->plane.metres_per_unit() != first.plane.metres_per_unit();
    };
    if (std::ranges::none_of(jobs_, differs)) return;
    request_.notify(io::Severity::kWarning,
                    "some groups are solved in the file's own units and others in metres. Give -R "
                    "a unit, such as 500m, so that it means the same in all.");
  }

  void pass_on_messages() const {
    constexpr std::int64_t kMostWarnings = 10;
    std::int64_t count = 0;
    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      const std::string name = "group " + io::quoted(groups_[k].name);
      for (const std::string& text : jobs_[k].warnings) {
        if (++count <= kMostWarnings)
          request_.notify(io::Severity::kWarning, fmt::format("{}: {}", name, text));
      }
      if (!jobs_[k].error.empty()) {
        request_.notify(io::Severity::kWarning, name + " is not solved: " + jobs_[k].error);
      }
    }
    if (count > kMostWarnings) {
      request_.notify(io::Severity::kWarning,
                      fmt::format("and {} about single groups.",
                                  io::counted(count - kMostWarnings, "more warning")));
    }
  }

  const Question& question_;
  Request& request_;
  /// The second files, as they were read.
  std::map<std::string, io::Layer> layers_;
  std::vector<RowGroup> groups_;
  std::vector<Job> jobs_;
};

}  // namespace

std::vector<RowGroup> split_rows(const io::Layer& customers, const std::string& column) {
  const io::Columns& columns = customers.columns;
  if (columns.names.empty()) {
    io::refuse("{}: it has no columns to group by. Leave out --by.", customers.source);
  }
  const std::size_t index = io::find_column(columns.names, column, customers.source, "--by");
  std::vector<RowGroup> groups;
  std::unordered_map<std::string_view, std::size_t> known;
  for (std::size_t row = 0; row < customers.size(); ++row) {
    const auto [at, is_new] = known.try_emplace(io::trim(columns.cell(row, index)), groups.size());
    if (is_new) groups.push_back({std::string(at->first), {}});
    groups[at->second].rows.push_back(row);
  }
  if (groups.empty()) io::refuse("{}: there are no customers.", customers.source);
  return groups;
}

io::Layer group_layer(const io::Layer& customers, const RowGroup& group) {
  io::Layer layer = customers.subset(group.rows);
  layer.skipped = customers.skipped;
  return layer;
}

Answer answer_groups(const Question& question, Request& request) {
  GroupRun run(question, request);
  return run.whole_answer(request.timed([&] { return run.answer_each(); }));
}

}  // namespace standoff::questions
