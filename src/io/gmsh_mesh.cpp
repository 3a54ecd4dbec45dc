#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/error.hpp"
#include "io/gmsh_file.hpp"
#include "mesh/builders.hpp"

namespace ensmap {
namespace {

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
  explicit RepeatFinder(Index elements)
      : slots_(std::bit_ceil(static_cast<std::size_t>(2 * elements + 1)), no_id) {}

  /// The earlier element with these corners in another group; failing that, `element` is noted and returned.
  Id first_listing(const MeshData &data, std::span<const Index> corners, Index physical, Id element) {
    std::uint64_t hash = 0;
    for (const Index corner : corners)
      hash = (hash + static_cast<std::uint64_t>(corner)) * 0x9E3779B97F4A7C15U;
    physicals_.resize(element + 1);
    for (std::size_t slot = hash >> 24;; ++slot) {
      Id &earlier = slots_[slot & (slots_.size() - 1)];
      if (earlier == no_id) {
        physicals_[element] = physical;
        return earlier = element;
      }
      const auto first = data.corners.begin() + data.corner_start[earlier];
      const Index stored = data.corner_start[earlier + 1] - data.corner_start[earlier];
      const bool pyramid = corners.size() == 5 && stored == 8 && first[4] == first[6];
      if ((stored == length(corners) || pyramid) && std::equal(corners.begin(), corners.end(), first)) {
        return physicals_[earlier] != physical ? earlier : element;
      }
    }
  }

 private:
  Array<Id> slots_;
  Array<Index> physicals_;
};

class GmshMeshBuilder {
 public:
  explicit GmshMeshBuilder(GmshFile &&file) : file_(std::move(file)), numbers_(file_) {}

  MeshData build() {
    std::erase_if(file_.blocks, [](const GmshFile::Block &block) { return block.count == 0; });
    for (const GmshFile::Block &block : file_.blocks)
      dimension_ = std::max(dimension_, block.type.dimension());
    if (dimension_ == 0) {
      fail(ENSMAP_ERROR_FORMAT,
           "the file has no elements other than points. Mesh the geometry before saving it.");
    }
    renumber_nodes();
    add_vertices();
    prepare_elements();
    for (const GmshFile::Block &block : file_.blocks) {
      if (block.type.dimension() == dimension_) add_block(block);
      if (block.type.dimension() == dimension_ - 1) note_faces(block);
    }
    for (const auto &[key, curved] : curved_) {
      if (!curved.elements.empty())
        set_geometry(data_, curved.geometry.basis(), curved.elements, curved.coefficients);
    }
    add_groups();
    add_links();
    return std::move(data_);
  }

 private:
  struct Curved {
    explicit Curved(const GmshType &type) : geometry(type) {}
    GmshGeometry geometry;
    std::vector<Id> elements;
    Array<double> coefficients;
  };
  struct Members {
    std::vector<Id> elements;
    std::array<std::vector<Id>, 5> faces;  ///< Their vertices, by how many each has.
    bool has_faces = false;
  };

  [[nodiscard]] std::span<Index> nodes_of(const GmshFile::Block &block) {
    return std::span(file_.element_nodes).subspan(block.first_node, block.count * block.node_count);
  }

  void renumber_nodes() {
    for (Index &node : file_.element_nodes) {
      const Id vertex = numbers_.find(node);
      if (vertex == no_id)
        fail(ENSMAP_ERROR_INDEX, "an element refers to node ", node, ", which the file does not define.");
      node = vertex;
    }
  }

  /// The coordinates that matter: trailing ones that are 0 on every element, but for rounding, do not.
  int space_dimension() {
    if (dimension_ == 3) return 3;
    Point low = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Point high = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (const GmshFile::Block &block : file_.blocks) {
      if (block.type.dimension() < dimension_) continue;
      for (const Index node : nodes_of(block)) {
        for (int i = 0; i < 3; ++i) {
          low[i] = std::min(low[i], file_.positions[node][i]);
          high[i] = std::max(high[i], file_.positions[node][i]);
        }
      }
    }
    const double noise = 1e-14 * std::max(high[0] - low[0], high[1] - low[1]);
    int result = 3;
    while (result > dimension_ && std::max(-low[result - 1], high[result - 1]) <= noise) --result;
    return result;
  }

  void add_vertices() {
    const int kept = space_dimension();
    Array<double> coordinates(file_.positions.size() * kept);
    for (Index v = 0; v < length(file_.positions); ++v) {
      for (int i = 0; i < kept; ++i) coordinates[v * kept + i] = file_.positions[v][i];
    }
    data_ = mesh_of_vertices(kept, length(file_.positions), coordinates);
  }

  void prepare_elements() {
    Index elements = 0;
    Index corners = 0;
    const GmshFile::Block *first = nullptr;
    bool several_groups = false;
    for (const GmshFile::Block &block : file_.blocks) {
      if (block.type.dimension() < dimension_) continue;
      if (first == nullptr) first = &block;
      several_groups = several_groups || block.physicals != first->physicals;
      elements += block.count;
      corners += block.count * reference(block.type.shape).corner_count();
    }
    data_.shapes.reserve(elements);
    data_.corner_start.reserve(elements + 1);
    data_.corners.reserve(corners);
    if (file_.repeats_elements && several_groups) repeats_.emplace(elements);
  }

  void add_corners(const GmshType &type, std::span<const Index> corners) {
    type.pyramid ? add_pyramids(data_, corners) : add_elements(data_, type.shape, corners);
  }

  void add_block(const GmshFile::Block &block) {
    std::vector<Id> elements(block.count);
    if (block.type.order == 1 && !repeats_) {
      std::iota(elements.begin(), elements.end(), static_cast<Id>(data_.shapes.size()));
      add_corners(block.type, nodes_of(block));
    } else {
      for (Index k = 0; k < block.count; ++k) {
        elements[k] = add_element(block, nodes_of(block).subspan(k * block.node_count, block.node_count));
      }
    }
    for (const Index physical : block.physicals) {
      std::vector<Id> &members = members_of(dimension_, physical).elements;
      members.insert(members.end(), elements.begin(), elements.end());
    }
  }

  Id add_element(const GmshFile::Block &block, std::span<const Index> nodes) {
    const GmshType &type = block.type;
    const auto element = static_cast<Id>(data_.shapes.size());
    const std::span corners = nodes.first(type.corner_count());
    if (repeats_) {
      const Id first =
          repeats_->first_listing(data_, corners, block.physicals.empty() ? 0 : block.physicals[0], element);
      if (first != element) return first;
    }
    add_corners(type, corners);
    if (type.order == 1) return element;

    Curved &curved =
        curved_.try_emplace({type.shape, type.pyramid, type.order, type.edges_only}, type).first->second;
    points_.clear();
    for (const Index node : nodes) points_.push_back(file_.positions[node]);
    if (!curved.geometry.is_straight(points_)) {
      curved.elements.push_back(element);
      curved.geometry.append_coefficients(points_, data_.space_dimension, curved.coefficients);
    }
    return element;
  }

  void note_faces(const GmshFile::Block &block) {
    const int corners = block.type.corner_count();
    const std::span nodes = nodes_of(block);
    for (const Index physical : block.physicals) {
      Members &members = members_of(dimension_ - 1, physical);
      members.has_faces = true;
      for (Index k = 0; k < block.count; ++k) {
        for (int c = 0; c < corners; ++c)
          members.faces[corners].push_back(static_cast<Id>(nodes[k * block.node_count + c]));
      }
    }
  }

  /// A group has its physical name, or else its number. A sign on the tag only tells an orientation.
  Members &members_of(int dimension, Index physical) {
    const Index tag = std::abs(std::max(physical, -std::numeric_limits<Index>::max()));
    const auto named = file_.names.find({dimension, tag});
    const std::string name = named == file_.names.end() || named->second.empty() ? cat(tag) : named->second;
    const auto [place, added] = members_.try_emplace(name);
    if (added) group_order_.push_back(name);
    return place->second;
  }

  /// Gmsh lets elements and faces share a name, and lets it be "all"; ours then say which they are.
  void add_groups() {
    for (const std::string &name : group_order_) {
      const Members &members = members_[name];
      const bool qualified = (members.has_faces && !members.elements.empty()) || lowered(name) == "all";
      if (!members.elements.empty())
        add_element_group(data_, qualified ? name + " (elements)" : name, members.elements);
      for (Index corners = 1; corners < length(members.faces); ++corners) {
        if (members.faces[corners].empty()) continue;
        add_face_group(data_, qualified ? name + " (faces)" : name, corners, members.faces[corners]);
      }
    }
    for (Group &group : data_.groups) group.from_file = true;
    std::string left_out;
    for (const auto &[key, name] : file_.names) {
      if (key.first < dimension_ - 1 && !members_.contains(name))
        left_out += cat(left_out.empty() ? "" : ", ", '"', name, '"');
    }
    if (!left_out.empty()) {
      warn(data_.warnings,
           cat("physical groups of neither elements nor faces are left out: ", left_out, "."));
    }
  }

  /// Gmsh may pair nodes that it did not save.
  void add_links() {
    for (const GmshFile::Link &link : file_.links) {
      PeriodicLink &added = data_.file_links.emplace_back(PeriodicLink{link.dimension, link.motion, {}});
      for (const auto &[image, source] : link.pairs) {
        const std::array pair = {numbers_.find(image), numbers_.find(source)};
        if (pair[0] != no_id && pair[1] != no_id) added.pairs.push_back(pair);
      }
    }
  }

  GmshFile file_;
  NodeNumbers numbers_;
  int dimension_ = 0;
  MeshData data_;
  std::optional<RepeatFinder> repeats_;
  std::map<std::tuple<Shape, bool, int, bool>, Curved> curved_;
  std::vector<Point> points_;
  std::map<std::string, Members> members_;
  std::vector<std::string> group_order_;
};

}  // namespace

MeshData gmsh_mesh(GmshFile file) { return GmshMeshBuilder(std::move(file)).build(); }

}  // namespace ensmap
