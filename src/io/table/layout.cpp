// Finds a table's separator, header, rows and decimal mark. Whatever may be a damaged row of data is kept as
// one, so that using it fails: dropping it as a title would lose a point in silence.
#include <algorithm>
#include <map>
#include <numeric>

#include "io/formats.hpp"
#include "io/matrix_market/matrix_market.hpp"
#include "io/table/survey.hpp"
#include "io/text/byte_lanes.hpp"
#include "io/text/messages.hpp"
#include "io/text/scanner.hpp"

namespace ensmap {
namespace {

constexpr std::size_t sampled_rows = 1000;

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
        digits += is_number(cell) ? std::ranges::count_if(cell, is_digit) : 0;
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

template <class... Parts>
[[noreturn]] void fail_at(const TableFile &file, std::size_t place, const Parts &...parts) {
  Scanner scanner(file.text, file.name);
  scanner.seek(place);
  scanner.fail(parts...);
}
Index line_at(const TableFile &file, std::size_t place) {
  return 1 + count_lines(file.text.view().substr(0, place));
}
Sample sample_by(const TableFile &file, char separator) {
  return naming_file(file.name, [&] { return Sample(file.text, separator); });
}

Index first_data_row(const Sample &sample) {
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
    return numbers_in_place(row) > 0 || words == 0 || std::ranges::count_if(row.cells, is_number) > 2 * words;
  };
  // Rows above the first whole one are data as far up as they may be.
  Index first = std::ranges::max_element(sample.rows, {}, numbers_in_place) - sample.rows.begin();
  while (first > 0 && may_be_data(sample.rows[first - 1])) --first;
  return first;
}

/// Rows such as 1,5 are two whole numbers or one decimal. The caller, a header or a row without a comma
/// decides.
bool is_one_column(const TableFile &file, const Sample &commas) {
  if (file.decimal != 0) return file.decimal == ',';
  const Index first = first_data_row(commas);
  if (first > 0 && commas.rows[first - 1].width() == 2) return false;
  const auto below = std::span(commas.rows).subspan(first);
  if (commas.misfits > 0 || std::ranges::any_of(below, [](const TableRow &row) {
        return row.width() == 2 && row.cells[1].size() > 1 && row.cells[1][0] == '0';
      })) {
    return true;
  }
  const std::string_view row = file.text.view().substr(commas.starts[first]);
  fail_at(file, commas.starts[first], excerpt(row.substr(0, row.find('\n'))),
          " may be two numbers, or one with a decimal comma. ",
          "Set the separator to comma, or the decimal mark to comma.");
}

/// Whether three cells or more stand in every row, and as many names above them.
bool is_headed_grid(const Sample &sample) {
  if (sample.cell_count < 3 || sample.misfits > 0) return false;
  const Index first = first_data_row(sample);
  return first > 0 && sample.rows[first - 1].width() == sample.cell_count &&
         std::ranges::none_of(sample.rows[first - 1].cells, is_number);
}

Sample likeliest_sample(const TableFile &file) {
  Sample blanks = sample_by(file, blank_separator);
  Sample commas = sample_by(file, ',');
  for (const char separator : {'\t', ';', '|'}) {
    Sample sample = sample_by(file, separator);
    const bool only_aligns = separator == '\t' && sample.misfits > blanks.misfits;
    if (sample.cell_count > 1 && 2 * sample.digits > std::max(blanks.digits, commas.digits) && !only_aligns)
      return sample;
  }
  if (is_headed_grid(commas)) return commas;
  if (commas.digits < blanks.digits || (commas.cell_count < 2 && commas.misfits == 0)) return blanks;
  return commas.digits == blanks.digits && blanks.cell_count == 1 && is_one_column(file, commas) ? blanks
                                                                                                 : commas;
}

void add_header(TableFile &file, const TableRow &row, Index width) {
  std::vector<std::string> names;
  if (length(row.cells) == width - 1 && row.quoted)
    names.emplace_back();  // R leaves out the name of its row labels.
  for (const std::string_view cell : row.cells) names.push_back(cell_text(cell));
  while (!names.empty() && names.back().empty()) names.pop_back();
  const auto named = std::ranges::count_if(names, [](const std::string &name) { return !name.empty(); });
  const bool fits = length(names) == width || (file.separator != blank_separator && named > 1);
  if (fits) file.headers.insert(file.headers.begin(), std::move(names));
}

void find_headers(TableFile &file, const Sample &sample, Index first) {
  const Index width = sample.rows[first].width();
  if (first > 0) add_header(file, sample.rows[first - 1], width);
  if (first > 1 && !file.headers.empty() && sample.rows[first - 2].width() == width)
    add_header(file, sample.rows[first - 2], width);
  if (!file.headers.empty()) return;
  // NumPy and gnuplot put the names in the last comment.
  std::string_view above = trimmed(file.text.view().substr(0, sample.starts[first]));
  above = trimmed(above.substr(above.rfind('\n') + 1));
  if (!above.starts_with('#')) return;
  TableRow row;
  naming_file(file.name, [&] { row.split(above.substr(1), file.separator); });
  if (row.width() == width && std::ranges::none_of(row.cells, is_number)) add_header(file, row, width);
}

/// Above the rows may stand their number, and below them notes that start with a word.
void drop_count_and_notes(const TableFile &file, RowSurvey &survey) {
  TableRow row;
  std::optional<Index> notes;
  while (survey.rows.size() > 1) {
    row.split(file.text.view().substr(survey.rows.back()), file.separator);
    const bool in_words =
        std::ranges::none_of(row.cells, is_number) && std::ranges::none_of(row.cells, is_missing_value);
    if (!in_words || row.width() >= file.width || is_digit(file.text.view()[survey.rows.back()])) break;
    notes = survey.rows.back();
    survey.rows.pop_back();
    survey.cell_counts.pop_back();
  }
  Warnings warnings;
  if (notes)
    warn(warnings,
         cat(file.name, ", line ", line_at(file, *notes), ": the text below the table is left out."));
  row.split(file.text.view().substr(survey.rows.front()), file.separator);
  if (row.width() == 1 && file.width > 1 && parse_integer(row.cells[0]) == length(survey.rows) - 1) {
    survey.rows.erase(survey.rows.begin());
    survey.cell_counts.erase(survey.cell_counts.begin());
  }
}

void require_equal_rows(const TableFile &file, const RowSurvey &survey) {
  for (Index k = 0; k < length(survey.rows); ++k) {
    if (survey.cell_counts[k] >= file.width) continue;
    fail_at(file, survey.rows[k], "the number of cells is ", survey.cell_counts[k], " here, but ", file.width,
            " in line ", line_at(file, survey.widest),
            ". Mend the row that is wrong, or make it a comment with #.");
  }
  const auto is_short = [&](const std::vector<std::string> &names) { return length(names) < file.width; };
  if (!file.headers.empty() && std::ranges::all_of(file.headers, is_short) && file.separator == ',') {
    fail_at(file, survey.widest, "this row has ", file.width, " cells, but the header has ",
            file.headers[0].size(), ". Decimal commas need another separator, or quotation marks.");
  }
}

/// A column with a name and no values stays, so that the next one does not slip into its place.
void choose_columns(TableFile &file, const RowSurvey &survey) {
  for (std::vector<std::string> &names : file.headers) names.resize(file.width);
  for (Index c = 0; c < file.width; ++c) {
    const bool named = !file.headers.empty() && !file.headers[0][c].empty();
    const CellContent content = survey.content[c];
    if (content == CellContent::words || (content == CellContent::nothing && !named)) continue;
    file.usual_columns.push_back(c);
    // Without a name, nothing tells a column that lacks its values from one that was never meant to have any.
    if (content > CellContent::missing || !named) file.filled_columns.push_back(c);
  }
  if (file.headers.empty()) return;
  if (file.usual_columns.size() > 1 && file.usual_columns[0] == 0 && file.headers[0][0].empty()) {
    file.usual_columns.erase(file.usual_columns.begin());
    file.filled_columns.erase(file.filled_columns.begin());
    file.label_warning = cat(file.name, ": column 1 has no name, so it is left out as row labels.");
  }
  std::string axes;  // For each column in use, x, y, z or a blank.
  for (const Index column : file.usual_columns) {
    const std::string name = lowered(without_unit(file.headers[0][column]));
    axes += name == "x" || name == "y" || name == "z" ? name : " ";
  }
  const std::size_t x = axes.find('x');
  if (x == std::string::npos || (x == 0 && (axes.find('y') == std::string::npos || axes[1] == 'y'))) return;
  file.order_warning = cat(
      file.name, ": the columns are used in the order of the file, which does not start with x, y and z. ",
      "Choose the columns to say which order is meant.");
}

void choose_decimal(TableFile &file, const RowSurvey &survey) {
  file.decimal = survey.commas.certain > survey.points.certain ? ',' : '.';
  if (survey.commas.certain > 0 || survey.points.certain > 0) return;
  // Semicolons come from countries that may write a thousand as 1.000.
  const MarkCount &marks =
      survey.commas.ambiguous > 0 || file.separator != ';' ? survey.commas : survey.points;
  if (marks.ambiguous == 0) return;
  fail_at(file, marks.example.data() - file.text.view().data(), "in ", excerpt(marks.example),
          " the mark may be a decimal mark, or separate thousands. Set the decimal mark to point or comma.");
}

/// Completes the file, and returns where its rows start.
Array<Index> find_layout(TableFile &file) {
  const std::string_view text = file.text;
  if (trimmed(text).empty()) fail(ENSMAP_ERROR_FORMAT, file.name, " is empty.");
  if (file.separator == 0 && text.starts_with("sep=") && text.find('\n') == 5) file.separator = text[4];
  const Sample sample = file.separator == 0 ? likeliest_sample(file) : sample_by(file, file.separator);
  if (sample.digits == 0) fail(ENSMAP_ERROR_FORMAT, file.name, " has no row of numbers.");
  file.separator = sample.separator;
  const Index first = first_data_row(sample);
  find_headers(file, sample, first);
  RowSurvey survey = naming_file(file.name, [&] { return survey_rows(file, sample.starts[first]); });
  file.width = length(survey.content);
  if (!survey.rows.empty()) drop_count_and_notes(file, survey);
  if (survey.rows.empty()) fail(ENSMAP_ERROR_FORMAT, file.name, " has no row of numbers below its header.");
  require_equal_rows(file, survey);
  choose_columns(file, survey);
  if (file.decimal == 0) choose_decimal(file, survey);
  return std::move(survey.rows);
}

Array<Index> take_matrix(TableFile &file) {
  const SparseMatrix matrix = parse_matrix_market(file.text, file.name);
  const Index most_cells = table_cells_allowed + matrix_size_per_byte * length(file.text);
  if (matrix.columns > max_table_columns || matrix.rows() * matrix.columns > most_cells) {
    fail(ENSMAP_ERROR_LIMIT, file.name, " is a ", matrix.rows(), " x ", matrix.columns,
         " matrix, too wide or sparse for a table: the limits are ", max_table_columns, " columns, and ",
         most_cells, " cells for a file of its size.");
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
  file.filled_columns = file.usual_columns;
  Array<Index> rows(file.width > 0 ? matrix.rows() : 0);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

}  // namespace

Table parse_table(Bytes text, std::string name, char separator, char decimal) {
  const auto file = std::make_shared<TableFile>();
  file->name = std::move(name);
  file->text = std::move(text);
  file->separator = separator;
  file->decimal = decimal;
  const bool is_matrix = detect_format(file->text, "").code == ENSMAP_FORMAT_MATRIX_MARKET;
  return {file, is_matrix ? take_matrix(*file) : find_layout(*file)};
}

}  // namespace ensmap
