// Lays out the SVG figure: a heading, maps or a chart, a legend and notes.

#include <ostream>

#include "report/map/chart.h"
#include "report/map/dots.h"
#include "report/map/grid.h"
#include "report/map/legend.h"
#include "report/map/panel.h"
#include "report/map/words.h"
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
    y_ = drawing_.paragraph({kMargin, y_}, kInner, caption.headline, {20, colour::kInk, true});
    std::string setting;
    for (const Fact& fact : caption.facts) {
      if (io::listed(fact.label, "Market Chain Rule Allowed Curve")) {
        setting += (setting.empty() ? "" : "  ·  ") + fact.text;
      }
    }
    y_ = drawing_.paragraph({kMargin, y_ + 2}, kInner, setting, {13, colour::kMuted}) + 14;
  }

  [[nodiscard]] Dots dots_for(const Picture& picture, const Lens& lens, std::size_t most) const {
    const double across = lens.frame.size() / lens.scale;
    return gather(picture, lens.view.grown(across / 20), across, most, options_.run);
  }

  /// The market on the left. On the right go the split, the table and the close-ups, and the legend
  /// if those leave room.
  void draw_market() {
    Picture picture = compose(answer_, kBudget, true, options_);
    if (picture.table) picture.views.resize(std::min<std::size_t>(picture.views.size(), 2));
    const std::span<const View> close_ups = std::span(picture.views).subspan(1);
    const std::size_t stacked = close_ups.size() + (picture.table ? 1 : 0);
    const double width = kInner - kGap - kColumn;
    const io::Box& whole = picture.views.front().box;
    const double height = std::round(
        std::clamp(width * whole.height() / whole.width(), stacked > 0 ? 560.0 : 420.0, 720.0));
    const Lens lens(whole, {{kMargin, y_}, {kMargin + width, y_ + height}});
    const double left = kWidth - kMargin - kColumn;

    double y = draw_split(drawing_, {left, y_ - 3}, kColumn, picture) + 16;
    if (picture.table) y = draw_table(drawing_, {left, y}, kColumn, *picture.table) + 14;
    std::vector<Lens> lenses;
    const double each = stacked > 1 ? (lens.frame.high.y - y + 12) / std::ssize(close_ups) : 290;
    for (const View& view : close_ups) {
      const auto letter = static_cast<char>('A' + lenses.size());
      drawing_.text({left, y + 12}, fmt::format("{}. {}", letter, view.title),
                    {13, colour::kInk, true});
      lenses.emplace_back(view.box, io::Box{{left, y + 19}, {left + kColumn, y + each - 12}});
      y += each;
    }

    const auto pointer_to = [&](std::size_t k) {
      if (k == lenses.size()) return std::optional<View>();
      return std::optional(View{std::string(1, static_cast<char>('A' + k)), lenses[k].view});
    };
    const Dots dots = dots_for(picture, lens, kBudget.dots);
    draw_grid(drawing_, lens, picture.market->plane);
    draw_panel(drawing_, picture, {lens, dots, pointer_to(0), 14});
    for (std::size_t k = 0; k < lenses.size(); ++k) {
      Dots near = dots_for(picture, lenses[k], kBudget.dots / 4);
      // A light customer must not look heavy only because its neighbours are out of view.
      near.unit_radius = std::min(near.unit_radius / kNominalPixels * kColumn * 1.5,
                                  unit_radius(dots, lenses[k].scale)) *
                         kNominalPixels / lenses[k].frame.size();
      draw_panel(drawing_, picture, {lenses[k], near, pointer_to(k + 1), 3});
    }

    std::vector<Key> keys;
    add_keys(keys, picture);
    const double below = lens.frame.high.y + 30;
    const Point corner = stacked > 1 ? Point{kMargin, below} : Point{left, y};
    y = draw_keys(drawing_, corner, stacked > 1 ? kInner : kColumn, keys);
    y = draw_sizes(drawing_, {corner.x + 2, y + 2}, dots, unit_radius(dots, lens.scale));
    y_ = std::max(y, below - 4);
    notes_ = picture.caption.notes;
    notes_.push_back(merging_note(dots, picture.market->plane));
  }

  /// A small map for each market.
  void draw_groups() {
    constexpr std::size_t kMost = 24;
    std::vector<const Answer*> solved;
    for (const Answer& group : answer_.groups) {
      if (group.market && !group.scene.empty() && solved.size() < kMost) solved.push_back(&group);
    }
    const std::size_t columns = solved.size() <= 2 || solved.size() == 4 ? 2
                                : solved.size() <= 9                     ? 3
                                                                         : 4;
    const double side = std::floor((kInner + kGap) / static_cast<double>(columns) - kGap);
    const Budget budget = kBudget.split(std::max<std::size_t>(1, solved.size() / 2));
    std::vector<Key> keys;
    bool merged = false;
    for (std::size_t i = 0; i < solved.size(); ++i) {
      Picture picture = compose(*solved[i], budget, true, options_);
      const double left = kMargin + static_cast<double>(i % columns) * (side + kGap);
      const Font font = {13, colour::kInk, true};
      drawing_.text({left, y_ + 12}, fitted(shown(solved[i]->group), font, side - 100), font);
      drawing_.text({left + side, y_ + 12}, "keeps " + share_text(picture.kept_share),
                    {13, colour::kLeaderDark, false, Align::kEnd});
      for (Layer& layer : picture.layers) {
        layer.label = role_named(layer.role).label;
        for (Item& item : layer.items) item.label.clear();
      }
      const Lens lens(picture.views.front().box, {{left, y_ + 19}, {left + side, y_ + 19 + side}});
      Dots dots = dots_for(picture, lens, budget.dots);
      if (dots.list.size() < 500) dots.unit_radius *= std::sqrt(kNominalPixels / side);
      merged = merged || dots.cell > 0;
      draw_panel(drawing_, picture, {lens, dots});
      add_keys(keys, picture);
      if (i % columns == columns - 1 || i + 1 == solved.size()) y_ += side + 19 + 16;
    }
    y_ = draw_keys(drawing_, {kMargin, y_}, kInner, keys);
    notes_ = {"Each map has its own scale, for distances and for weights."};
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
  out << map::Figure(answer, options).markup();
}

}  // namespace standoff::report
