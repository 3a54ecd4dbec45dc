#include "mesh/search/search.hpp"

#include <map>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/search/element_grid.hpp"
#include "mesh/search/element_piece.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {

/// Elements or faces, cut into pieces that bend little, in a tree of their boxes.
class PieceTree {
 public:
  /// A face numbered -1 stands for its whole element.
  PieceTree(const Mesh &mesh, std::vector<Face> members) : mesh_(&mesh), members_(std::move(members)) {
    Array<BoundingBox> boxes;
    boxes.reserve(members_.size());
    std::map<std::pair<Shape, int>, Id> roots;
    for (Index k = 0; k < length(members_); ++k) {
      if (k % 16384 == 0)
        report_progress("indexing", static_cast<double>(k) / static_cast<double>(members_.size()));
      const Face &member = members_[k];
      const auto [root, is_new] =
          roots.try_emplace({mesh.shape(member.element), member.local}, length(regions_));
      if (is_new) regions_.push_back({region_of(part_of(member))});
      add_pieces(member.element, root->second, 0, boxes);
    }
    tree_ = std::make_unique<BoxTree<BoundingBox>>(std::move(boxes));
  }

  /// Offers visit() the element of each piece whose box holds a position, until it returns true.
  template <class Visit>
  bool find_holding(const Point &position, const Visit &visit) const {
    return tree_->find(
        [&](const BoundingBox &box) {
          return box.separation({position, position}) <= 0;
        },
        [&](Id piece) { return visit(pieces_[piece].element); });
  }

  [[nodiscard]] Location nearest(const Point &position, const Location &guess) const {
    const double rounding = 16 * unit_rounding * max_norm(position);
    Location best;
    best.distance = unbounded;
    double limit = unbounded;
    const auto offer = [&](Id element, const Point &xi, double distance) {
      if (!(distance < best.distance)) return;
      best = {element, false, xi, distance};
      limit = distance <= rounding ? -1 : distance * distance;
    };
    if (const std::optional<Face> member = member_holding(guess)) {
      const Part &part = part_of(*member);
      const Point start = clamped_to(part.shape, coordinates_on(region_of(part), guess.xi));
      const Foot foot = ElementPiece(*mesh_, guess.element, region_of(part)).descend(position, start);
      offer(guess.element, part.embed(foot.at), foot.distance);
    }
    tree_->find_near(position, limit, [&](Id index) {
      const auto [element, region] = pieces_[index];
      const Foot foot = ElementPiece(*mesh_, element, regions_[region].region).nearest(position);
      offer(element, regions_[region].region.map(foot.at), foot.distance);
    });
    if (best.element == no_id)
      fail(ENSMAP_ERROR_GEOMETRY, "the distance of ", brief(position, mesh_->space_dimension()),
           " from the mesh overflows.");
    best.xi = clamped_to(mesh_->shape(best.element), best.xi);
    const Frame middle = frame_at(*mesh_, best.element, reference(mesh_->shape(best.element)).centre, 1);
    best.inside = best.distance <= 4 * rounding + local_rounding * longest_of(middle.first);
    if (best.inside) best.distance = 0;
    return best;
  }

 private:
  struct Piece {
    Id element;
    Id region;
  };
  struct Region {
    LocalRegion region;
    Id first_child = no_id;
  };

  [[nodiscard]] const Part &part_of(const Face &member) const noexcept {
    return member.local < 0 ? reference(mesh_->shape(member.element)).parts[mesh_->dimension()][0]
                            : mesh_->part(member);
  }

  /// The member that a guess is nearest to among those of its element, if there is one.
  [[nodiscard]] std::optional<Face> member_holding(const Location &guess) const {
    if (guess.element == no_id || !std::isfinite(dot(guess.xi, guess.xi))) return {};
    const auto own = std::ranges::equal_range(members_, guess.element, {}, &Face::element);
    if (own.empty()) return {};
    return std::ranges::min(own, {}, [&](const Face &member) {
      const Part &part = part_of(member);
      return norm(part.embed(coordinates_on(region_of(part), guess.xi)) - guess.xi);
    });
  }

  void add_pieces(Id element, Id region, int depth, Array<BoundingBox> &boxes) {
    const LocalRegion own = regions_[region].region;
    const ElementPiece piece(*mesh_, element, own);
    const PieceBounds bounds = piece.bounds();
    const int dimension = piece.shape().dimension;
    const bool fills_space = dimension == mesh_->space_dimension();
    const int deepest =
        piece.geometry().straight() ? (fills_space ? 0 : 1) : std::array{0, 7, 4, 2}[dimension];
    if (depth >= deepest ||
        bounds.bend <= (fills_space ? 0.15 : 0.06) * norm(bounds.box.high - bounds.box.low)) {
      if (length(pieces_) == max_count / 2)
        fail(ENSMAP_ERROR_LIMIT, "the mesh has too many curved pieces to search.");
      pieces_.push_back({element, region});
      boxes.push_back(bounds.box);
      return;
    }
    const std::span<const LocalMap> children = child_maps(own.shape).subspan(1);
    if (regions_[region].first_child == no_id) {
      regions_[region].first_child = static_cast<Id>(regions_.size());
      for (const LocalMap &child : children) regions_.push_back({{own.shape, compose(own.map, child)}});
    }
    for (Id k = 0; k < length(children); ++k)
      add_pieces(element, regions_[region].first_child + k, depth + 1, boxes);
  }

  const Mesh *mesh_;
  std::vector<Face> members_;  ///< Sorted.
  std::vector<Region> regions_;
  std::vector<Piece> pieces_;
  std::unique_ptr<BoxTree<BoundingBox>> tree_;
};

namespace {

std::vector<Face> members_of(const Mesh &mesh, std::string_view name) {
  std::vector<Face> members;
  if (name.empty()) {
    for (Id element = 0; element < mesh.element_count(); ++element) members.push_back({element, -1});
  } else if (name == "all") {
    members.assign(mesh.boundary().begin(), mesh.boundary().end());
    if (members.empty())
      fail(ENSMAP_ERROR_GEOMETRY, "the mesh has no boundary, so no point of it is nearest.");
  } else {
    const Group &group = mesh.group(name);
    members = group.faces;
    for (const Id element : group.elements) members.push_back({element, -1});
    if (members.empty())
      fail(ENSMAP_ERROR_GEOMETRY, "the group \"", name, "\" is empty, so no point of it is nearest.");
  }
  return members;
}

}  // namespace

/// What searches keep of a mesh. Each part is made when it is first needed.
class SearchIndex {
 public:
  explicit SearchIndex(const Mesh &mesh) : mesh_(&mesh), groups_(mesh.data().groups.size()) {}

  static const SearchIndex &of(const Mesh &mesh) {
    require_coordinates(mesh.data(), "finding points");
    return *mesh.search_index().get([&] { return std::make_shared<const SearchIndex>(mesh); });
  }

  /// Null unless the elements fill space.
  [[nodiscard]] const ElementGrid *grid() const {
    if (mesh_->dimension() != mesh_->space_dimension()) return nullptr;
    return grid_.get([&] { return ElementGrid::of(*mesh_); }).get();
  }

  [[nodiscard]] const PieceTree &tree(std::string_view group) const {
    const Lazy<PieceTree> &tree = group.empty() ? elements_
                                  : group == "all"
                                      ? boundary_
                                      : groups_[&mesh_->group(group) - mesh_->data().groups.data()];
    return tree.get([&] { return PieceTree(*mesh_, members_of(*mesh_, group)); });
  }

  /// Finds a position that the grid did not.
  [[nodiscard]] Location find_slowly(const Point &position) const {
    const PieceTree &all = tree({});
    Location location;
    const ElementGrid *quick = grid();
    if (quick != nullptr &&
        all.find_holding(position, [&](Id element) { return quick->find_in(element, position, location); }))
      return location;
    return all.nearest(position, {});
  }

 private:
  const Mesh *mesh_;
  Lazy<std::unique_ptr<const ElementGrid>> grid_;
  Lazy<PieceTree> elements_;
  Lazy<PieceTree> boundary_;
  std::vector<Lazy<PieceTree>> groups_;
};

void prepare_search(const Mesh &mesh) {
  const SearchIndex &index = SearchIndex::of(mesh);
  if (index.grid() == nullptr) static_cast<void>(index.tree({}));
}

void locate(const Mesh &mesh, std::span<const double> positions, std::span<Location> locations) {
  const SearchIndex &index = SearchIndex::of(mesh);
  const ElementGrid *grid = index.grid();
  if (grid == nullptr) {
    std::ranges::fill(locations, Location{});
    find_nearest(mesh, {}, positions, locations);
    return;
  }
  const int dimension = mesh.space_dimension();
  parallel_for(length(locations), 4096, [&](Index begin, Index end) {
    Index missed = grid->find(positions.data() + begin * dimension, locations.subspan(begin, end - begin));
    for (Index k = begin; missed > 0; ++k) {
      if (locations[k].element != no_id) continue;
      locations[k] = index.find_slowly(point_from(positions.data(), k, dimension));
      --missed;
    }
  });
}

Location locate(const Mesh &mesh, const Point &position) {
  Location location;
  locate(mesh, std::span(position).first(mesh.space_dimension()), std::span(&location, 1));
  return location;
}

void find_nearest(const Mesh &mesh, std::string_view group, std::span<const double> positions,
                  std::span<Location> locations) {
  const SearchIndex &index = SearchIndex::of(mesh);
  if (group.empty() && index.grid() != nullptr) {
    locate(mesh, positions, locations);
    return;
  }
  const PieceTree &tree = index.tree(group);
  parallel_for(length(locations), 256, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      locations[k] = tree.nearest(point_from(positions.data(), k, mesh.space_dimension()), locations[k]);
    }
  });
}

}  // namespace ensmap
