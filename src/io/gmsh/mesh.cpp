#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/containers/hash_table.hpp"
#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "io/gmsh/file.hpp"
#include "io/mesh_filling.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

/// Relative to the width of the mesh: a coordinate that stays this small is 0 but for rounding.
constexpr double planar_rounding = 1e-14;

/// Sorts the nodes by tag, and finds the vertex that a tag has become.
class NodeNumbers {
 public:
  explicit NodeNumbers(GmshFile &file) : tags_(std::move(file.node_tags)) {
    if (length(tags_) > max_count) fail(ENSMAP_ERROR_LIMIT, "the file has more than ", max_count, " nodes.");
    if (!std::ranges::is_sorted(tags_)) sort(file.positions);
    if (const auto twice = std::ranges::adjacent_find(tags_); twice != tags_.end()) {
      fail(ENSMAP_ERROR_FORMAT, "node ", *twice, " is defined twice.");
    }
    if (tags_.empty()) fail(ENSMAP_ERROR_FORMAT, "the file has no nodes.");
    if (tags_.front() < 0) fail(ENSMAP_ERROR_FORMAT, "node ", tags_.front(), " has a negative tag.");
    if (tags_.back() - tags_.front() < 8 * length(tags_)) {
      table_.assign(tags_.back() - tags_.front() + 1, no_id);
      for (Id vertex = 0; vertex < length(tags_); ++vertex) table_[tags_[vertex] - tags_.front()] = vertex;
    }
  }

  /// no_id if there is no such node.
  [[nodiscard]] Id find(Index tag) const noexcept {
    if (tag < tags_.front() || tag > tags_.back()) return no_id;
    if (!table_.empty()) return table_[tag - tags_.front()];
    const auto found = std::ranges::lower_bound(tags_, tag);
    return *found == tag ? static_cast<Id>(found - tags_.begin()) : no_id;
  }

  /// Turns tags into vertices if they count on without gaps, as they mostly do, and these all exist.
  [[nodiscard]] bool shift(std::span<Id> nodes) const noexcept {
    if (tags_.back() > max_count || tags_.back() - tags_.front() + 1 != length(tags_)) return false;
    const auto first = static_cast<Id>(tags_.front());
    const auto last = static_cast<Id>(tags_.back());
    Id *const tags = nodes.data();
    const Index count = length(nodes);
    int outside = 0;
#pragma omp simd reduction(| : outside)
    for (Index k = 0; k < count; ++k)
      outside |= static_cast<int>(tags[k] < first) | static_cast<int>(tags[k] > last);
    if (outside != 0) return false;
#pragma omp simd
    for (Index k = 0; k < count; ++k) tags[k] -= first;
    return true;
  }

 private:
  void sort(Array<Point> &positions) {
    Array<std::pair<Index, Point>> nodes(tags_.size());
    for (Index i = 0; i < length(nodes); ++i) nodes[i] = {tags_[i], positions[i]};
    std::sort(nodes.begin(), nodes.end(), [](const auto &a, const auto &b) { return a.first < b.first; });
    for (Index i = 0; i < length(nodes); ++i) std::tie(tags_[i], positions[i]) = nodes[i];
  }

  Array<Index> tags_;
  Array<Id> table_;  ///< By tag, unless the tags are too sparse.
};

/// Finds the elements that version 2 lists again for another physical group.
class RepeatFinder {
 public:
  explicit RepeatFinder(Index elements) : table_(elements), physicals_(elements) {}

  /// The earlier element with these corners in another group; failing that, `element` is noted and returned.
  Id first_listing(const MeshData &data, std::span<const Id> corners, Index physical, Id element) {
    const std::uint64_t hash = std::accumulate(corners.begin(), corners.end(), std::uint64_t{0}, hash_in);
    Id &earlier = table_.slot(hash, [&](Id other) {
      const auto first = data.corners.begin() + data.corner_start[other];
      const Index stored = data.corner_start[other + 1] - data.corner_start[other];
      const bool pyramid = corners.size() == 5 && stored == 8 && first[4] == first[6];
      return (stored == length(corners) || pyramid) && std::equal(corners.begin(), corners.end(), first);
    });
    if (earlier != no_id) return physicals_[earlier] != physical ? earlier : element;
    physicals_[element] = physical;
    return earlier = element;
  }

 private:
  HashTable table_;
  Array<Index> physicals_;
};

/// Turns the node tags of the elements into vertices.
void renumber_nodes(GmshFile &file, const NodeNumbers &numbers) {
  for (GmshFile::Block &block : file.blocks) {
    parallel_for(length(block.nodes), 1 << 16, [&](Index first, Index end) {
      const std::span nodes = std::span(block.nodes).subspan(first, end - first);
      if (numbers.shift(nodes)) return;
      for (Id &node : nodes) {
        const Index tag = node >= 0 ? node : file.wide_tags[~node];
        node = numbers.find(tag);
        if (node == no_id)
          fail(ENSMAP_ERROR_INDEX, "an element refers to node ", tag, ", which the file does not define.");
      }
    });
  }
}

/// The coordinates that matter: trailing ones that are 0 on every element, but for rounding, do not.
int gmsh_space_dimension(const GmshFile &file, int dimension) {
  if (dimension == 3) return 3;
  Point low = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Point high = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const GmshFile::Block &block : file.blocks) {
    if (block.type.dimension() < dimension) continue;
    for (const Id node : block.nodes) {
      for (int i = 0; i < 3; ++i) {
        low[i] = std::min(low[i], file.positions[node][i]);
        high[i] = std::max(high[i], file.positions[node][i]);
      }
    }
  }
  const double noise = planar_rounding * std::max(high[0] - low[0], high[1] - low[1]);
  int result = 3;
  while (result > dimension && std::max(-low[result - 1], high[result - 1]) <= noise) --result;
  return result;
}

MeshData gmsh_vertices(const GmshFile &file, int kept) {
  Array<double> coordinates(file.positions.size() * kept);
  for (Index v = 0; v < length(file.positions); ++v) {
    for (int i = 0; i < kept; ++i) coordinates[v * kept + i] = file.positions[v][i];
  }
  return mesh_of_vertices(kept, length(file.positions), coordinates);
}

struct PhysicalGroup {
  std::string name;
  std::vector<Id> elements = {};
  std::array<std::vector<Id>, 5> faces = {};  ///< Their vertices, by how many each has.
  bool has_faces = false;
};

/// The groups in order of first use.
struct PhysicalGroups {
  std::vector<PhysicalGroup> list;
  std::map<std::string, Index> by_name;

  /// A group has its physical name, or else its number. A sign on the tag only tells an orientation.
  PhysicalGroup &get(const GmshFile &file, int dimension, Index physical) {
    const Index tag = std::abs(std::max(physical, -std::numeric_limits<Index>::max()));
    const auto named = file.names.find({dimension, tag});
    const std::string name = named == file.names.end() || named->second.empty() ? cat(tag) : named->second;
    const auto [place, added] = by_name.try_emplace(name, length(list));
    return added ? list.emplace_back(PhysicalGroup{name}) : list[place->second];
  }
};

/// The elements of one type that are not straight.
struct CurvedElements {
  explicit CurvedElements(const GmshType &type) : geometry(type) {}

  void add(Id element, std::span<const Id> nodes, const GmshFile &file, int space_dimension) {
    points.clear();
    for (const Id node : nodes) points.push_back(file.positions[node]);
    if (geometry.is_straight(points)) return;
    elements.push_back(element);
    geometry.append_coefficients(points, space_dimension, coefficients);
  }

  GmshGeometry geometry;
  std::vector<Id> elements;
  Array<double> coefficients;
  std::vector<Point> points;  ///< Of the latest element.
};

/// Makes room for the elements, and returns a finder if some may be listed again.
std::optional<RepeatFinder> prepare_elements(const GmshFile &file, int dimension, MeshData &data) {
  Index elements = 0;
  Index corners = 0;
  const GmshFile::Block *first = nullptr;
  bool several_groups = false;
  for (const GmshFile::Block &block : file.blocks) {
    if (block.type.dimension() < dimension) continue;
    if (first == nullptr) first = &block;
    several_groups = several_groups || block.physicals != first->physicals;
    elements += block.count();
    corners += block.count() * reference(block.type.shape).corner_count();
  }
  reserve_elements(data, elements, corners);
  return file.repeats_elements && several_groups ? std::make_optional<RepeatFinder>(elements) : std::nullopt;
}

/// Adds the elements of a block, and returns their numbers if it has groups. `curved` is null for linear
/// ones.
std::vector<Id> add_block(const GmshFile &file, const GmshFile::Block &block,
                          std::optional<RepeatFinder> &repeats, CurvedElements *curved, MeshData &data) {
  const GmshType &type = block.type;
  const Index count = block.count();
  const auto first = static_cast<Id>(data.shapes.size());
  ElementBatch batch(data, type.shape, type.pyramid, count);
  std::vector<Id> listed;
  for (Index k = 0; k < count; ++k) {
    const std::span nodes = std::span(block.nodes).subspan(k * block.node_count, block.node_count);
    const std::span corners = nodes.first(batch.corner_count());
    const auto element = static_cast<Id>(repeats ? length(data.shapes) : first + k);
    if (repeats) {
      const Index physical = block.physicals.empty() ? 0 : block.physicals[0];
      if (listed.emplace_back(repeats->first_listing(data, corners, physical, element)) != element) continue;
    }
    std::ranges::copy(corners, batch.next());
    if (repeats) batch.flush();
    if (curved != nullptr) curved->add(element, nodes, file, data.space_dimension);
  }
  batch.flush();
  if (repeats || block.physicals.empty()) return listed;
  listed.resize(count);
  std::iota(listed.begin(), listed.end(), first);
  return listed;
}

void add_group_faces(const GmshFile::Block &block, PhysicalGroup &group) {
  const int corners = block.type.corner_count();
  group.has_faces = true;
  for (Index k = 0; k < block.count(); ++k) {
    for (int c = 0; c < corners; ++c) group.faces[corners].push_back(block.nodes[k * block.node_count + c]);
  }
}

/// Adds the elements with their geometry, and returns the groups of them and of their faces.
PhysicalGroups add_blocks(const GmshFile &file, int dimension, MeshData &data) {
  std::optional<RepeatFinder> repeats = prepare_elements(file, dimension, data);
  std::map<std::tuple<Shape, bool, int, bool>, CurvedElements> curved;
  PhysicalGroups groups;
  for (const GmshFile::Block &block : file.blocks) {
    const GmshType &type = block.type;
    if (type.dimension() == dimension - 1) {
      for (const Index physical : block.physicals)
        add_group_faces(block, groups.get(file, dimension - 1, physical));
    } else if (type.dimension() == dimension) {
      const std::tuple kind = {type.shape, type.pyramid, type.order, type.edges_only};
      const std::vector<Id> listed =
          add_block(file, block, repeats,
                    type.order > 1 ? &curved.try_emplace(kind, type).first->second : nullptr, data);
      for (const Index physical : block.physicals) {
        std::vector<Id> &members = groups.get(file, dimension, physical).elements;
        members.insert(members.end(), listed.begin(), listed.end());
      }
    }
  }
  for (const auto &[kind, own] : curved) {
    if (!own.elements.empty()) set_geometry(data, own.geometry.basis(), own.elements, own.coefficients);
  }
  return groups;
}

/// Gmsh lets elements and faces share a name, and lets it be "all"; ours then say which they are.
void add_physical_groups(const GmshFile &file, int dimension, const PhysicalGroups &physical,
                         MeshData &data) {
  GroupIndex groups(data);
  for (const PhysicalGroup &members : physical.list) {
    const std::string &name = members.name;
    const bool qualified = (members.has_faces && !members.elements.empty()) || lowered(name) == "all";
    if (!members.elements.empty())
      groups.add_elements(qualified ? name + " (elements)" : name, members.elements);
    for (Index corners = 1; corners < length(members.faces); ++corners) {
      if (members.faces[corners].empty()) continue;
      groups.add_faces(qualified ? name + " (faces)" : name, corners, members.faces[corners]);
    }
  }
  for (Group &group : data.groups) group.from_file = true;
  std::string left_out;
  Index count = 0;
  for (const auto &[key, name] : file.names) {
    if (key.first < dimension - 1 && !physical.by_name.contains(name) && ++count <= 10)
      left_out += cat(left_out.empty() ? "" : ", ", excerpt(name));
  }
  if (count > 0) {
    warn(data.warnings, cat("physical groups of neither elements nor faces are left out: ", left_out,
                            count > 10 ? cat(" and ", count - 10, " more.") : "."));
  }
}

/// Gmsh may pair nodes that it did not save.
void add_periodic_links(const GmshFile &file, const NodeNumbers &numbers, MeshData &data) {
  for (const GmshFile::Link &link : file.links) {
    PeriodicLink &added = data.file_links.emplace_back(PeriodicLink{link.dimension, link.motion, {}});
    for (const auto &[image, source] : link.pairs) {
      const std::array pair = {numbers.find(image), numbers.find(source)};
      if (pair[0] != no_id && pair[1] != no_id) added.pairs.push_back(pair);
    }
  }
}

}  // namespace

MeshData gmsh_mesh(GmshFile file) {
  const NodeNumbers numbers(file);
  int dimension = 0;
  for (const GmshFile::Block &block : file.blocks) dimension = std::max(dimension, block.type.dimension());
  if (dimension == 0) {
    fail(ENSMAP_ERROR_FORMAT,
         "the file has no elements other than points. Mesh the geometry before saving it.");
  }
  renumber_nodes(file, numbers);
  MeshData data = gmsh_vertices(file, gmsh_space_dimension(file, dimension));
  const PhysicalGroups groups = add_blocks(file, dimension, data);
  add_physical_groups(file, dimension, groups, data);
  add_periodic_links(file, numbers, data);
  return data;
}

}  // namespace ensmap
