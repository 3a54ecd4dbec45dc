#pragma once
#include "basis/registry.hpp"
#include "space/space.hpp"

namespace ensmap {

/// One `<use-bases>`.
struct UseBases {
  std::string use;  ///< As Registry::find() takes it.
  /// First and last element of each run, from 0. Empty for "all": the elements that no other one lists.
  std::vector<std::array<Index, 2>> ranges;
  std::string place;  ///< The file and line, for messages.
};

/// Reads an `<element-bases>` document, and adds what it defines to the registry. No element is listed twice.
[[nodiscard]] std::vector<UseBases> read_element_bases(const std::string &path, Registry &registry);

/// Gives the elements of a space their bases. A failure changes nothing.
void apply_element_bases(std::span<const UseBases> rules, const Registry &registry, SpaceData &space);

/// Writes which of `bases` each element has. The registry tells which names a reader would take for other
/// tables.
void write_element_bases(const std::string &path, std::span<const BasisPointer> bases,
                         std::span<const Id> basis_of, const Registry &registry);

/// What a document's "cubic-Hermite" is called outside.
inline constexpr std::string_view fieldml_hermite = "FieldML-Hermite-4";

}  // namespace ensmap
