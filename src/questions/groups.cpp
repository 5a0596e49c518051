#include "questions/groups.h"

#include <algorithm>
#include <exception>
#include <numeric>
#include <unordered_map>

#include "io/table/schema.h"
#include "questions/planning.h"
#include "questions/single/single.h"
#include "report/planning.h"
#include "solve/each.h"

namespace standoff::questions {
namespace {

/// One group's market and answer. Threads fill these in, so messages wait here.
struct Job {
  std::shared_ptr<const io::Dataset> market;
  report::Answer answer;
  std::optional<Site> leader;
  Counts counts;
  std::vector<std::string> warnings;
  std::string error;
  /// Set if the error is a fault in Standoff.
  std::exception_ptr thrown;

  [[nodiscard]] io::Notify notify() {
    return [this](io::Severity level, const std::string& text) {
      if (level == io::Severity::kWarning) warnings.push_back(text);
    };
  }

  void attempt(const std::function<void()>& step) {
    if (!error.empty()) return;
    try {
      step();
    } catch (const InputError& refusal) {
      error = refusal.what();
      answer.status = report::kBadInput;
    } catch (const InternalError& fault) {
      error = std::string(report::kFaultPrefix) + fault.what();
      answer.status = report::kFailure;
      thrown = std::current_exception();
    }
  }
};

class GroupRun {
 public:
  explicit GroupRun(const Request& request)
      : request_(request), kind_(place_kind(request)), reading_(read_options(request)) {
    reading_.keep_columns = true;
    const io::Layer customers = request.read_layer(request.value("customers"), reading_);
    groups_ = split_rows(customers, request.value("by"));
    jobs_.resize(groups_.size());
    for_each_job([&](std::size_t k, const Options& run) {
      io::ReadOptions own = reading_;
      own.run = run;
      own.notify = jobs_[k].notify();
      jobs_[k].market =
          std::make_shared<io::Dataset>(io::make_dataset(group_layer(customers, groups_[k]), own));
    });
    const io::Dataset& market = *first_solvable().market;
    // A slip in an option is no group's fault.
    static_cast<void>(solve_options(request, market));
    warn_of_mixed_units(market);
    if (kind_ != nullptr) {
      reading_ = layer_options(request, kind_->role, market);
      places_ = request.read_layer(request.value(kind_->option), reading_);
    }
  }

  void solve_all() {
    for_each_job([&](std::size_t k, Options options) {
      Job& job = jobs_[k];
      const Options asked = solve_options(request_, *job.market);
      options.min_distance = asked.min_distance;
      options.method = asked.method;
      const Result result =
          kind_ != nullptr ? solve_restricted_job(job, options) : solve_free_job(job, options);
      job.leader = static_cast<const Site&>(result.leader);
      job.counts = result.counts;
    });
    static_cast<void>(first_solvable());
  }

  [[nodiscard]] report::Answer answer(const Stopwatch& stopwatch) {
    report::Answer whole;
    std::vector<report::GroupLine> lines;
    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      Job& job = jobs_[k];
      const RowGroup& group = groups_[k];
      lines.push_back({group.name, std::ssize(group.rows), job.leader,
                       job.leader ? &job.market->plane : nullptr});
      report::Answer& part = whole.groups.emplace_back(std::move(job.answer));
      part.group = group.name.empty() ? "(blank)" : group.name;
      io::Json item = io::Json::object({{"group", group.name}, {"by", request_.value("by")}});
      for (std::size_t i = 0; i < part.document.keys().size(); ++i) {
        item.append(part.document.keys()[i], part.document.items()[i]);
      }
      if (job.leader) {
        stopwatch.add_stats(request_, job.counts, item);
      } else {
        item["error"] = job.error;
        part.summary = "Not solved: " + job.error + "\n";
        whole.status = std::max(whole.status, part.status);
      }
      part.document = whole.document.push_back(std::move(item));
    }
    whole.summary = report::groups_summary(lines, request_.value("by"));
    pass_on_messages();
    return whole;
  }

 private:
  void for_each_job(const std::function<void(std::size_t, const Options&)>& step) {
    std::vector<std::size_t> sizes;
    for (const RowGroup& group : groups_) sizes.push_back(group.rows.size());
    for_each_market(sizes, run_options(request_), [&](std::size_t k, const Options& own) {
      jobs_[k].attempt([&] { step(k, own); });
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

  static Result solve_free_job(Job& job, const Options& options) {
    Result result = solve_market(*job.market, options, job.notify());
    job.answer = single_answer(result, job.market);
    return result;
  }

  Result solve_restricted_job(Job& job, const Options& options) const {
    io::ReadOptions own = reading_;
    own.run = options;
    own.notify = job.notify();
    std::vector<std::size_t> rows(places_.size());
    std::iota(rows.begin(), rows.end(), 0);
    io::Layer layer = places_.subset(rows);
    job.market->plane.bring(layer, job.market->bounds, own);
    const auto places = io::Places::from(*kind_, std::move(layer));
    const io::PlaceParts parts(places);
    const RestrictedResult result =
        solve_restricted(job.market->customers.customers(), parts.allowed(), options);
    warn_if_between_millimetres(result.leader, job.market->plane, own.notify);
    job.answer = restricted_answer(result, places, parts, job.market);
    return static_cast<const Result&>(result);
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

  const Request& request_;
  const io::PlaceKind* kind_;
  /// For the file that was read last.
  io::ReadOptions reading_;
  io::Layer places_;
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

report::Answer run_groups(const Request& request) {
  Stopwatch stopwatch;
  GroupRun run(request);
  stopwatch.reading_done();
  run.solve_all();
  stopwatch.solving_done();
  return run.answer(stopwatch);
}

}  // namespace standoff::questions
