#include "questions/groups.h"
#include "questions/planning.h"
#include "questions/question.h"
#include "questions/single/single.h"

namespace standoff::questions {
namespace {

report::Answer run_solve(const Request& request) {
  Stopwatch stopwatch;
  const auto market = load_market(request);
  const Options options = solve_options(request, *market);
  stopwatch.reading_done();
  const Result result = solve_market(*market, options, request.notify);
  stopwatch.solving_done();
  report::Answer answer = single_answer(result, market);
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

}  // namespace

Command solve_command() {
  return {
      "solve",
      "Where should I open?",
      "standoff solve customers.csv\n"
      "standoff solve towns.csv -R 15km -o answer.geojson\n"
      "standoff solve tracts.gpkg --weight households -R 1500ft --json\n"
      "standoff solve towns.csv -R 15km --along roads.shp\n"
      "standoff solve towns.csv --by province -o provinces.gpkg",
      {
          kMinDistance,
          {"method", "NAME", "fast (default), parametric, lines, enumerate or lp"},
          {.name = "by",
           .value = "COLUMN",
           .help = "Solve each group of rows as a market of its own",
           .run = run_groups},
          {.name = "within",
           .value = "FILE",
           .help = "Open inside these polygons",
           .run = run_restricted},
          {.name = "along", .value = "FILE", .help = "Open on these lines", .run = run_restricted},
          {.name = "among",
           .value = "FILE",
           .help = "Open at one of these sites",
           .run = run_restricted},
      },
      run_solve};
}

}  // namespace standoff::questions
