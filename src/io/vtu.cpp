#include "io/vtu.hpp"

#include <bit>
#include <map>
#include <utility>

#include "field/evaluate.hpp"
#include "io/escape.hpp"
#include "io/output_file.hpp"
#include "io/vtk_cells.hpp"
#include "mesh/geometry.hpp"
#include "mesh/point_algebra.hpp"

namespace ensmap {
namespace {

/// No polynomial follows an element in a curvilinear system exactly; this degree comes close.
constexpr int curvilinear_degree = 4;

int cell_degree(const Field &field, Index element) {
  const int least = field.mesh().data().system == CoordinateSystem::cartesian ? 1 : curvilinear_degree;
  return std::max({least, field.space().basis(element).space().highest_degree(),
                   geometry_space(field.mesh(), element).highest_degree()});
}

/// The nodes of one kind of cell.
struct CellNodes {
  std::vector<double> local;
  /// For each node, its corner weights as whole numbers. They are the same from every cell that shares it.
  std::vector<std::array<std::uint64_t, 8>> weights;

  CellNodes(Shape shape, int degree) {
    for (const Point &xi : vtk_nodes(shape, degree)) {
      local.insert(local.end(), xi.begin(), xi.begin() + reference(shape).dimension);
      std::ranges::transform(corner_weights(shape, xi), weights.emplace_back().begin(), [](double weight) {
        return static_cast<std::uint64_t>(std::llround(weight * 0x1p24));
      });
    }
  }
};

std::uint64_t scrambled(std::uint64_t key) noexcept {
  key = (key + 1) * 0x9E3779B97F4A7C15;
  return (key ^ (key >> 29)) * 0xBF58476D1CE4E5B9;
}

/// Whether two lists of numbers are the same but for rounding.
bool agree(const double *a, const double *b, Index count, double tolerance) noexcept {
  return std::equal(a, a + count, b, [&](double x, double y) { return std::abs(x - y) <= tolerance; });
}

double largest(std::span<const double> numbers) noexcept {
  double most = 0;
  for (const double number : numbers) most = std::max(most, std::abs(number));
  return most;
}

/// The arrays of the file. Cells share a point where they have the same node and the field is continuous.
class VtuGrid {
 public:
  explicit VtuGrid(const Field &field) : field_(field), components_(field.components()) {
    constexpr Index batch = 1 << 16;
    for (Index first = 0; first < field.mesh().element_count();) {
      elements_.clear();
      local_.clear();
      keys_.clear();
      while (first < field.mesh().element_count() && length(elements_) * components_ < batch)
        add_cell(first++);
      add_points();
      report_progress("writing VTU",
                      static_cast<double>(first) / static_cast<double>(field.mesh().element_count()));
    }
  }

  std::vector<double> points;
  std::vector<double> values;
  std::vector<Index> connectivity;
  std::vector<Index> offsets;
  std::vector<std::uint8_t> types;
  std::vector<std::uint8_t> degrees;

 private:
  void add_cell(Index element) {
    const Shape shape = field_.mesh().shape(element);
    const int degree = cell_degree(field_, element);
    const CellNodes &nodes = kinds_.try_emplace({shape, degree}, shape, degree).first->second;
    local_.insert(local_.end(), nodes.local.begin(), nodes.local.end());
    elements_.insert(elements_.end(), nodes.weights.size(), element);
    const std::span<const Id> corners = field_.mesh().corners(element);
    for (const auto &weights : nodes.weights) {
      std::uint64_t key = 0;
      for (Index k = 0; k < length(corners); ++k) key += weights[k] * scrambled(corners[k]);
      keys_.push_back(scrambled(key));
    }
    offsets.push_back(length(connectivity) + length(elements_));
    types.push_back(vtk_cell_type(shape, degree));
    degrees.push_back(static_cast<std::uint8_t>(field_.space().basis(element).space().highest_degree()));
  }

  void add_points() {
    const int dimension = field_.mesh().space_dimension();
    Array<double> at(length(elements_) * dimension);
    Array<double> found(length(elements_) * components_);
    evaluate_geometry(field_.mesh(), {elements_, local_}, {.positions = at.data()});
    evaluate(field_, {elements_, local_}, false, {.values = found.data()});
    const double position_tolerance = 1e-13 * largest(at);
    const double value_tolerance = 1e-13 * largest(found);
    make_room(length(point_keys_) + length(keys_));
    for (Index n = 0; n < length(keys_); ++n) {
      const Point position = point_from(at.data(), n, dimension);
      const double *value = &found[n * components_];
      Index &point = slot(keys_[n]);
      if (point < 0 || !agree(position.data(), &points[3 * point], 3, position_tolerance) ||
          !agree(value, &values[point * components_], components_, value_tolerance)) {
        point = length(point_keys_);
        point_keys_.push_back(keys_[n]);
        points.insert(points.end(), position.begin(), position.end());
        values.insert(values.end(), value, value + components_);
      }
      connectivity.push_back(point);
    }
  }

  /// The place in the hash table for the latest point with a key.
  Index &slot(std::uint64_t key) noexcept {
    const std::size_t mask = table_.size() - 1;
    std::size_t at = (key >> 24) & mask;
    while (table_[at] >= 0 && point_keys_[table_[at]] != key) at = (at + 1) & mask;
    return table_[at];
  }

  void make_room(Index count) {
    if (2 * count <= length(table_)) return;
    table_.assign(std::bit_ceil(static_cast<std::size_t>(3 * count)), -1);
    for (Index point = 0; point < length(point_keys_); ++point) slot(point_keys_[point]) = point;
  }

  const Field &field_;
  Index components_;
  std::map<std::pair<Shape, int>, CellNodes> kinds_;
  std::vector<Index> elements_;  ///< These three are for each node of the cells that await their points.
  std::vector<double> local_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> point_keys_;
  std::vector<Index> table_;
};

/// Up to three bytes as four letters.
void encode_base64(std::string_view bytes, char *out) noexcept {
  constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::uint32_t bits = 0;
  for (std::size_t k = 0; k < 3; ++k)
    bits = bits << 8 | (k < bytes.size() ? static_cast<unsigned char>(bytes[k]) : 0U);
  for (std::size_t k = 0; k < 4; ++k) out[k] = k <= bytes.size() ? letters[(bits >> (18 - 6 * k)) & 63] : '=';
}

void write_base64(OutputFile &file, std::string_view bytes) {
  std::array<char, 4096> text;
  while (!bytes.empty()) {
    std::size_t used = 0;
    for (; used < text.size() && bytes.size() >= 3; used += 4, bytes.remove_prefix(3)) {
      encode_base64({bytes.data(), 3}, &text[used]);
    }
    if (used == 0) {
      encode_base64(std::exchange(bytes, {}), text.data());
      used = 4;
    }
    file << std::string_view(text.data(), used);
  }
}

/// The numbers follow their length in bytes, in one stream of base 64.
template <class T>
void write_array(OutputFile &file, std::string_view name, const std::vector<T> &numbers,
                 Index components = 1) {
  const char *type = std::is_same_v<T, double> ? "Float64" : std::is_same_v<T, Index> ? "Int64" : "UInt8";
  file << "<DataArray type=\"" << type << "\" Name=\"" << name << "\" NumberOfComponents=\"" << components
       << "\" format=\"binary\">";
  const std::uint64_t size = numbers.size() * sizeof(T);
  const std::string_view bytes(reinterpret_cast<const char *>(numbers.data()), size);
  write_base64(file, std::string(reinterpret_cast<const char *>(&size), sizeof(size)) + bytes.front());
  write_base64(file, bytes.substr(1));
  file << "</DataArray>\n";
}

}  // namespace

void write_vtu(const Field &field, std::string_view name, const std::string &path) {
  require_coordinates(field.mesh().data(), "a VTU file");
  OutputFile file(path);
  const VtuGrid grid(field);
  const std::string escaped = xml_escaped(name);
  std::vector<Index> labels(grid.types.size());
  for (Index e = 0; e < length(labels); ++e) labels[e] = label(e);

  file << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
          "byte_order=\""
       << (std::endian::native == std::endian::little ? "Little" : "Big")
       << "Endian\" header_type=\"UInt64\">\n"
       << "<UnstructuredGrid>\n<Piece NumberOfPoints=\"" << grid.points.size() / 3 << "\" NumberOfCells=\""
       << labels.size() << "\">\n<PointData " << (field.components() == 3 ? "Vectors" : "Scalars") << "=\""
       << escaped << "\">\n";
  write_array(file, escaped, grid.values, field.components());
  file << "</PointData>\n<CellData>\n";
  write_array(file, "element", labels);
  write_array(file, "degree", grid.degrees);
  file << "</CellData>\n<Points>\n";
  write_array(file, "Points", grid.points, 3);
  file << "</Points>\n<Cells>\n";
  write_array(file, "connectivity", grid.connectivity);
  write_array(file, "offsets", grid.offsets);
  write_array(file, "types", grid.types);
  file << "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  file.commit();
}

}  // namespace ensmap
