#include "io/vtk/vtu.hpp"

#include <bit>
#include <cstring>

#include "io/text/escape.hpp"
#include "io/text/output_file.hpp"
#include "io/vtk/grid.hpp"
#include "mesh/geometry/geometry.hpp"

namespace ensmap {
namespace {

/// The two letters of each twelve bits.
constexpr auto base64_pairs = [] {
  constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::array<char, 2>, 4096> pairs{};
  for (std::size_t bits = 0; bits < pairs.size(); ++bits)
    pairs[bits] = {letters[bits / 64], letters[bits % 64]};
  return pairs;
}();

void encode_three(const char *bytes, char *text) noexcept {
  const auto byte = [&](int k) -> std::uint32_t { return static_cast<unsigned char>(bytes[k]); };
  const std::uint32_t bits = byte(0) << 16 | byte(1) << 8 | byte(2);
  std::memcpy(text, &base64_pairs[bits >> 12], 2);
  std::memcpy(text + 2, &base64_pairs[bits & 4095], 2);
}

void write_base64(OutputFile &file, std::string_view bytes) {
  std::array<char, 8192> text;
  while (bytes.size() >= 3) {
    const std::size_t groups = std::min(bytes.size() / 3, text.size() / 4);
    for (std::size_t k = 0; k < groups; ++k) encode_three(&bytes[3 * k], &text[4 * k]);
    file << std::string_view(text.data(), 4 * groups);
    bytes.remove_prefix(3 * groups);
  }
  if (bytes.empty()) return;
  std::array<char, 3> last{};
  bytes.copy(last.data(), last.size());
  encode_three(last.data(), text.data());
  file << std::string_view(text.data(), bytes.size() + 1) << (bytes.size() == 1 ? "==" : "=");
}

/// The numbers follow their length in bytes, in one stream of base 64.
template <class T>
void write_data_array(OutputFile &file, std::string_view name, const Array<T> &numbers,
                      Index components = 1) {
  const char *type = std::is_same_v<T, double> ? "Float" : std::is_signed_v<T> ? "Int" : "UInt";
  file << "<DataArray type=\"" << type << 8 * sizeof(T) << "\" Name=\"" << name << "\" NumberOfComponents=\""
       << components << "\" format=\"binary\">";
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
  const VtuGrid grid = vtu_grid(field);
  const std::string escaped = xml_escaped(name);
  Array<Id> labels(grid.types.size());
  for (Index e = 0; e < length(labels); ++e) labels[e] = static_cast<Id>(label(e));

  file << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
          "byte_order=\""
       << (std::endian::native == std::endian::little ? "Little" : "Big")
       << "Endian\" header_type=\"UInt64\">\n"
       << "<UnstructuredGrid>\n<Piece NumberOfPoints=\"" << grid.points.size() / 3 << "\" NumberOfCells=\""
       << labels.size() << "\">\n<PointData " << (field.components() == 3 ? "Vectors" : "Scalars") << "=\""
       << escaped << "\">\n";
  write_data_array(file, escaped, grid.values, field.components());
  file << "</PointData>\n<CellData>\n";
  write_data_array(file, "element", labels);
  write_data_array(file, "degree", grid.degrees);
  file << "</CellData>\n<Points>\n";
  write_data_array(file, "Points", grid.points, 3);
  file << "</Points>\n<Cells>\n";
  write_data_array(file, "connectivity", grid.connectivity);
  write_data_array(file, "offsets", grid.offsets);
  write_data_array(file, "types", grid.types);
  file << "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  file.commit();
}

}  // namespace ensmap
