#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/containers/hash_table.hpp"
#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "io/gmsh/file.hpp"
#include "io/mesh_filling.hpp"
#include "io/text/messages.hpp"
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

/// Finds the elements that version 2 lists again: for another physical group, or reversed for a group that
/// names their entity with a minus sign.
class RepeatFinder {
 public:
  explicit RepeatFinder(Index elements) : table_(elements), listings_(elements) {}

  /// The earlier element that this listing repeats; failing that, `element` is noted and returned.
  Id first_listing(const GmshFile::Block &block, std::span<const Id> nodes, Id element) {
    std::uint64_t hash = 0;  // The same for every order of the nodes.
    for (const Id node : nodes) hash += hash_in(hash_in(0, node), 0);
    Id &earlier = table_.slot(hash_in(0, hash), [&](Id other) {
      const Listing &known = listings_[other];
      return known.hash == hash && std::ranges::is_permutation(known.nodes(), nodes);
    });
    if (earlier == no_id) {
      listings_[element] = {&block, nodes.data(), hash};
      return earlier = element;
    }
    const Listing &known = listings_[earlier];
    const bool is_exact_copy =
        known.block->physicals == block.physicals && std::ranges::equal(known.nodes(), nodes);
    return is_exact_copy ? element : earlier;
  }

 private:
  struct Listing {
    const GmshFile::Block *block;
    const Id *first;
    std::uint64_t hash;

    [[nodiscard]] std::span<const Id> nodes() const noexcept { return {first, first + block->node_count}; }
  };

  HashTable table_;
  Array<Listing> listings_;
};

/// Whether one group lists an element both ways. Gmsh writes the listings of an element one after another.
bool repeats_in_place(const GmshFile::Block &block) noexcept {
  const Index n = block.node_count;
  Index before = -1;
  for (const Id *nodes = block.nodes.data(); nodes < block.nodes.data() + block.nodes.size(); nodes += n) {
    const Index sum = std::accumulate(nodes, nodes + n, Index{0});
    if (sum == std::exchange(before, sum) && std::is_permutation(nodes, nodes + n, nodes - n)) return true;
  }
  return false;
}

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

/// A group has its physical name, or else its number.
std::string physical_name(const GmshFile &file, const std::pair<Index, Index> &dimension_and_tag) {
  const auto named = file.names.find(dimension_and_tag);
  return named == file.names.end() || named->second.empty() ? cat(dimension_and_tag.second) : named->second;
}

/// The groups in order of first use.
struct PhysicalGroups {
  std::vector<PhysicalGroup> list;
  std::map<std::string, Index> by_name;
  std::set<std::pair<Index, Index>> kept;  ///< By dimension and tag.

  PhysicalGroup &get(const GmshFile &file, int dimension, Index physical) {
    const std::string name = physical_name(file, *kept.emplace(dimension, group_tag(physical)).first);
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
  bool repeats = false;
  for (const GmshFile::Block &block : file.blocks) {
    if (block.type.dimension() < dimension) continue;
    if (first == nullptr) first = &block;
    repeats = repeats || (file.repeats_elements && !block.physicals.empty() && repeats_in_place(block));
    repeats = repeats || (file.repeats_elements && block.physicals != first->physicals);
    elements += block.count();
    corners += block.count() * reference(block.type.shape).corner_count();
  }
  reserve_elements(data, elements, corners);
  return repeats ? std::make_optional<RepeatFinder>(elements) : std::nullopt;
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
    if (repeats && listed.emplace_back(repeats->first_listing(block, nodes, element)) != element) continue;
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
void add_physical_groups(const PhysicalGroups &physical, MeshData &data) {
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
}

void warn_of_left_out(const GmshFile &file, int dimension, const PhysicalGroups &physical,
                      Warnings &warnings) {
  constexpr std::array kinds = {" (points)", " (curves)", " (surfaces)", " (volumes)"};
  std::set<std::pair<Index, Index>> groups;
  for (const auto &[key, name] : file.names) groups.insert(key);
  for (const GmshFile::Block &block : file.blocks) {
    for (const Index tag : block.physicals) groups.emplace(block.type.dimension(), group_tag(tag));
  }
  std::vector<std::string> lower;
  std::vector<std::string> empty;
  for (const auto &key : groups) {
    if (physical.kept.contains(key)) continue;
    const char *kind = key.first >= 0 && key.first < length(kinds) ? kinds[key.first] : "";
    (key.first < dimension - 1 ? lower : empty).push_back(excerpt(physical_name(file, key)) + kind);
  }
  std::vector<std::string> fields;
  std::ranges::transform(file.fields, std::back_inserter(fields), excerpt);
  warn_listing(warnings, "physical groups of neither elements nor faces are left out", lower);
  warn_listing(warnings, "physical groups of which the file holds no element are left out", empty);
  warn_listing(warnings, "fields on the file's nodes and elements are left out", fields);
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
  add_physical_groups(groups, data);
  warn_of_left_out(file, dimension, groups, data.warnings);
  add_periodic_links(file, numbers, data);
  return data;
}

}  // namespace ensmap
