#include "io/table/table.h"

#include <array>

#include "io/table/layout.h"
#include "io/table/row_blocks.h"
#include "io/table/rows.h"
#include "io/table/scan_decimal.h"
#include "market/work.h"

namespace standoff::io {
namespace {

/// Reads rows of plain numbers and one-line texts where they lie, and declines all others.
class PlainRows {
 public:
  PlainRows(const Schema& schema, const ReadOptions& options, char delimiter)
      : delimiter_(delimiter), degrees_(schema.degrees) {
    const bool usual = std::string_view("\t;,| ").find(delimiter) != std::string_view::npos;
    if (!schema.x || options.keep_columns || options.role == Role::kShapes || !usual) return;
    slots_.assign(schema.names.size(), {});
    int value = 0;
    for (const auto& column : {schema.x, schema.y, schema.weight}) {
      if (!column) break;
      if (slots_[column->index].value >= 0) {  // One column with two uses.
        slots_.clear();
        return;
      }
      const char mark = column->marks == Marks::kComma ? ',' : '.';
      const bool whole = column->marks == Marks::kUnknown || mark == delimiter;
      slots_[column->index] = {value++, whole ? '0' : mark};
    }
  }

  /// Reads rows up to `end`, which follows a line end. Returns the start of the first one declined.
  const char* read(const char* next, const char* end, Batch& batch, std::int64_t& lines) const {
    if (slots_.empty()) return next;
    const std::ptrdiff_t longest_weight =
        batch.too_many_long_weights ? end - next : kDigitsOfADouble;
    while (next < end) {
      const char* p = next;
      std::array<double, 3> values = {0, 0, 1};
      for (const Slot& slot : slots_) {
        if (slot.value < 0) {
          if (p == next && starts_comment({next, end})) return next;
          p = skip_text(p);
          if (p == nullptr) return next;
        } else {
          bool in_quotes = false;
          if (*p <= '+') [[unlikely]] {  // One test for a space, a quote and a plus sign.
            while (*p == ' ') ++p;
            in_quotes = *p == '"';
            p += static_cast<int>(in_quotes);
            p += static_cast<int>(*p == '+' && p[1] != '-');
          }
          const char* start = p;
          p = scan_decimal(start, end, slot.mark, values[slot.value]);
          if (p == nullptr || (slot.value == 2 && p - start > longest_weight)) return next;
          if (in_quotes && *p++ != '"') return next;
        }
        if (&slot != &slots_.back() && *p++ != delimiter_) return next;
      }
      if (*p != '\n' && *p != '\r') return next;
      const auto [x, y, weight] = values;
      if (!is_valid_row({x, y}, weight, degrees_)) return next;
      batch.add_valid(x, y, weight);
      ++lines;
      next = p + (*p == '\r' && p + 1 != end && p[1] == '\n' ? 2 : 1);
    }
    return next;
  }

 private:
  /// The end of the cell at `p`, or null if that takes a `Splitter`.
  const char* skip_text(const char* p) const {
    const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
    while (*p == ' ') ++p;
    while (*p == '"') {  // A doubled quote is passed as the start of a second quoted text.
      for (++p; *p != '"'; ++p) {
        if (ends_line(*p)) return nullptr;
      }
      ++p;
    }
    for (; *p != delimiter_ && !ends_line(*p); ++p) {
      if (*p == '\t') return nullptr;
    }
    return p;
  }

  struct Slot {
    /// 0 for x, 1 for y, 2 for the weight.
    int value = -1;
    /// The decimal mark. A digit is never met as one, so '0' admits whole numbers only.
    char mark = '.';
  };

  char delimiter_;
  bool degrees_;
  std::vector<Slot> slots_;
};

std::string_view last_line(std::string_view text) {
  return text.substr(text.find_last_of("\r\n", text.find_last_not_of("\r\n")) + 1);
}

struct Block {
  std::string text;
  Batch batch;
  /// The line, from the block's start, of a quote that is never closed.
  std::int64_t open_quote = 0;
};

class TableReader {
 public:
  TableReader(std::unique_ptr<Stream> text, const std::string& source, const ReadOptions& options)
      : text_(std::move(text), source), source_(source), options_(options) {}

  Layer read() {
    Layout layout = detect_layout(text_.head(), text_.head_is_all(), source_, options_);
    const Schema schema = detect_schema(layout.sample, options_);
    layout.sample = {};
    delimiter_ = layout.delimiter;
    text_.start(layout.offset, delimiter_);

    const PlainRows plain(schema, options_, delimiter_);
    LayerBuilder builder(schema, options_, layout.lines);
    std::int64_t lines = layout.lines;
    std::vector<Block> blocks;
    for (std::size_t i = 0; i < 2 * Work(options_.run).threads() + 2; ++i) {
      blocks.push_back({"", Batch(schema, options_)});
    }
    Work(options_.run)
        .pipeline(
            "reading", blocks.size(), [&](std::size_t i) { return text_.next(blocks[i].text); },
            [&](std::size_t i) { parse(blocks[i], plain); },
            [&](std::size_t i) {
              Block& block = blocks[i];
              const std::int64_t before = std::exchange(lines, lines + block.batch.lines);
              builder.append(block.batch);
              block.batch.too_many_long_weights = builder.too_many_long_weights();
              if (block.open_quote > 0) refuse_open_quote(source_, before + block.open_quote);
            });
    return builder.finish();
  }

 private:
  void parse(Block& block, const PlainRows& plain) const {
    block.text.append(kScanPadding, '\0');
    const std::string_view text(block.text.data(), block.text.size() - kScanPadding);
    Splitter splitter(text, delimiter_);
    Batch& batch = block.batch;
    const char* after_plain = nullptr;
    std::int64_t plain_line = 0;
    Cells cells;
    while (!batch.failed() && block.open_quote == 0) {
      const char* start = plain.read(splitter.next, splitter.end, batch, splitter.lines);
      if (start != std::exchange(splitter.next, start)) {
        after_plain = start;
        plain_line = splitter.lines;
      }
      const std::int64_t line = splitter.lines + 1;
      if (!splitter.read(cells)) break;
      if (splitter.open_quote) {
        block.open_quote = line;
      } else if (starts_comment({start, splitter.end})) {
        batch.add_comment(cells, line);
      } else if (!cells.empty()) {
        batch.add(cells, line);
      }
    }
    batch.lines = splitter.lines;
    if (after_plain != nullptr && !batch.knows_last_row()) {
      Splitter(last_line({text.data(), after_plain}), delimiter_).read(cells);
      batch.describe_last_row(cells, plain_line);
    }
  }

  RowBlocks text_;
  const std::string& source_;
  const ReadOptions& options_;
  char delimiter_ = ',';
};

}  // namespace

Layer read_table(std::unique_ptr<Stream> bytes, const std::string& source,
                 const ReadOptions& options) {
  return TableReader(decode(std::move(bytes), source, options.encoding), source, options).read();
}

Layer read_table_file(const std::string& path, const ReadOptions& options) {
  return read_table(open_file(path), source_name(path), options);
}

}  // namespace standoff::io
