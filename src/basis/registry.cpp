#include "basis/registry.hpp"

#include <algorithm>

#include "basis/names.hpp"
#include "basis/plugin_library.hpp"
#include "core/error.hpp"
#include "core/settings.hpp"

namespace ensmap {
namespace {

constexpr Index max_plugin_families = 1024;
constexpr Index max_registered = 4096;

/// The families of a descriptor, which may be larger than ours if their plugin is newer.
std::vector<ensmap_family> checked_families(const ensmap_plugin &plugin, const std::string &title) {
  if (plugin.size >= 2 * Index{sizeof(int64_t)} && plugin.abi_version > ENSMAP_PLUGIN_ABI_VERSION) {
    fail(ENSMAP_ERROR_PLUGIN, title, " needs a newer ABI, version ", plugin.abi_version,
         ", but this library has version ", int{ENSMAP_PLUGIN_ABI_VERSION},
         ". Update ensmap, or rebuild the plugin with this version's header.");
  }
  if (plugin.size < Index{sizeof(ensmap_plugin)} || plugin.abi_version < 1) {
    fail(ENSMAP_ERROR_PLUGIN, title,
         ": the descriptor must start with sizeof(ensmap_plugin) and ENSMAP_PLUGIN_ABI_VERSION.");
  }
  if (plugin.n_families < 1 || plugin.n_families > max_plugin_families || plugin.families == nullptr) {
    fail(ENSMAP_ERROR_PLUGIN, title, ": the descriptor must point to 1 to ", max_plugin_families,
         " families.");
  }
  const Index stride = plugin.families->size;
  if (stride < Index{sizeof(ensmap_family)} || stride > 4096 || stride % Index{alignof(ensmap_family)} != 0) {
    fail(ENSMAP_ERROR_PLUGIN, title, ": a family starts with the size ", stride,
         ", not sizeof(ensmap_family).");
  }
  std::vector<ensmap_family> families;
  for (Index k = 0; k < plugin.n_families; ++k) {
    const auto &family = *reinterpret_cast<const ensmap_family *>(
        reinterpret_cast<const char *>(plugin.families) + k * stride);
    if (family.size != stride || family.name == nullptr || family.measure == nullptr ||
        family.fill == nullptr) {
      fail(ENSMAP_ERROR_PLUGIN, title, ": family ", label(k),
           " lacks its size, its name or one of its two functions.");
    }
    families.push_back(family);
  }
  return families;
}

std::string owner(const Family &family) {
  return cat(family.is_table() ? "the table \"" : "the family \"", family.name(), "\"",
             family.origin().file.empty() ? "" : cat(" of ", family.origin().file));
}

/// Whether a name could be read as that of a family or one of its members.
bool shadows(std::string_view name, const FamilyPointer &family) {
  if (name.size() == family->name().size() && lowered(name) == lowered(family->name())) return true;
  return !family->is_table() && member_named({&family, 1}, name);
}

bool has_table(const Member &member, const MonomialTable &table) {
  for (int code = 1; code < shape_count; ++code) {
    const auto shape = static_cast<Shape>(code);
    if (reference(shape).dimension == table.variables && member.offered_on(shape) &&
        same_functions(member.family->table(shape, member.n), table)) {
      return true;
    }
  }
  return false;
}

}  // namespace

Registry::Registry(const Registry &other) : families_(other.families_), advice_(other.advice_) {
  const std::lock_guard lock(other.mutex_);
  bases_ = other.bases_;
}

Registry Registry::standard() {
  Registry registry;
  registry.add(monomial_plugin(), {{}, {}, true});
  const std::string folder = shipped_plugin_folder();
  for (const std::string &file : files_in(folder)) {
    if (file.ends_with(".so")) load_library(registry, file, is_shipped(file));
  }
  if (registry.families_.size() == 1)
    registry.advice_ = cat(" The plugins that belong in ", folder, " are missing.");
  return registry;
}

BasisPointer Registry::find(std::string_view use, Shape shape) const {
  const std::vector<Choice> choices = choose_factors(families_, use, shape, advice_);
  std::string name;
  for (const Choice &choice : choices) name += cat(name.empty() ? "" : ", ", choice.member.name());
  const std::lock_guard lock(mutex_);
  BasisPointer &basis = bases_[{shape, name}];
  if (!basis) {
    std::vector<BasisFactor> factors;
    factors.reserve(choices.size());
    for (const auto &[member, own] : choices) factors.push_back(member.family->factor(own, member.n));
    basis = std::make_shared<const Basis>(shape, name, std::move(factors));
  }
  return basis;
}

BasisPointer Registry::find_like(std::string_view use, const Basis &model) const {
  return find(with_orders(families_, use, model.shape(), model.space()), model.shape());
}

void Registry::define(std::string_view name, MonomialTable table, std::string_view file) {
  check_name(name);
  auto added = std::make_shared<const Family>(name, std::move(table), file);
  const std::optional<Member> member = member_named(families_, name);
  if (member && has_table(*member, added->table({}, 0))) return;
  if (length(families_) >= max_registered) {
    fail(ENSMAP_ERROR_LIMIT, "\"", added->name(), "\" is one too many: the limit is ", max_registered,
         " named bases.");
  }
  for (const FamilyPointer &family : families_) {
    if (!shadows(added->name(), family)) continue;
    fail(ENSMAP_ERROR_NAME, "the name \"", added->name(), "\" is taken by ", owner(*family),
         ", which has other functions. Choose another name.");
  }
  families_.push_back(std::move(added));
}

bool Registry::is_free(std::string_view name) const {
  return std::ranges::none_of(families_, [&](const FamilyPointer &family) { return shadows(name, family); });
}

void Registry::add(const ensmap_plugin &plugin, const Origin &origin) {
  for (const ensmap_family &code : checked_families(plugin, origin.title())) {
    try {
      check_name(code.name);
    } catch (const Error &error) {
      fail(ENSMAP_ERROR_PLUGIN, origin.title(), ": ", error.what());
    }
    auto added = std::make_shared<const Family>(code, origin);
    const auto rival = std::ranges::find_if(families_, [&](const FamilyPointer &family) {
      return shadows(added->name(), family) || shadows(family->name(), added);
    });
    if (rival != families_.end()) {
      if ((*rival)->has_code(code) && (*rival)->name() == added->name()) continue;
      fail(ENSMAP_ERROR_PLUGIN, origin.title(), ": the name \"", added->name(), "\" is taken by ",
           owner(**rival), ". Rename one of them.");
    }
    if (!origin.proven) added->probe();
    families_.push_back(std::move(added));
  }
}

}  // namespace ensmap
