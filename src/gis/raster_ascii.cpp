// The cells of an Esri ASCII grid: a header of names and values, then words between white space.

#include <algorithm>
#include <cmath>
#include <limits>

#include "gis/raster_band.h"
#include "io/number.h"

namespace standoff::gis {
namespace {

bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }

/// Some programs write a decimal comma, and none writes thousands.
std::optional<double> read_number(std::string_view word) {
  if (const std::optional<double> value = io::parse_double(word)) return value;
  std::string pointed(word);
  std::ranges::replace(pointed, ',', '.');
  return io::parse_double(pointed);
}

class AsciiCells : public CellSource {
 public:
  AsciiCells(const std::string& location, const std::string& source, int width, int height,
             const io::ReadOptions& options)
      : file_(GDAL(VSIFOpenL)(location.c_str(), "rb")),
        source_(source),
        options_(options),
        cells_(std::int64_t{width} * height) {
    if (!file_) io::refuse("{}: it cannot be opened. Check that it is still there.", source);
    read_header();
  }

  void fetch(const CellRun& run, Cells& cells) override {
    for (int i = 0; i < run.count; ++i, ++done_, advance()) {
      if (word_.empty()) {
        io::refuse("{}: it is damaged (it has {} of the header's {}). Export it again.", source_,
                   done_, io::counted(cells_, "cell"));
      }
      const std::optional<double> value = read_number(word_);
      cells.values[i] = value.value_or(NAN);
      cells.present[i] = is_nodata(value) ? 0 : 1;
      if (!value && cells.present[i] != 0 && cells.unreadable.empty()) cells.unreadable = word_;
    }
    if (done_ == cells_ && read_number(word_)) {
      refuse_header(
          fmt::format("ncols and nrows make {}, and there are more", io::counted(cells_, "cell")));
    }
  }

 private:
  /// Moves to the next word, which is empty at the end.
  void advance() {
    constexpr std::size_t kPiece = 1 << 16;
    starts_line_ = false;
    for (;;) {
      for (; at_ < text_.size() && is_space(text_[at_]); ++at_) {
        starts_line_ = starts_line_ || text_[at_] == '\n' || text_[at_] == '\r';
      }
      const std::size_t end =
          std::find_if(text_.begin() + at_, text_.end(), is_space) - text_.begin();
      if (end < text_.size() || ended_) {
        word_ = std::string_view(text_).substr(at_, end - at_);
        at_ = end;
        return;
      }
      text_.erase(0, std::exchange(at_, 0));
      const std::size_t kept = text_.size();
      if (kept > kPiece)
        io::refuse("{}: it is damaged (a cell has no end). Export it again.", source_);
      text_.resize(kept + kPiece);
      text_.resize(kept + GDAL(VSIFReadL)(&text_[kept], 1, kPiece, file_.get()));
      ended_ = text_.size() == kept;
    }
  }

  /// Other words, such as NA or null, are the first cell.
  [[nodiscard]] bool starts_header_line(const std::string& name) const {
    constexpr std::size_t kShortestName = 5;
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || c == '_'; };
    return io::listed(name, "dx dy") || (name.size() >= kShortestName && name != nodata_word_ &&
                                         std::ranges::all_of(name, is_letter));
  }

  void read_header() {
    int corners = 0;
    advance();
    if (word_.starts_with("\xEF\xBB\xBF")) word_.remove_prefix(3);
    for (std::string name; starts_header_line(name = io::lower(word_));) {
      advance();
      const bool corner = io::listed(name, "xllcorner yllcorner xllcenter yllcenter");
      corners += corner ? 1 : 0;
      if (name == "nodata_value") {
        nodata_word_ = io::lower(word_);
        nodata_ = read_number(word_);
      } else if ((corner || io::listed(name, "ncols nrows cellsize dx dy")) &&
                 !read_number(word_)) {
        refuse_header(fmt::format("{} is {}, which is no number", name, io::quoted(word_)));
      }
      while (!starts_line_ && !word_.empty()) advance();
    }
    if (corners < 2) refuse_header("it lacks xllcorner and yllcorner");
  }

  [[noreturn]] void refuse_header(const std::string& problem) const {
    options_.misread("overlooked a fault in the grid's header");
    io::refuse("{}: its header is wrong: {}. Correct it.", source_, problem);
  }

  [[nodiscard]] bool is_nodata(std::optional<double> value) const {
    if (!value || !nodata_) return !value && io::lower(word_) == nodata_word_;
    // As in GDAL, the two need agree only as 32-bit floats do: -3.402823e+38 is often cut short.
    constexpr double kRelativeTolerance = 2 * std::numeric_limits<float>::epsilon();
    return *value == *nodata_ || (std::isnan(*value) && std::isnan(*nodata_)) ||
           std::abs(*value - *nodata_) < kRelativeTolerance * std::abs(*value + *nodata_);
  }

  struct Close {
    void operator()(VSILFILE* file) const { static_cast<void>(GDAL(VSIFCloseL)(file)); }
  };

  std::unique_ptr<VSILFILE, Close> file_;
  const std::string& source_;
  const io::ReadOptions& options_;
  std::int64_t cells_;
  std::int64_t done_ = 0;
  std::string text_;
  std::size_t at_ = 0;
  bool ended_ = false;
  std::string_view word_;
  bool starts_line_ = false;
  std::string nodata_word_;
  std::optional<double> nodata_;
};

}  // namespace

std::unique_ptr<CellSource> open_ascii_cells(const std::string& location, const std::string& source,
                                             int width, int height,
                                             const io::ReadOptions& options) {
  return std::make_unique<AsciiCells>(location, source, width, height, options);
}

}  // namespace standoff::gis
