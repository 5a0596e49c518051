// Lays out the SVG figure: a heading, maps or a chart, a legend and notes.

#include <ostream>

#include "report/map/chart.h"
#include "report/map/dots.h"
#include "report/map/grid.h"
#include "report/map/legend.h"
#include "report/map/panel.h"
#include "report/map/words.h"
#include "report/scatter/scatter.h"
#include "report/summary.h"

namespace standoff::report {
namespace map {
namespace {

constexpr double kWidth = 960;
constexpr double kMargin = 28;
constexpr double kInner = kWidth - 2 * kMargin;
constexpr double kGap = 20;
constexpr double kColumn = 270;
constexpr Budget kBudget = {.dots = 12'000, .markers = 2'000, .corners = 40'000, .rows = 10};

class Figure {
 public:
  Figure(const Answer& answer, const WriteOptions& options) : answer_(answer), options_(options) {
    const Caption caption = caption_of(answer);
    drawing_.add("<title>{}</title>", escaped(caption.headline));
    drawing_.add(R"(<rect width="100%" height="100%" fill="{}"/>)", colour::kPaper);
    draw_heading(caption);
    if (!answer.groups.empty()) {
      draw_groups();
    } else if (has_curve(answer)) {
      draw_chart(drawing_, answer, {{kMargin, y_}, {kWidth - kMargin, y_ + 460}});
      y_ += 460;
    } else {
      draw_market();
    }
    for (const std::string& note : notes_) {
      if (!note.empty()) y_ = drawing_.paragraph({kMargin, y_}, kInner, note, {12, colour::kMuted});
    }
  }

  [[nodiscard]] std::string markup() const {
    return drawing_.element(kWidth, y_ + kMargin - 10, R"(role="img")");
  }

 private:
  void draw_heading(const Caption& caption) {
    Font font = {20, colour::kInk, true};
    while (font.size > 16 && text_width(caption.headline, font) > kInner) --font.size;
    y_ = drawing_.paragraph({kMargin, y_}, kInner, caption.headline, font);
    std::string setting;
    for (const std::string& text : caption.setting)
      setting += (setting.empty() ? "" : "  ·  ") + text;
    y_ = drawing_.paragraph({kMargin, y_ + 2}, kInner, setting, {13, colour::kMuted}) + 14;
  }

  [[nodiscard]] Dots dots_for(const MapModel& model, const Viewport& viewport,
                              std::size_t most) const {
    const double across = viewport.frame.size() / viewport.scale;
    return gather(model, viewport.view.grown(across / 20), across, most, options_.run);
  }

  /// Those of the closer views that would show at least twice as large as in the one before.
  static std::vector<View> close_ups(const MapModel& model, double scale) {
    std::vector<View> views;
    for (const View& view : std::span(model.views).subspan(1)) {
      const double own = kColumn / view.box.size();
      // A second one would crowd out the table, or show another region than the one that matters.
      const bool is_beside_the_point =
          !views.empty() &&
          (model.table || model.find("free_leader") != nullptr || model.find("region") != nullptr);
      // A choice: what is under a metre across is a point to a planner.
      if (view.box.size() * model.market->plane.metres_per_unit().value_or(io::Box::kFar) < 1)
        continue;
      if (own < 2 * scale || is_beside_the_point) continue;
      views.push_back(view);
      scale = own;
    }
    return views;
  }

  /// Stacks the close-ups from `corner` down, each under its title.
  std::vector<Viewport> frame_close_ups(const std::vector<View>& views, Point corner, double each) {
    std::vector<Viewport> viewports;
    for (const View& view : views) {
      const auto [x, y] = corner;
      drawing_.text({x, y + 12}, letter(viewports.size()) + ". " + view.title,
                    {13, colour::kInk, true});
      drawing_.text({x + kColumn, y + 12}, view.remark, {12, colour::kMuted, false, Align::kEnd});
      viewports.emplace_back(view.box, io::Box{{x, y + 19}, {x + kColumn, y + each - 12}});
      corner.y += each;
    }
    return viewports;
  }

  static std::string letter(std::size_t close_up) { return {static_cast<char>('A' + close_up)}; }

  void draw_maps(const MapModel& model, const Viewport& whole, const Dots& dots,
                 const std::vector<Viewport>& closer) {
    const auto pointer_to = [&](std::size_t k) {
      return k < closer.size() ? std::optional(View{letter(k), closer[k].view}) : std::nullopt;
    };
    draw_grid(drawing_, whole, model.market->plane);
    draw_panel(drawing_, model, {whole, dots, pointer_to(0), 14});
    const double radius = unit_radius(dots, whole.scale);
    for (std::size_t k = 0; k < closer.size(); ++k) {
      Dots near = dots_for(model, closer[k], kBudget.dots / 4);
      // A customer looks much as it does in the market's map, whoever else is in view.
      const double own = unit_radius(near, closer[k].scale);
      if (own > 0 && dots.cell == 0) near.unit_radius *= std::clamp(own, radius, 2 * radius) / own;
      if (dots.cell > 0) near.unit_radius *= 0.65;
      draw_panel(drawing_, model, {closer[k], near, pointer_to(k + 1), 2, true});
    }
  }

  /// The market on the left. On the right go the split, the table and the close-ups, and the legend
  /// if those leave room.
  void draw_market() {
    const MapModel model = compose(answer_, kBudget, false, options_);
    const double width = kInner - kGap - kColumn;
    const io::Box& whole = model.views.front().box;
    double height = std::clamp(std::round(width * whole.height() / whole.width()), 400.0, 700.0);
    const std::vector<View> views =
        close_ups(model, std::min(width / whole.width(), height / whole.height()));
    std::vector<Key> keys;
    add_keys(keys, model);

    const double left = kWidth - kMargin - kColumn;
    double y = draw_split(drawing_, {left, y_ - 3}, kColumn, model);
    if (y > y_) y += 16;
    if (model.table) y = draw_table(drawing_, {left, y}, kColumn, *model.table) + 14;
    const auto count = static_cast<double>(views.size());
    const double used = y - y_;
    const double with_legend = used + 270 * count + 26 * static_cast<double>(keys.size() + 1);
    const bool legend_fits = with_legend <= std::max(height + 30, 640.0) || views.empty();
    double each = 270;
    if (legend_fits) {
      height = std::max(height, std::round(with_legend) - 20);
    } else {
      each = std::clamp((height - used + 12) / count, 260.0, 340.0);
      height = std::round(used + count * each - 12);
    }
    const Viewport viewport(whole, {{kMargin, y_}, {kMargin + width, y_ + height}});
    const std::vector<Viewport> closer = frame_close_ups(views, {left, y}, each);
    const Dots dots = dots_for(model, viewport, kBudget.dots);
    draw_maps(model, viewport, dots, closer);

    const double below = viewport.frame.high.y + 30;
    y = draw_legend(drawing_, legend_fits ? Point{left, y + count * each} : Point{kMargin, below},
                    legend_fits ? kColumn : kInner, keys, dots, unit_radius(dots, viewport.scale));
    y_ = std::max(y, below - 4);
    notes_ = model.caption.notes;
    notes_.push_back(merging_note(dots, model.market->plane));
  }

  /// A small map for each market.
  void draw_groups() {
    constexpr std::size_t kMost = 24;
    std::vector<const Answer*> solved;
    for (const Answer& group : answer_.groups) {
      if (group.market && !group.features.empty() && solved.size() < kMost)
        solved.push_back(&group);
    }
    const std::size_t columns = solved.size() <= 2 || solved.size() == 4 ? 2
                                : solved.size() <= 9                     ? 3
                                                                         : 4;
    const double side = std::floor((kInner + kGap) / static_cast<double>(columns) - kGap);
    const Budget budget = kBudget.split(std::max<std::size_t>(1, solved.size() / 2));
    std::vector<Key> keys;
    bool merged = false;
    for (std::size_t i = 0; i < solved.size(); ++i) {
      MapModel model = compose(*solved[i], budget, false, options_);
      const double left = kMargin + static_cast<double>(i % columns) * (side + kGap);
      const Font font = {13, colour::kInk, true};
      drawing_.text({left, y_ + 12}, fitted(shown(solved[i]->group), font, side - 100), font);
      drawing_.text({left + side, y_ + 12}, "keeps " + share_text(model.parties[0].share),
                    {13, colour::kLeaderDark, false, Align::kEnd});
      for (Layer& layer : model.layers) {
        layer.label = role_named(layer.role).label;
        for (Item& item : layer.items) item.label.clear();
      }
      const Viewport viewport(model.views.front().box,
                              {{left, y_ + 19}, {left + side, y_ + 19 + side}});
      Dots dots = dots_for(model, viewport, budget.dots);
      if (dots.list.size() < 500) dots.unit_radius *= std::sqrt(kNominalPixels / side);
      merged = merged || dots.cell > 0;
      for (const std::string& note : model.caption.notes)
        notes_.push_back(shown(solved[i]->group, 40) + ": " + note);
      draw_panel(drawing_, model, {viewport, dots});
      add_keys(keys, model);
      if (i % columns == columns - 1 || i + 1 == solved.size()) y_ += side + 19 + 16;
    }
    y_ = draw_legend(drawing_, {kMargin, y_}, kInner, keys);
    notes_.emplace_back("Each map has its own scale, for distances and for weights.");
    if (merged) notes_.emplace_back("For display, neighbouring customers are summed.");
    if (solved.size() < answer_.groups.size()) {
      notes_.push_back(fmt::format("The first {} solved of {} are drawn.", solved.size(),
                                   io::counted(std::ssize(answer_.groups), "market")));
    }
  }

  const Answer& answer_;
  const WriteOptions& options_;
  Drawing drawing_;
  /// The lower edge of what is drawn so far.
  double y_ = kMargin - 8;
  std::vector<std::string> notes_;
};

}  // namespace
}  // namespace map

void write_svg(const Answer& answer, std::ostream& out, const WriteOptions& options) {
  out << (is_scatter(answer) ? scatter_svg(answer) : map::Figure(answer, options).markup());
}

}  // namespace standoff::report
