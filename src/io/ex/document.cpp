#include "io/ex/document.hpp"

#include <algorithm>
#include <numeric>

#include "io/text/text_file.hpp"

namespace ensmap::ex {
namespace {

template <class Named>
[[noreturn]] void fail_naming(const char *thing, std::string_view name, const std::vector<Named> &known,
                              const std::string Named::*member) {
  std::vector<std::string> names;
  names.reserve(known.size());
  for (const Named &item : known) names.push_back(item.*member);
  fail(ENSMAP_ERROR_NAME, "there is no ", thing, " named ", excerpt(name), ".",
       names.empty() ? "" : cat(" Did you mean ", excerpt(nearest_word(name, names)), "?"));
}

}  // namespace

void leave_out_broken(FieldInfo &info, const Error &fault, Warnings &warnings) {
  if (!info.left_out.empty()) return;
  info.left_out = cat(fault.what(), " So the field ", excerpt(info.name), " is left out.");
  warn(warnings, info.left_out);
}

std::string slot_name(const NodeLabel &slot) {
  return cat(label_names[slot.label], slot.version > 0 ? cat('(', slot.version + 1, ')') : "");
}

Id Numbering::find(Index identifier) const noexcept {
  if (identifiers_.empty() || identifier < 0 || identifier > highest_) return no_id;
  const Index guess = identifier - identifiers_.front();
  if (guess >= 0 && guess < size() && identifiers_[guess] == identifier) return static_cast<Id>(guess);
  const auto found = irregular_.find(static_cast<Id>(identifier));
  return found == irregular_.end() ? no_id : found->second;
}

Id Numbering::add(Id identifier) {
  const Id known = find(identifier);
  if (known != no_id) return known;
  const Id index = static_cast<Id>(size());
  identifiers_.push_back(identifier);
  highest_ = std::max(highest_, identifier);
  if (identifier - identifiers_.front() != index) irregular_.emplace(identifier, index);
  return index;
}

std::vector<Id> Numbering::sorted() const {
  std::vector<Id> order(identifiers_.size());
  std::iota(order.begin(), order.end(), 0);
  if (!irregular_.empty()) std::ranges::sort(order, {}, [&](Id index) { return identifiers_[index]; });
  return order;
}

Id Numbering::next_identifier() const {
  if (highest_ >= max_count) fail(ENSMAP_ERROR_LIMIT, "no identifier is left above ", highest_, ".");
  return highest_ + 1;
}

Id ElementSet::mention(Id identifier, const FileShape &shape) {
  const Id index = add(identifier);
  if (index == length(elements)) elements.push_back({shape});
  return index;
}

std::array<Id, 3> scale_key(const ElementSet &set, const Appearance &appearance,
                            const ElementComponent &component, const ScaleFactor &scale) {
  const bool of_node = scale_type_names[scale.type].starts_with("node");
  return {scale.type, scale.identifier,
          of_node ? set.nodes[appearance.others + component.nodes[scale.node]] : no_id};
}

void extend(IdentifierRanges &ranges, Id identifier) {
  if (!ranges.empty() && ranges.back()[1] == identifier - 1) {
    ranges.back()[1] = identifier;
  } else {
    ranges.push_back({identifier, identifier});
  }
}

std::vector<Id> members(IdentifierRanges ranges, const Numbering &numbering, std::span<const Id> sorted) {
  const auto identifier = [&](Id index) { return numbering.identifier(index); };
  std::ranges::sort(ranges);
  std::vector<Id> found;
  auto next = sorted.begin();
  for (const auto &[first, last] : ranges) {
    next = std::ranges::lower_bound(next, sorted.end(), first, {}, identifier);
    for (; next != sorted.end() && identifier(*next) <= last; ++next) found.push_back(*next);
  }
  return found;
}

const Numbering &Region::numbering(ensmap_ex_set set) const noexcept {
  if (set == ENSMAP_EX_NODES) return nodes.numbering;
  return set == ENSMAP_EX_DATA_POINTS ? data_points.numbering : mesh(set).numbering;
}

bool Region::has_elements() const noexcept {
  return std::ranges::any_of(meshes, [](const ElementSet &set) { return set.numbering.size() > 0; });
}

Id Region::field(std::string_view name) const {
  const auto found = field_numbers.find(std::string(name));
  if (found == field_numbers.end()) fail_naming("field", name, fields, &FieldInfo::name);
  return found->second;
}

const NamedGroup &Region::group(std::string_view name) const {
  const auto found = group_numbers.find(std::string(name));
  if (found == group_numbers.end()) fail_naming("group", name, groups, &NamedGroup::name);
  return groups[found->second];
}

Id Region::usable_field(std::string_view name) const {
  const Id number = field(name);
  if (!fields[number].usable()) fail(ENSMAP_ERROR_UNSUPPORTED, fields[number].left_out);
  return number;
}

bool Region::is_essential(Id field) const noexcept {
  const auto is_coordinate = [](const FieldInfo &info) { return info.role == ENSMAP_EX_ROLE_COORDINATE; };
  return fields[field].name == "coordinates" ||
         (is_coordinate(fields[field]) &&
          std::none_of(fields.begin(), fields.begin() + field, is_coordinate));
}

Id Region::add_field(FieldInfo info) {
  const Id number = static_cast<Id>(fields.size());
  const auto [place, is_new] = field_numbers.try_emplace(info.name, number);
  if (!is_new) fields[std::exchange(place->second, number)].replaced = true;
  fields.push_back(std::move(info));
  return number;
}

Id Region::add_group(std::string_view name) {
  const auto [place, is_new] = group_numbers.try_emplace(std::string(name), static_cast<Id>(groups.size()));
  if (is_new) groups.push_back({std::string(name), {}});
  return place->second;
}

Index Document::selected() const {
  if (!selection.region.empty()) {
    const auto found = std::ranges::find(regions, selection.region, &Region::path);
    if (found == regions.end()) fail_naming("region", selection.region, regions, &Region::path);
    return found - regions.begin();
  }
  auto found = std::ranges::find_if(regions, &Region::has_elements);
  if (found == regions.end()) {
    found = std::ranges::find_if(regions, [](const Region &region) { return !region.fields.empty(); });
  }
  return found == regions.end() ? 0 : found - regions.begin();
}

std::string Document::origin(const Appearance &appearance) const {
  return appearance.file == no_id ? "" : cat(files[appearance.file], ", line ", appearance.line, ": ");
}

}  // namespace ensmap::ex
