#include "io/fieldml/fieldml.hpp"

#include <ensmap/fieldml.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"

using namespace ensmap;

ensmap_status ensmap_space_read_fieldml(ensmap_space *space, const char *path) {
  return guarded(__func__, space, [&] {
    SpaceData &data = space->space.open();
    Registry registry(*space->context->registry);
    apply_element_bases(read_element_bases(text_argument(path, "path"), registry), registry, data);
  });
}

ensmap_status ensmap_space_write_fieldml(const ensmap_space *space, const char *path) {
  return guarded(__func__, space, [&] {
    const std::string file(text_argument(path, "path"));
    const SpaceData &data = space->space.finished()->data();
    write_element_bases(file, data.bases, data.basis_of, *space->context->registry);
  });
}

ensmap_status ensmap_basis_write_fieldml(const ensmap_basis *basis, const char *path) {
  return guarded(__func__, basis, [&] {
    write_element_bases(text_argument(path, "path"), {&basis->basis, 1}, std::array<Id, 1>{},
                        *basis->context->registry);
  });
}
