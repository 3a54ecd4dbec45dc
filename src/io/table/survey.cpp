#include "io/table/survey.hpp"

#include "core/parallel/loops.hpp"
#include "core/settings.hpp"
#include "io/text/numbers.hpp"

namespace ensmap {
namespace {

CellContent content_of(std::string_view cell) {
  if (cell.empty()) return CellContent::nothing;
  if (is_number(cell)) return CellContent::numbers;
  if (is_missing_value(cell)) return CellContent::missing;
  const bool starts_with_letter = (cell[0] | 0x20) >= 'a' && (cell[0] | 0x20) <= 'z';
  const bool has_digit = std::ranges::any_of(cell, is_digit);
  return has_digit && !starts_with_letter && !is_date_or_time(cell) ? CellContent::bad_numbers
                                                                    : CellContent::words;
}

bool repeats_header(const TableFile &file, const TableRow &row) {
  return std::ranges::any_of(file.headers, [&](const std::vector<std::string> &names) {
    return std::equal(names.begin(), names.end(), row.cells.begin(), row.cells.begin() + row.width());
  });
}

void count_marks(std::string_view cell, RowSurvey &survey) {
  const auto *mark = std::ranges::find_if(cell, [](char letter) { return letter == '.' || letter == ','; });
  if (mark == cell.end() || !is_number(cell)) return;
  const std::size_t place = mark - cell.begin();
  MarkCount &count = *mark == ',' ? survey.commas : survey.points;
  const std::string_view whole = cell.substr(0, place).substr(cell[0] == '-' || cell[0] == '+' ? 1 : 0);
  const bool grouping = !whole.empty() && whole.size() <= 3 && whole[0] != '0' && cell.size() == place + 4 &&
                        std::ranges::all_of(cell.substr(place + 1), is_digit);
  ++(grouping ? count.ambiguous : count.certain);
  if (count.example.empty()) count.example = cell;
}

void add_row(std::size_t place, const TableRow &row, bool marks_matter, RowSurvey &survey) {
  survey.rows.push_back(static_cast<Index>(place));
  survey.cell_counts.push_back(static_cast<Id>(row.cells.size()));
  const Index width = row.width();
  if (width > length(survey.content)) {
    survey.content.resize(width);
    survey.widest = place;
  }
  for (Index c = 0; c < width; ++c) {
    CellContent &content = survey.content[c];
    if (content != CellContent::numbers) content = std::max(content, content_of(row.cells[c]));
    if (marks_matter) count_marks(row.cells[c], survey);
  }
}

void add_marks(const MarkCount &later, MarkCount &count) noexcept {
  count.certain += later.certain;
  count.ambiguous += later.ambiguous;
  if (count.example.empty()) count.example = later.example;
}

RowSurvey joined_surveys(std::span<RowSurvey> parts) {
  std::size_t rows = 0;
  for (const RowSurvey &part : parts) rows += part.rows.size();
  RowSurvey all = std::move(parts[0]);
  all.rows.reserve(rows);
  all.cell_counts.reserve(rows);
  for (const RowSurvey &part : parts.subspan(1)) {
    all.rows.insert(all.rows.end(), part.rows.begin(), part.rows.end());
    all.cell_counts.insert(all.cell_counts.end(), part.cell_counts.begin(), part.cell_counts.end());
    if (part.content.size() > all.content.size()) {
      all.content.resize(part.content.size());
      all.widest = part.widest;
    }
    for (Index c = 0; c < length(part.content); ++c)
      all.content[c] = std::max(all.content[c], part.content[c]);
    add_marks(part.commas, all.commas);
    add_marks(part.points, all.points);
  }
  return all;
}

}  // namespace

RowSurvey survey_rows(const TableFile &file, std::size_t start) {
  const std::string_view text = file.text;
  const bool has_quotes = text.find('"', start) != std::string_view::npos;
  const bool marks_matter =
      file.decimal == 0 &&
      (file.separator == ';' ||
       (file.separator == ',' ? has_quotes : text.find(',', start) != std::string_view::npos));
  // Without quotation marks every line end ends a row, so threads can start at any.
  const Index size = length(text) - static_cast<Index>(start);
  const Chunks pieces(size,
                      has_quotes || settings().threads == 1 ? size + 1 : scaled_for_fuzzing(1 << 20, 32));
  const auto line_after = [&](Index offset) {
    return offset == 0 ? start : std::min(text.find('\n', start + offset - 1), text.size() - 1) + 1;
  };
  std::vector<RowSurvey> parts(pieces.size());
  const auto survey_part = [&](const Chunk &piece) {
    RowSurvey survey;
    for_each_row(text.substr(0, line_after(piece.end)), line_after(piece.begin), file.separator,
                 [&](std::size_t place, const TableRow &row) {
                   if (survey.rows.size() % 65536 == 65535)
                     report_progress("reading a table",
                                     static_cast<double>(place) / static_cast<double>(text.size()));
                   if (!repeats_header(file, row)) add_row(place, row, marks_matter, survey);
                   return true;
                 });
    parts[piece.number] = std::move(survey);
  };
  parallel_for(pieces, survey_part, "reading a table");
  return joined_surveys(parts);
}

}  // namespace ensmap
