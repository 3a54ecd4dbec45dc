#include <algorithm>

#include "core/error.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

using VertexSet = std::array<Id, 4>;

/// Descending and without repeats, padded with no_id.
VertexSet as_set(VertexSet vertices) noexcept {
  std::ranges::sort(vertices, std::greater{});
  std::fill(std::unique(vertices.begin(), vertices.end()), vertices.end(), no_id);
  return vertices;
}

template <class T>
void sort_distinct(std::vector<T> &values) {
  if (!std::ranges::is_sorted(values)) std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// A face that a group lists by its vertices.
struct ListedFace {
  VertexSet vertices;
  Id group;
  bool found;
};

void report_missing(std::span<const ListedFace> listed, std::span<const Group> groups, Warnings &warnings) {
  std::vector<bool> reported(groups.size());
  for (const ListedFace &face : listed) {
    if (face.found || reported[face.group]) continue;
    reported[face.group] = true;
    std::string list;
    for (int k = 3; k >= 0; --k) {
      if (face.vertices[k] != no_id) list += cat(list.empty() ? "" : ", ", label(face.vertices[k]));
    }
    const std::string message =
        cat("the group \"", groups[face.group].name, "\" lists a face with the vertices ", list,
            ", but no element has that face.");
    if (!groups[face.group].from_file) fail(ENSMAP_ERROR_GEOMETRY, message);
    warn(warnings, message + " It is left out, with any others like it.");
  }
}

void find_listed_faces(const Mesh &mesh, std::vector<Group> &groups, Warnings &warnings) {
  std::vector<ListedFace> listed;
  for (Id g = 0; g < length(groups); ++g) {
    for (const VertexSet &vertices : groups[g].face_vertices) listed.push_back({as_set(vertices), g, false});
    groups[g].face_vertices = {};
  }
  if (listed.empty()) return;
  std::ranges::sort(listed, {}, &ListedFace::vertices);
  std::vector<std::uint8_t> named(mesh.data().vertex_count);
  for (const ListedFace &face : listed) {
    for (const Id vertex : face.vertices) {
      if (vertex != no_id) named[vertex] = 1;
    }
  }
  for (Id element = 0; element < mesh.element_count(); ++element) {
    unsigned mask = 0;
    const std::span<const Id> corners = mesh.corners(element);
    for (int k = 0; k < length(corners); ++k) mask |= unsigned{named[corners[k]]} << k;
    if (mask == 0) continue;
    const std::span<const Part> faces = reference(mesh.shape(element)).faces();
    for (int local = 0; local < length(faces); ++local) {
      if ((faces[local].mask & ~mask) != 0) continue;
      const Face face = {element, local};
      for (ListedFace &match :
           std::ranges::equal_range(listed, as_set(vertices_of(mesh, face)), {}, &ListedFace::vertices)) {
        match.found = true;
        groups[match.group].faces.push_back(face);
      }
    }
  }
  report_missing(listed, groups, warnings);
}

void add_other_sides(const Mesh &mesh, std::vector<Group> &groups) {
  using Membership = std::pair<Id, Id>;  // A face number and a group.
  std::vector<Membership> members;
  for (Id g = 0; g < length(groups); ++g) {
    for (const Face &face : groups[g].faces) {
      if (const Id number = face_number(mesh, face); number != no_id) members.emplace_back(number, g);
    }
  }
  if (members.empty()) return;
  sort_distinct(members);
  std::vector<bool> wanted(face_number_count(mesh));
  for (const Membership &member : members) wanted[member.first] = true;
  for_each_numbered_face(mesh, [&](const Face &face, Id number) {
    if (!wanted[number]) return;
    for (const Membership &member : std::ranges::equal_range(members, number, {}, &Membership::first)) {
      groups[member.second].faces.push_back(face);
    }
  });
}

}  // namespace

std::vector<Group> completed_groups(const Mesh &mesh, Warnings &warnings) {
  std::vector<Group> groups = mesh.data().groups;
  add_other_sides(mesh, groups);
  find_listed_faces(mesh, groups, warnings);
  for (Group &group : groups) {
    sort_distinct(group.elements);
    sort_distinct(group.faces);
  }
  return groups;
}

const Group &Mesh::group(std::string_view name) const {
  // The search goes round from the last group found, so that asking for each in turn takes linear time.
  thread_local std::size_t last = 0;
  for (std::size_t k = 0; k < data_.groups.size(); ++k) {
    const std::size_t place = (last + k) % data_.groups.size();
    if (data_.groups[place].name == name) return data_.groups[last = place];
  }
  if (data_.groups.empty())
    fail(ENSMAP_ERROR_NAME, "there is no group \"", name, "\": the mesh has no groups.");
  std::vector<std::string> names;
  names.reserve(data_.groups.size());
  for (const Group &other : data_.groups) names.push_back(other.name);
  fail(ENSMAP_ERROR_NAME, "there is no group \"", name, "\". Did you mean \"", nearest_word(name, names),
       "\"?");
}

}  // namespace ensmap
