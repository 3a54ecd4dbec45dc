// Finds a table's separator, header, rows and decimal mark. Whatever may be a damaged row of data is kept as
// one, so that using it fails: dropping it as a title would lose a point in silence.
#include <algorithm>
#include <map>
#include <numeric>

#include "io/file_format.hpp"
#include "io/matrix_market.hpp"
#include "io/scanner.hpp"
#include "io/table.hpp"

namespace ensmap {
namespace {

constexpr std::size_t sampled_rows = 1000;

bool is_number(std::string_view cell) { return cell_number(cell).has_value(); }
bool is_digit_letter(char letter) { return letter >= '0' && letter <= '9'; }

enum class Content : std::uint8_t { nothing, words, numbers };

/// Whatever starts like a number counts as one, however badly it is written.
Content content_of(std::string_view cell) {
  if (cell.empty()) return Content::nothing;
  const bool starts_with_letter = (cell[0] | 0x20) >= 'a' && (cell[0] | 0x20) <= 'z';
  const bool has_digit = std::ranges::any_of(cell, is_digit_letter);
  return (has_digit && !starts_with_letter) || is_missing_value(cell) ? Content::numbers : Content::words;
}

/// Calls visit(start, row) for each row from a place on that is neither empty nor a comment, while it gives
/// true.
template <class Visit>
void for_each_row(std::string_view text, std::size_t start, char separator, const Visit &visit) {
  TableRow row;
  while (start < text.size()) {
    const std::string_view rest = text.substr(start);
    if (is_table_comment(rest)) {
      start += std::min(rest.find('\n'), rest.size()) + 1;
      continue;
    }
    const std::size_t size = row.split(rest, separator);
    if (row.width() > 0 && !visit(start, row)) return;
    start += size;
  }
}

/// The first rows of a text, split by one separator.
struct Sample {
  char separator = 0;
  std::vector<std::size_t> starts;
  std::vector<TableRow> rows;
  Index digits = 0;      ///< In the cells that are numbers: how much of the text the separator explains.
  Index cell_count = 0;  ///< The usual number of cells in a row that has a number.
  Index misfits = 0;     ///< Such rows with another number of cells.

  Sample(std::string_view text, char by) : separator(by) {
    std::map<Index, Index> frequency;
    for_each_row(text, 0, separator, [&](std::size_t start, const TableRow &row) {
      starts.push_back(start);
      rows.push_back(row);
      const Index before = digits;
      for (const std::string_view cell : row.cells)
        digits += is_number(cell) ? std::ranges::count_if(cell, is_digit_letter) : 0;
      if (digits > before) {
        ++misfits;
        // On a tie the later row wins, since titles come first.
        if (const Index seen = ++frequency[length(row.cells)]; seen >= frequency[cell_count])
          cell_count = length(row.cells);
      }
      return rows.size() < sampled_rows && start < (1U << 22);
    });
    misfits -= frequency[cell_count];
  }
};

class LayoutFinder {
 public:
  explicit LayoutFinder(TableFile &file) : file_(file), text_(file.text) {}

  Array<Index> find() {
    if (trimmed(text_).empty()) fail(ENSMAP_ERROR_FORMAT, file_.name, " is empty.");
    if (file_.separator == 0 && text_.starts_with("sep=") && text_.find('\n') == 5)
      file_.separator = text_[4];
    const Sample sample = file_.separator == 0 ? likeliest_sample() : sample_by(file_.separator);
    if (sample.digits == 0) fail(ENSMAP_ERROR_FORMAT, file_.name, " has no row of numbers.");
    file_.separator = sample.separator;
    const Index first = first_data_row(sample);
    find_headers(sample, first);
    read_rows(sample.starts[first]);
    choose_columns();
    if (file_.decimal == 0) choose_decimal();
    return std::move(rows_);
  }

 private:
  /// How often a mark stands in a number as a decimal mark only could, and how often as in 1,234.
  struct MarkCount {
    Index certain = 0;
    Index doubtful = 0;
    std::string_view example;
  };

  template <class... Parts>
  [[noreturn]] void fail_at(std::size_t place, const Parts &...parts) const {
    Scanner scanner(text_, file_.name);
    scanner.seek(place);
    scanner.fail(parts...);
  }
  [[nodiscard]] Index line_at(std::size_t place) const {
    return 1 + std::count(text_.data(), text_.data() + place, '\n');
  }
  [[nodiscard]] Sample sample_by(char separator) const {
    return naming_file(file_.name, [&] { return Sample(text_, separator); });
  }

  [[nodiscard]] Sample likeliest_sample() const {
    Sample blanks = sample_by(blank_separator);
    Sample commas = sample_by(',');
    for (const char separator : {'\t', ';', '|'}) {
      Sample sample = sample_by(separator);
      const bool only_aligns = separator == '\t' && sample.misfits > blanks.misfits;
      if (sample.cell_count > 1 && 2 * sample.digits > std::max(blanks.digits, commas.digits) && !only_aligns)
        return sample;
    }
    if (commas.digits < blanks.digits || (commas.cell_count < 2 && commas.misfits == 0)) return blanks;
    return commas.digits == blanks.digits && blanks.cell_count == 1 && is_one_column(commas) ? blanks
                                                                                             : commas;
  }

  /// Rows such as 1,5 are two whole numbers or one decimal. The caller, a header or a row without a comma
  /// decides.
  [[nodiscard]] bool is_one_column(const Sample &commas) const {
    if (file_.decimal != 0) return file_.decimal == ',';
    const Index first = first_data_row(commas);
    if (first > 0 && commas.rows[first - 1].width() == 2) return false;
    const auto below = std::span(commas.rows).subspan(first);
    if (commas.misfits > 0 || std::ranges::any_of(below, [](const TableRow &row) {
          return row.width() == 2 && row.cells[1].size() > 1 && row.cells[1][0] == '0';
        })) {
      return true;
    }
    const std::string_view row = text_.substr(commas.starts[first]);
    fail_at(commas.starts[first], excerpt(row.substr(0, row.find('\n'))),
            " may be two numbers, or one with a decimal comma. ",
            "Set the separator to comma, or the decimal mark to comma.");
  }

  static Index first_data_row(const Sample &sample) {
    const Index count = sample.cell_count;
    std::vector<Index> votes(count);
    Index voters = 0;
    for (const TableRow &row : sample.rows) {
      if (length(row.cells) != count || std::ranges::none_of(row.cells, is_number)) continue;
      ++voters;
      for (Index c = 0; c < count; ++c) votes[c] += is_number(row.cells[c]) ? 1 : 0;
    }
    const Index most = *std::ranges::max_element(votes);
    const auto numbers_in_place = [&](const TableRow &row) {
      Index found = 0;
      for (Index c = 0; c < count && row.width() <= count && count <= length(row.cells); ++c) {
        found += (2 * votes[c] > voters || votes[c] == most) && is_number(row.cells[c]) ? 1 : 0;
      }
      return found;
    };
    const auto may_be_data = [&](const TableRow &row) {
      const Index words = std::ranges::count_if(row.cells, [](std::string_view cell) {
        return !cell.empty() && !is_number(cell) && !is_missing_value(cell);
      });
      return numbers_in_place(row) > 0 || words == 0 ||
             std::ranges::count_if(row.cells, is_number) > 2 * words;
    };
    // Rows above the first whole one are data as far up as they may be.
    Index first = std::ranges::max_element(sample.rows, {}, numbers_in_place) - sample.rows.begin();
    while (first > 0 && may_be_data(sample.rows[first - 1])) --first;
    return first;
  }

  void add_header(const TableRow &row, Index width) {
    std::vector<std::string> names;
    if (length(row.cells) == width - 1 && row.quoted)
      names.emplace_back();  // R leaves out the name of its row labels.
    for (const std::string_view cell : row.cells) names.push_back(cell_text(cell));
    while (!names.empty() && names.back().empty()) names.pop_back();
    const auto named = std::ranges::count_if(names, [](const std::string &name) { return !name.empty(); });
    const bool fits = length(names) == width || (file_.separator != blank_separator && named > 1);
    if (fits) file_.headers.insert(file_.headers.begin(), std::move(names));
  }

  void find_headers(const Sample &sample, Index first) {
    const Index width = sample.rows[first].width();
    if (first > 0) add_header(sample.rows[first - 1], width);
    if (first > 1 && !file_.headers.empty() && sample.rows[first - 2].width() == width)
      add_header(sample.rows[first - 2], width);
    if (!file_.headers.empty()) return;
    // NumPy and gnuplot put the names in the last comment.
    std::string_view above = trimmed(text_.substr(0, sample.starts[first]));
    above = trimmed(above.substr(above.rfind('\n') + 1));
    if (!above.starts_with('#')) return;
    TableRow row;
    naming_file(file_.name, [&] { row.split(above.substr(1), file_.separator); });
    if (row.width() == width && std::ranges::none_of(row.cells, is_number)) add_header(row, width);
  }

  [[nodiscard]] bool repeats_header(const TableRow &row) const {
    return std::ranges::any_of(file_.headers, [&](const std::vector<std::string> &names) {
      return std::equal(names.begin(), names.end(), row.cells.begin(), row.cells.begin() + row.width());
    });
  }

  void read_rows(std::size_t start) {
    const bool marks_matter =
        file_.decimal == 0 &&
        (file_.separator == ';' || text_.find(file_.separator == ',' ? '"' : ',') < text_.size());
    Array<Id> cell_counts;
    std::size_t widest = start;
    naming_file(file_.name, [&] {
      for_each_row(text_, start, file_.separator, [&](std::size_t place, const TableRow &row) {
        if (repeats_header(row)) return true;
        if (rows_.size() % 65536 == 0)
          report_progress("reading a table", static_cast<double>(place) / static_cast<double>(text_.size()));
        rows_.push_back(static_cast<Index>(place));
        cell_counts.push_back(static_cast<Id>(row.cells.size()));
        if (row.width() > length(content_)) {
          content_.resize(row.width());
          widest = place;
        }
        for (Index c = 0; c < row.width(); ++c) {
          if (content_[c] != Content::numbers) content_[c] = std::max(content_[c], content_of(row.cells[c]));
          if (marks_matter) count_marks(row.cells[c]);
        }
        return true;
      });
    });
    file_.width = length(content_);
    drop_count_and_notes(cell_counts);
    require_equal_rows(cell_counts, widest);
  }

  /// Above the rows may stand their number, and below them notes that start with a word.
  void drop_count_and_notes(Array<Id> &cell_counts) {
    TableRow row;
    std::optional<Index> notes;
    while (rows_.size() > 1) {
      row.split(text_.substr(rows_.back()), file_.separator);
      const bool in_words =
          std::ranges::none_of(row.cells, is_number) && std::ranges::none_of(row.cells, is_missing_value);
      if (!in_words || row.width() >= file_.width || is_digit_letter(text_[rows_.back()])) break;
      notes = rows_.back();
      rows_.pop_back();
      cell_counts.pop_back();
    }
    Warnings warnings;
    if (notes)
      warn(warnings, cat(file_.name, ", line ", line_at(*notes), ": the text below the table is left out."));
    row.split(text_.substr(rows_.front()), file_.separator);
    if (row.width() == 1 && file_.width > 1 && parse_integer(row.cells[0]) == length(rows_) - 1) {
      rows_.erase(rows_.begin());
      cell_counts.erase(cell_counts.begin());
    }
  }

  void require_equal_rows(const Array<Id> &cell_counts, std::size_t widest) const {
    for (Index k = 0; k < length(rows_); ++k) {
      if (cell_counts[k] >= file_.width) continue;
      fail_at(rows_[k], "the number of cells is ", cell_counts[k], " here, but ", file_.width, " in line ",
              line_at(widest), ". Mend the row that is wrong, or make it a comment with #.");
    }
    if (!file_.headers.empty() && length(file_.headers.back()) < file_.width && file_.separator == ',') {
      fail_at(widest, "this row has ", file_.width, " cells, but the header has ",
              file_.headers.back().size(), ". Decimal commas need another separator, or quotation marks.");
    }
  }

  /// A column with a name and no values stays, so that the next one does not slip into its place.
  void choose_columns() {
    for (std::vector<std::string> &names : file_.headers) names.resize(file_.width);
    for (Index c = 0; c < file_.width; ++c) {
      const bool named = !file_.headers.empty() && !file_.headers[0][c].empty();
      if (content_[c] == Content::numbers || (content_[c] == Content::nothing && named))
        file_.usual_columns.push_back(c);
    }
    if (file_.headers.empty()) return;
    if (content_[0] == Content::numbers && file_.headers[0][0].empty() && file_.usual_columns.size() > 1) {
      file_.usual_columns.erase(file_.usual_columns.begin());
      file_.doubts.push_back(cat(file_.name, ": column 1 has no name, so it is left out as row labels."));
    }
    std::string axes;  // For each column in use, x, y, z or a blank.
    for (const Index column : file_.usual_columns) {
      const std::string name = lowered(without_unit(file_.headers[0][column]));
      axes += name == "x" || name == "y" || name == "z" ? name : " ";
    }
    const std::size_t x = axes.find('x');
    if (x == std::string::npos || (x == 0 && (axes.find('y') == std::string::npos || axes[1] == 'y'))) return;
    file_.doubts.push_back(cat(
        file_.name, ": the columns are used in the order of the file, which does not start with x, y and z. ",
        "Choose the columns to say which order is meant."));
  }

  void count_marks(std::string_view cell) {
    const std::size_t place = cell.find_first_of(".,");
    if (place == std::string_view::npos || !is_number(cell)) return;
    MarkCount &count = cell[place] == ',' ? commas_ : points_;
    const std::string_view whole = cell.substr(0, place).substr(cell[0] == '-' || cell[0] == '+' ? 1 : 0);
    const bool grouping = !whole.empty() && whole.size() <= 3 && whole[0] != '0' &&
                          cell.size() == place + 4 &&
                          std::ranges::all_of(cell.substr(place + 1), is_digit_letter);
    ++(grouping ? count.doubtful : count.certain);
    if (count.example.empty()) count.example = cell;
  }

  void choose_decimal() {
    file_.decimal = commas_.certain > points_.certain ? ',' : '.';
    if (commas_.certain > 0 || points_.certain > 0) return;
    // Semicolons come from countries that may write a thousand as 1.000.
    const MarkCount &doubt = commas_.doubtful > 0 || file_.separator != ';' ? commas_ : points_;
    if (doubt.doubtful == 0) return;
    fail_at(
        doubt.example.data() - text_.data(), "in ", excerpt(doubt.example),
        " the mark may be a decimal mark, or separate thousands. Set the decimal mark to point or comma.");
  }

  TableFile &file_;
  std::string_view text_;
  Array<Index> rows_;
  std::vector<Content> content_;  ///< Of each column.
  MarkCount commas_;
  MarkCount points_;
};

Array<Index> take_matrix(TableFile &file) {
  const SparseMatrix matrix = parse_matrix_market(file.text, file.name);
  if (matrix.columns > max_table_columns ||
      matrix.rows() * matrix.columns > 1'000'000 + 100 * length(file.text)) {
    fail(ENSMAP_ERROR_LIMIT, file.name, " is a ", matrix.rows(), " x ", matrix.columns,
         " matrix, too wide or sparse for a table.");
  }
  file.text = {};
  file.width = matrix.columns;
  file.matrix.assign(matrix.rows() * matrix.columns, 0.0);
  for (Index row = 0; row < matrix.rows(); ++row) {
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
      file.matrix[row * file.width + matrix.index[k]] += matrix.value[k];
  }
  file.usual_columns.resize(file.width);
  std::iota(file.usual_columns.begin(), file.usual_columns.end(), 0);
  Array<Index> rows(file.width > 0 ? matrix.rows() : 0);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

}  // namespace

Table parse_table(std::string text, std::string name, char separator, char decimal) {
  const auto file = std::make_shared<TableFile>();
  file->name = std::move(name);
  file->text = std::move(text);
  file->separator = separator;
  file->decimal = decimal;
  const bool is_matrix = detect_format(file->text, "") == ENSMAP_FORMAT_MATRIX_MARKET;
  return {file, is_matrix ? take_matrix(*file) : LayoutFinder(*file).find()};
}

}  // namespace ensmap
