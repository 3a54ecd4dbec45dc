#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tuple>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "io/gmsh/file.hpp"
#include "io/mesh_filling.hpp"
#include "io/text/text_file.hpp"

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
  explicit RepeatFinder(Index elements)
      : slots_(std::bit_ceil(static_cast<std::size_t>(2 * elements + 1)), no_id) {}

  /// The earlier element with these corners in another group; failing that, `element` is noted and returned.
  Id first_listing(const MeshData &data, std::span<const Id> corners, Index physical, Id element) {
    std::uint64_t hash = 0;
    for (const Id corner : corners) hash = (hash + static_cast<std::uint64_t>(corner)) * 0x9E3779B97F4A7C15U;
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

  void renumber(std::span<Id> nodes) const {
    if (numbers_.shift(nodes)) return;
    for (Id &node : nodes) {
      const Index tag = node >= 0 ? node : file_.wide_tags[~node];
      node = numbers_.find(tag);
      if (node == no_id)
        fail(ENSMAP_ERROR_INDEX, "an element refers to node ", tag, ", which the file does not define.");
    }
  }

  void renumber_nodes() {
    for (GmshFile::Block &block : file_.blocks) {
      parallel_for(length(block.nodes), 1 << 16, [&](Index first, Index end) {
        renumber(std::span(block.nodes).subspan(first, end - first));
      });
    }
  }

  /// The coordinates that matter: trailing ones that are 0 on every element, but for rounding, do not.
  int space_dimension() {
    if (dimension_ == 3) return 3;
    Point low = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Point high = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (const GmshFile::Block &block : file_.blocks) {
      if (block.type.dimension() < dimension_) continue;
      for (const Id node : block.nodes) {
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
      elements += block.count();
      corners += block.count() * reference(block.type.shape).corner_count();
    }
    reserve_elements(data_, elements, corners);
    if (file_.repeats_elements && several_groups) repeats_.emplace(elements);
  }

  void add_block(const GmshFile::Block &block) {
    const GmshType &type = block.type;
    const Index count = block.count();
    const auto first = static_cast<Id>(data_.shapes.size());
    ElementBatch batch(data_, type.shape, type.pyramid, count);
    std::vector<Id> listed;  // Only where some may be repeats.
    for (Index k = 0; k < count; ++k) {
      const std::span nodes = std::span(block.nodes).subspan(k * block.node_count, block.node_count);
      const std::span corners = nodes.first(batch.corner_count());
      const auto element = static_cast<Id>(repeats_ ? length(data_.shapes) : first + k);
      if (repeats_) {
        const Index physical = block.physicals.empty() ? 0 : block.physicals[0];
        if (listed.emplace_back(repeats_->first_listing(data_, corners, physical, element)) != element)
          continue;
      }
      std::ranges::copy(corners, batch.next());
      if (repeats_) batch.flush();
      if (type.order > 1) note_curving(type, nodes, element);
    }
    batch.flush();
    for (const Index physical : block.physicals) {
      std::vector<Id> &members = members_of(dimension_, physical).elements;
      if (repeats_) {
        members.insert(members.end(), listed.begin(), listed.end());
      } else {
        members.resize(members.size() + count);
        std::iota(members.end() - count, members.end(), first);
      }
    }
  }

  void note_curving(const GmshType &type, std::span<const Id> nodes, Id element) {
    Curved &curved =
        curved_.try_emplace({type.shape, type.pyramid, type.order, type.edges_only}, type).first->second;
    points_.clear();
    for (const Id node : nodes) points_.push_back(file_.positions[node]);
    if (!curved.geometry.is_straight(points_)) {
      curved.elements.push_back(element);
      curved.geometry.append_coefficients(points_, data_.space_dimension, curved.coefficients);
    }
  }

  void note_faces(const GmshFile::Block &block) {
    const int corners = block.type.corner_count();

    for (const Index physical : block.physicals) {
      Members &members = members_of(dimension_ - 1, physical);
      members.has_faces = true;
      for (Index k = 0; k < block.count(); ++k) {
        for (int c = 0; c < corners; ++c)
          members.faces[corners].push_back(block.nodes[k * block.node_count + c]);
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
    GroupIndex groups(data_);
    for (const std::string &name : group_order_) {
      const Members &members = members_[name];
      const bool qualified = (members.has_faces && !members.elements.empty()) || lowered(name) == "all";
      if (!members.elements.empty())
        groups.add_elements(qualified ? name + " (elements)" : name, members.elements);
      for (Index corners = 1; corners < length(members.faces); ++corners) {
        if (members.faces[corners].empty()) continue;
        groups.add_faces(qualified ? name + " (faces)" : name, corners, members.faces[corners]);
      }
    }
    for (Group &group : data_.groups) group.from_file = true;
    std::string left_out;
    Index count = 0;
    for (const auto &[key, name] : file_.names) {
      if (key.first < dimension_ - 1 && !members_.contains(name) && ++count <= 10)
        left_out += cat(left_out.empty() ? "" : ", ", excerpt(name));
    }
    if (count > 0) {
      warn(data_.warnings, cat("physical groups of neither elements nor faces are left out: ", left_out,
                               count > 10 ? cat(" and ", count - 10, " more.") : "."));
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
