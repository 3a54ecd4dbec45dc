#include "mesh/joins/face_search.hpp"

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/joins/motion.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

constexpr Index progress_interval = Index{1} << 16;

/// For a motion from a file, which vertices the file pairs; empty if the motion is for every face.
std::vector<bool> paired_vertices(const Mesh &mesh, const Periodicity &motion) {
  if (!motion.from_file) return {};
  std::vector<bool> paired(mesh.data().vertex_count);
  for (const PeriodicLink &link : mesh.data().file_links) {
    if (link.pairs.empty() && link.dimension == mesh.dimension() - 1) return {};
    for (const auto &[image, source] : link.pairs) paired[image] = paired[source] = true;
  }
  return paired;
}

/// Whether doing a motion twice leaves every point where it was, so that each pair is found both ways.
bool is_involution(const Periodicity &motion) noexcept {
  const double slack = motion_rounding * max_norm(motion.translation);
  const Triad &r = motion.rotation;
  const double skew = max_norm({r[0][1] - r[1][0], r[0][2] - r[2][0], r[1][2] - r[2][1]});
  return skew <= motion_rounding && max_norm(moved_by(motion, motion.translation)) <= slack;
}

/// Whether a face lies where a motion leaves every point, as on the axis of a rotation.
bool stays_put(const Contact &contact, int dimension) noexcept {
  const FaceMap identity = face_map_through({Point{}, Point{1, 0, 0}, Point{0, 1, 0}}, dimension);
  return contact.state == Contact::State::affine &&
         face_map_through(contact.measured.images, dimension) == identity;
}

/// Fails if a motion lays a face on another with both elements on one side, so that the mesh overlaps its own
/// image. A mirror is no period, and may do that.
void require_opposed(const Mesh &mesh, Id periodicity, const FacePatch &moved, const FacePatch &image) {
  // The cosine between the normals at the centres. A surface in space may have a sharp crease at the join.
  const double same_way = mesh.dimension() == mesh.space_dimension() ? 0.5 : 0.99;
  const Periodicity &motion = mesh.data().periodic[periodicity];
  if (!(dot(moved.normal, image.normal) > same_way)) return;
  if (is_involution(motion) && signed_measure(motion.rotation, 3) < 0) return;
  fail(ENSMAP_ERROR_GEOMETRY, "periodicity ", label(periodicity), ", with the translation ",
       brief(motion.translation, mesh.space_dimension()), ", carries ", describe(moved.face), " onto ",
       describe(image.face),
       ", which points the same way, so the period is too short: the mesh overlaps its own image. Give the "
       "translation or rotation that takes one side of the mesh to the other.");
}

}  // namespace

void add_contact(Interface interface, const Contact &contact, int face_dimension, Snapper &joins) {
  if (contact.state == Contact::State::affine) {
    interface.affine = true;
    joins.add(interface, contact.measured);
    return;
  }
  using Fit = Interface::Fit;
  interface.affine = false;
  interface.map = {};
  const bool equal = contact.b_within_a && contact.a_within_b;
  interface.fit = equal                                      ? Fit::equal
                  : contact.b_within_a || contact.a_within_b ? Fit::nested
                                                             : Fit::overlapping;
  if (equal ? interface.b < interface.a : contact.a_within_b) exchange_sides(interface, face_dimension);
  joins.add_final(interface);
  joins.admit_noise(contact.measured.noise);
}

FaceSearch::FaceSearch(const Mesh &mesh, std::span<const Face> faces, Warnings &warnings)
    : mesh_(&mesh), warnings_(&warnings) {
  patches_.resize(faces.size());
  Array<ContactBounds> all_bounds(faces.size());
  parallel_for(length(faces), 1024, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) patches_[k] = patch_of(mesh, faces[k], all_bounds[k]);
  });
  Index count = std::ranges::find_if(patches_, &FacePatch::flat) - patches_.begin();
  if (count < length(faces)) {
    warn(warnings, cat(describe(faces[count]), " has no ", mesh.dimension() == 2 ? "length" : "area",
                       ", though its vertices differ, so a field may take several values there. To "
                       "collapse it, repeat one vertex."));
  }
  for (Index k = count; k < length(faces); ++k) {
    if (patches_[k].flat()) continue;
    patches_[count] = patches_[k];
    all_bounds[count++] = all_bounds[k];
  }
  patches_.resize(count);
  all_bounds.resize(count);
  tree_ = std::make_unique<const BoxTree<ContactBounds>>(std::move(all_bounds));
}

/// Returns whether the search should stop.
bool FaceSearch::try_pair(Round &round, const Pair &pair, bool thorough) {
  const Periodicity *motion =
      round.periodicity == no_id ? nullptr : &mesh_->data().periodic[round.periodicity];
  FacePatch &first = round.first[pair.first];
  FacePatch &second = patches_[pair.second];
  // Where elements fill space, a face that lies within another can overlap no third.
  if ((first.held || second.held) && mesh_->dimension() == mesh_->space_dimension() && mesh_->dimension() > 1)
    return false;
  const bool first_is_a =
      first.measure != second.measure ? first.measure > second.measure : first.face <= second.face;
  const PlacedFace a = first_is_a ? PlacedFace{first, motion} : PlacedFace{second};
  const PlacedFace b = first_is_a ? PlacedFace{second} : PlacedFace{first, motion};
  if (!thorough && a.motion == nullptr && a.patch.bend + b.patch.bend > a.patch.rounding) {
    // Projecting is dear, and needless unless b's centre is in a's box.
    const Point centre = b.patch.centre();
    if ((*tree_)[first_is_a ? pair.first : pair.second].box.separation({centre, centre}) > 0) {
      round.undecided.push_back(pair);
      return false;
    }
  }
  const Contact contact = contact_of(*mesh_, a, b, thorough);
  if (contact.state == Contact::State::undecided) round.undecided.push_back(pair);
  if (contact.state == Contact::State::near && round.joins != nullptr && round.near_misses++ == 0) {
    round.example = cat(describe(a.patch.face), " and ", describe(b.patch.face),
                        motion != nullptr ? " nearly match under the periodic motion" : " nearly touch",
                        ", but are not joined: they are ", contact.gap, " apart, and may be no more than ",
                        touching_distance(first, second));
  }
  if (!contact.overlaps()) return false;
  if (round.joins == nullptr) {
    round.example = cat(describe(std::min(first.face, second.face)), " and ",
                        describe(std::max(first.face, second.face)));
    ++round.found;
    return true;
  }
  const int dimension = mesh_->dimension() - 1;
  if (motion != nullptr && first.face == second.face && stays_put(contact, dimension)) {
    if (!motion->turns_components) return false;
  } else if (motion != nullptr) {
    require_opposed(*mesh_, round.periodicity, first, second);
  }
  if (contact.b_within_a) (first_is_a ? second : first).held = true;
  Interface interface;
  interface.a = a.patch.face;
  interface.b = b.patch.face;
  interface.kind = motion != nullptr ? Interface::Kind::periodic : Interface::Kind::touching;
  interface.periodicity = round.periodicity;
  interface.a_to_b = motion == nullptr || first_is_a;
  add_contact(interface, contact, dimension, *round.joins);
  if (++round.found % progress_interval == 0) {
    report_progress("joining faces",
                    std::min(1.0, static_cast<double>(round.found) / static_cast<double>(patches_.size())));
  }
  return false;
}

void FaceSearch::finish_round(Round &round) {
  for (const Pair &pair : std::exchange(round.undecided, {})) {
    if (try_pair(round, pair, true)) break;
  }
  for (FacePatch &patch : patches_) patch.held = false;
  if (round.near_misses > 0 && (round.found > 0 || round.periodicity == no_id)) {
    has_warned_ = true;
    warn(*warnings_,
         cat(round.example,
             round.near_misses > 1 ? cat("; so it is with ", round.near_misses - 1, " more pairs") : "",
             ". If they should meet, make their coordinates agree more closely."));
  }
}

void FaceSearch::join_periodic(Id periodicity, Snapper &joins) {
  const Periodicity &motion = mesh_->data().periodic[periodicity];
  const std::vector<bool> paired = paired_vertices(*mesh_, motion);
  const auto eligible = [&](const Face &face) {
    return paired.empty() || std::ranges::all_of(vertices_of(*mesh_, face), [&](Id vertex) {
             return vertex == no_id || paired[vertex];
           });
  };
  const bool both_ways = is_involution(motion);
  Array<FacePatch> moved;
  moved.reserve(patches_.size());
  for (const FacePatch &patch : patches_) moved.push_back(moved_by(motion, patch));
  Round round = {moved, periodicity, &joins};
  for (Id source = 0; source < length(moved); ++source) {
    if (!eligible(moved[source].face)) continue;
    const BoundingBox box = moved_by(motion, (*tree_)[source].box);
    tree_->find([&](const ContactBounds &bounds) { return bounds.box.separation(box) <= 0; },
                [&](Id image) {
                  return !(both_ways && image < source) && eligible(patches_[image].face) &&
                         try_pair(round, {source, image}, false);
                });
  }
  finish_round(round);
  if (round.found > 0) return;
  fail(ENSMAP_ERROR_GEOMETRY, "periodicity ", label(periodicity), ", with the translation ",
       brief(motion.translation, mesh_->space_dimension()), ", carries no unshared face onto another. ",
       round.near_misses > 0 ? cat("Give it more digits: ", round.example, ".")
                             : "The period may be too short or too long: check that x' = R x + t takes one "
                               "side of the mesh to the other.");
}

void FaceSearch::join_touching(Snapper &joins) {
  std::vector<std::pair<Face, Face>> declared;
  for (const DeclaredInterface &interface : mesh_->data().declared)
    declared.emplace_back(std::minmax(interface.a, interface.b));
  std::ranges::sort(declared);
  Round round = {patches_, no_id, &joins};
  tree_->find_pairs([](const ContactBounds &a, const ContactBounds &b) { return a.may_touch(b); },
                    [&](Id i, Id j) {
                      if (!declared.empty()) {
                        const std::pair<Face, Face> faces = std::minmax(patches_[i].face, patches_[j].face);
                        if (std::ranges::binary_search(declared, faces)) return false;
                      }
                      return try_pair(round, {i, j}, false);
                    });
  finish_round(round);
}

void FaceSearch::warn_of_touching(std::span<const Face> joined) {
  const auto is_joined = [&](Id patch) { return std::ranges::binary_search(joined, patches_[patch].face); };
  Round round = {patches_};
  const auto touch = [&](Id i, Id j) {
    // Where curved blocks touch, the centre of some face shows it, and a thorough test would cost far more.
    const bool straight = patches_[i].bend + patches_[j].bend < unbounded;
    round.undecided.clear();
    return !(is_joined(i) && is_joined(j)) && try_pair(round, {i, j}, straight);
  };
  const bool found =
      tree_->find_pairs([](const ContactBounds &a, const ContactBounds &b) { return a.may_touch(b); }, touch);
  if (!found) return;
  has_warned_ = true;
  warn(*warnings_,
       cat(round.example,
           " touch but share no vertices as a face, so the field may jump between them, and between "
           "any others like them. Unless that is a crack, set the mesh's join to \"touching\"."));
}

}  // namespace ensmap
