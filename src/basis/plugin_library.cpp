#include "basis/plugin_library.hpp"

#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <system_error>

#include "basis/family.hpp"
#include "core/error.hpp"
#include "core/float_guard.hpp"

namespace ensmap {
namespace {

/// To be called when a function of the C library has failed, so that no file is blamed for want of memory.
void check_memory() {
  if (errno == ENOMEM) throw std::bad_alloc();
}

/// Refuses what is no library, and one that is cut short: the loader would map that, and crash on reading it.
void check_library_file(const std::string &path) {
  require_readable(path);
  const auto close = [](std::FILE *open) { static_cast<void>(std::fclose(open)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"), close);
  if (!file) check_memory();
  struct stat status {};
  ElfW(Ehdr) header{};
  if (!file || fstat(fileno(file.get()), &status) != 0 ||
      std::fread(&header, sizeof header, 1, file.get()) != 1 ||
      std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
    fail(ENSMAP_ERROR_PLUGIN, "plugin ", path, " is not a shared library. Build one with -shared -fPIC.");
  }
  if (header.e_ehsize != sizeof header) return;  // For another kind of processor, as the loader will say.
  const auto size = static_cast<std::uint64_t>(status.st_size);
  for (int k = 0; k < header.e_phnum; ++k) {
    ElfW(Phdr) segment{};
    if (fseeko(file.get(), static_cast<off_t>(header.e_phoff + k * sizeof segment), SEEK_SET) != 0 ||
        std::fread(&segment, sizeof segment, 1, file.get()) != 1 || segment.p_offset > size ||
        segment.p_filesz > size - segment.p_offset) {
      fail(ENSMAP_ERROR_PLUGIN, "plugin ", path, " is cut short. Copy or build it again.");
    }
  }
}

std::string real_path(const std::string &path) {
  std::array<char, PATH_MAX> resolved{};
  return realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : path;
}

/// The file that this code was loaded from, with symbolic links followed.
std::string own_file() {
  Dl_info found{};
  if (dladdr(reinterpret_cast<void *>(&shipped_plugin_folder), &found) == 0 || found.dli_fname == nullptr)
    return {};
  std::string path = found.dli_fname;
  if (path.starts_with('/')) return real_path(path);
  // A relative path may be stale, but the loader remembers the folder that it meant.
  if (void *self = dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD)) {
    std::array<char, PATH_MAX> folder{};
    if (dlinfo(self, RTLD_DI_ORIGIN, folder.data()) == 0) {
      path = cat(folder.data(), "/", path.substr(path.rfind('/') + 1));
    }
    dlclose(self);
  }
  return real_path(path);
}

}  // namespace

void require_readable(const std::string &path) {
  if (faccessat(AT_FDCWD, path.c_str(), R_OK, AT_EACCESS) == 0) return;
  const int reason = errno;
  fail(ENSMAP_ERROR_PLUGIN, "plugin ", path,
       reason == ENOENT ? " is missing: " : " cannot be read: ", std::generic_category().message(reason),
       ".");
}

void load_library(Registry &registry, const std::string &path, bool proven) {
  check_library_file(path);
  const std::string real = real_path(path);
  void *handle = nullptr;
  {
    const FloatGuard restored;  // A library built with -ffast-math changes the rounding as it loads.
    errno = 0;
    handle = dlopen(real.c_str(), RTLD_NOW | RTLD_LOCAL);
  }
  if (handle == nullptr) {
    check_memory();
    const char *reason = dlerror();  // NOLINT(concurrency-mt-unsafe): glibc and musl keep it for each thread.
    fail(ENSMAP_ERROR_PLUGIN, "plugin ", path,
         " is not a shared library that can be loaded: ", reason != nullptr ? reason : "no reason is given",
         ".");
  }
  std::shared_ptr<void> library(handle, dlclose);  // Before anything else that could throw.
  const Origin origin = {path, std::move(library), proven};
  const auto entry = reinterpret_cast<decltype(&ensmap_plugin_entry)>(dlsym(handle, "ensmap_plugin_entry"));
  if (entry == nullptr) {
    fail(ENSMAP_ERROR_PLUGIN, "plugin ", path,
         " has no entry point. It must export ensmap_plugin_entry, as ensmap/plugin.h declares it.");
  }
  const ensmap_plugin *plugin = entry();
  if (plugin == nullptr) fail(ENSMAP_ERROR_PLUGIN, "plugin ", path, ": ensmap_plugin_entry returned NULL.");
  registry.add(*plugin, origin);
}

std::string shipped_plugin_folder() {
  const std::string file = own_file();
  return file.empty() ? file : cat(file.substr(0, file.rfind('/') + 1), "ensmap/plugins");
}

bool is_shipped(std::string_view path) { return path.substr(path.rfind('/') + 1).starts_with("ensmap-"); }

std::vector<std::string> files_in(const std::string &folder) {
  std::vector<std::string> paths;
  const auto close = [](DIR *open) { closedir(open); };
  const std::unique_ptr<DIR, decltype(close)> listing(opendir(folder.c_str()), close);
  if (!listing) {
    check_memory();
    return paths;
  }
  while (const dirent *entry = readdir(listing.get())) {  // NOLINT(concurrency-mt-unsafe): our own stream.
    if (entry->d_name[0] != '.')
      paths.push_back(cat(folder, folder.ends_with('/') ? "" : "/", entry->d_name));
  }
  std::ranges::sort(paths);
  return paths;
}

}  // namespace ensmap
