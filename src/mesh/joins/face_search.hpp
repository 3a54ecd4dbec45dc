#pragma once
#include "mesh/joins/face_contact.hpp"

namespace ensmap {

/// Finds which of a mesh's unshared faces overlap, where they are or after a motion.
class FaceSearch {
 public:
  FaceSearch(const Mesh &mesh, std::span<const Face> faces, Warnings &warnings);

  /// Joins those that one of the mesh's periodicities carries onto each other. Fails if there are none, or
  /// if two point the same way.
  void join_periodic(Id periodicity, Snapper &joins);
  /// Joins those that touch, unless they are joined already by declaration.
  void join_touching(Snapper &joins);
  /// Warns if two faces touch that are not both among the joined ones, which are sorted.
  void warn_of_touching(std::span<const Face> joined);

  /// Of the faces that are not flat, in their order.
  [[nodiscard]] std::span<const FacePatch> patches() const noexcept { return patches_; }
  /// Whether it has warned of faces that touch, or nearly do, and are not joined.
  [[nodiscard]] bool has_warned() const noexcept { return has_warned_; }

 private:
  /// Two patches that may overlap. With a motion, the first is among the moved ones.
  using Pair = std::pair<Id, Id>;
  /// What is being joined.
  struct Round {
    std::span<FacePatch> first;
    Id periodicity = no_id;
    Snapper *joins = nullptr;  ///< Without, the search stops at the first overlap.
    std::vector<Pair> undecided = {};
    Index found = 0;
    Index near_misses = 0;
    std::string example = {};  ///< The first overlap if there are no joins, or else the first near miss.
  };

  bool try_pair(Round &round, const Pair &pair, bool thorough);
  void finish_round(Round &round);

  const Mesh *mesh_;
  Warnings *warnings_;
  Array<FacePatch> patches_;
  bool has_warned_ = false;
  std::unique_ptr<const BoxTree<ContactBounds>> tree_;
};

/// Adds the interface of two faces that overlap; `interface` has its faces and kind.
void add_contact(Interface interface, const Contact &contact, int face_dimension, Snapper &joins);

}  // namespace ensmap
