#include <algorithm>

#include "core/containers/buckets.hpp"
#include "io/matrix_market/matrix_market.hpp"
#include "io/text/limits.hpp"
#include "io/text/records.hpp"

namespace ensmap {
namespace {

struct MatrixHeader {
  bool dense = false;
  bool pattern = false;
  int mirror = 0;  ///< The factor from an entry below the diagonal to its image above: 0, 1 or -1.
  Index rows = 0;
  Index columns = 0;
  Index entries = 0;
};

struct Triplets {
  Array<Id> row;
  SparseMatrix rest;  ///< The columns and values, in the file's order.

  void resize(Index count) {
    row.resize(count);
    rest.index.resize(count);
    rest.value.resize(count);
  }
  void set(Index place, Index i, Index j, double value) noexcept {
    row[place] = static_cast<Id>(i);
    rest.index[place] = static_cast<Id>(j);
    rest.value[place] = value;
  }

  void drop_zeros() {
    Index kept = std::ranges::find(rest.value, 0.0) - rest.value.begin();
    for (Index k = kept; k < length(row); ++k) {
      if (rest.value[k] != 0) set(kept++, row[k], rest.index[k], rest.value[k]);
    }
    resize(kept);
  }

  /// Adds the image of each entry that is off the diagonal.
  void mirror(int factor) {
    Index end = length(row);
    resize(2 * end);
    for (Index k = 0, count = end; k < count; ++k) {
      if (row[k] != rest.index[k]) set(end++, rest.index[k], row[k], factor * rest.value[k]);
    }
    resize(end);
  }
};

void skip_comments(Scanner &in) {
  while (!in.at_end() && in.rest().front() == '%') in.line();
}

void require_line_end(Scanner &in, const char *what) {
  if (!in.at_line_end() && in.rest().front() != '%') in.fail_expecting(cat("the line to end after ", what));
}

std::string banner_word(Scanner &in, std::initializer_list<std::string_view> words, const char *what) {
  const Scanner before = in;
  std::string word = lowered(in.word());
  if (word == "complex" || word == "hermitian")
    before.fail_as(ENSMAP_ERROR_UNSUPPORTED, "the matrix is complex, but must be real.");
  if (std::ranges::find(words, word) == words.end()) before.fail_expecting(what);
  return word;
}

Index matrix_size(Scanner &in, const char *things, Index always_allowed) {
  const Index size = in.integer(cat("the number of ", things).c_str());
  if (size < 0) in.fail("the number of ", things, " is negative: ", size, ".");
  const Index limit = std::clamp(matrix_size_per_byte * length(in.rest()), always_allowed, max_count);
  if (size > limit) {
    in.fail_as(ENSMAP_ERROR_LIMIT, cat("the file announces ", size, " ", things,
                                       ", but the limit for a file of its size is ", limit, "."));
  }
  return size;
}

MatrixHeader matrix_header(Scanner &in) {
  MatrixHeader header;
  banner_word(in, {"%%matrixmarket", "%matrixmarket"}, "\"%%MatrixMarket\"");
  banner_word(in, {"matrix"}, "\"matrix\"");
  header.dense = banner_word(in, {"coordinate", "array"}, R"("coordinate" or "array")") == "array";
  header.pattern = banner_word(in, {"real", "double", "integer", "unsigned-integer", "pattern"},
                               R"("real", "integer" or "pattern")") == "pattern";
  const std::string symmetry = banner_word(in, {"general", "symmetric", "skew-symmetric"},
                                           R"("general", "symmetric" or "skew-symmetric")");
  header.mirror = symmetry == "general" ? 0 : symmetry == "symmetric" ? 1 : -1;
  if (header.dense && header.pattern) in.fail("an array cannot be a pattern.");
  skip_comments(in);
  header.rows = matrix_size(in, "rows", matrix_rows_allowed);
  header.columns = matrix_size(in, "columns", matrix_columns_allowed);
  if (header.mirror != 0 && header.rows != header.columns) in.fail("a ", symmetry, " matrix must be square.");
  if (!header.dense) {
    header.entries = in.integer("the number of entries");
  } else {
    header.entries =
        header.mirror == 0 ? header.rows * header.columns : header.rows * (header.rows + header.mirror) / 2;
  }
  require_line_end(in, "the sizes");
  in.require_room(header.entries, header.dense ? 2 : 4, "entries");
  return header;
}

void check_matrix_index(const Scanner &in, Index index, Index count, const char *what) {
  if (index >= 1 && index <= count) return;
  in.fail_as(ENSMAP_ERROR_INDEX, cat("expected ", what, " from 1 to ", count, ", but found ", index, ".",
                                     index == 0 ? " Matrix Market counts from 1." : ""));
}

/// `side` is that of the diagonal on which a symmetric file has had its entries so far, or 0.
void read_matrix_entry(Scanner &in, const MatrixHeader &header, int &side, Triplets &triplets, Index place) {
  skip_comments(in);
  std::array<Index, 2> indices{};
  const std::size_t taken = in.take_integers(indices);
  const Index i = taken > 0 ? indices[0] : in.integer("a row");
  check_matrix_index(in, i, header.rows, "a row");
  const Index j = taken > 1 ? indices[1] : in.integer("a column");
  check_matrix_index(in, j, header.columns, "a column");
  const double value = header.pattern ? 1 : in.real("a finite number");
  require_line_end(in, "an entry");
  if (header.mirror != 0 && i != j && std::exchange(side, i > j ? 1 : -1) == (i > j ? -1 : 1)) {
    in.fail("a symmetric file lists one triangle, but this one has entries in both. Call it \"general\".");
  }
  if (header.mirror < 0 && i == j && value != 0) in.fail("a skew-symmetric matrix has no diagonal.");
  triplets.set(place, i - 1, j - 1, value);
}

void read_coordinates(Scanner &in, const MatrixHeader &header, Triplets &triplets) {
  int side = 0;
  read_records(in, header.entries, header.mirror == 0 ? one_line_each : uneven_records, "reading a matrix",
               [&](Scanner &part, const Chunk &piece) {
                 for (Index k = piece.begin; k < piece.end; ++k)
                   read_matrix_entry(part, header, side, triplets, k);
               });
}

void read_array(Scanner &in, const MatrixHeader &header, Triplets &triplets) {
  read_records(in, header.entries, one_line_each, "reading a matrix", [&](Scanner &part, const Chunk &piece) {
    for (Index k = piece.begin; k < piece.end; ++k) {
      skip_comments(part);
      triplets.rest.value[k] = part.real("a finite number");
      // Several on a line would look like rows, but the format runs by columns.
      if (header.rows > 1 && header.columns > 1) require_line_end(part, "one number");
    }
  });
  for (Index j = 0, k = 0; k < header.entries; ++j) {
    for (Index i = header.mirror == 0 ? 0 : header.mirror > 0 ? j : j + 1; i < header.rows; ++i, ++k)
      triplets.set(k, i, j, triplets.rest.value[k]);
  }
}

SparseMatrix by_rows(Triplets triplets, const MatrixHeader &header) {
  SparseMatrix result = std::move(triplets.rest);
  result.columns = header.columns;
  // Most files are in order already, and then nothing is moved.
  const bool sorted = std::ranges::is_sorted(triplets.row);
  const SparseMatrix listed = sorted ? SparseMatrix() : result;
  const auto list = [&](const auto &put) {
    for (Index k = 0; k < length(triplets.row); ++k) put(triplets.row[k], k);
  };
  result.start = sort_by_key(
      header.rows, list, [](Index /*total*/) {},
      [&](Index place, Index k) {
        if (sorted) return;
        result.index[place] = listed.index[k];
        result.value[place] = listed.value[k];
      });
  return result;
}

}  // namespace

SparseMatrix parse_matrix_market(std::string_view text, std::string_view name) {
  Scanner in(text, name);
  const MatrixHeader header = matrix_header(in);
  Triplets triplets;
  triplets.resize(header.entries);
  header.dense ? read_array(in, header, triplets) : read_coordinates(in, header, triplets);
  skip_comments(in);
  if (!in.at_end()) in.fail("the file announces ", header.entries, " entries, but goes on after so many.");
  triplets.drop_zeros();
  if (header.mirror != 0) triplets.mirror(header.mirror);
  return by_rows(std::move(triplets), header);
}

SparseMatrix read_matrix_market(const std::string &path) {
  return parse_matrix_market(read_text(path), path);
}

Array<double> read_matrix_market_vector(const std::string &path, Index size, const char *things) {
  const SparseMatrix matrix = read_matrix_market(path);
  const bool is_column = matrix.rows() == size && matrix.columns == 1;
  if (!is_column && (matrix.rows() != 1 || matrix.columns != size)) {
    fail(ENSMAP_ERROR_SIZE, path, " is ", matrix.rows(), " x ", matrix.columns,
         ", but must be one column with a number for each of the ", size, " ", things, ".");
  }
  Array<double> vector(size, 0.0);
  for (Index row = 0; row < matrix.rows(); ++row) {
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k)
      vector[is_column ? row : matrix.index[k]] += matrix.value[k];
  }
  return vector;
}

}  // namespace ensmap
