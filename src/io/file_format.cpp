#include "io/file_format.hpp"

#include <algorithm>

#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

constexpr std::size_t telling_bytes = 1024;

/// The ASCII of the first bytes in lower case, which is the same in every encoding.
std::string ascii_head(std::string_view bytes) {
  std::string head = lowered(bytes.substr(0, telling_bytes));
  std::erase_if(head, [](char letter) { return letter == 0 || static_cast<unsigned char>(letter) > 127; });
  return std::string(trimmed(head));
}

}  // namespace

ensmap_format detect_format(std::string_view bytes, std::string_view path) {
  if (bytes.starts_with("\211ENSMAP")) return ENSMAP_FORMAT_SAVED;
  const std::string head = ascii_head(bytes);
  const auto starts = [&](std::initializer_list<std::string_view> beginnings) {
    return std::ranges::any_of(beginnings, [&](std::string_view start) { return head.starts_with(start); });
  };
  if (starts({"{", "//", "/*"})) return ENSMAP_FORMAT_MODEL;
  if (starts({"$"})) return ENSMAP_FORMAT_GMSH;
  if (starts({"%%matrixmarket", "%matrixmarket"})) return ENSMAP_FORMAT_MATRIX_MARKET;
  if (starts({"!", "ex version", "region:", "region :", "group name", "#fields", "shape."}))
    return ENSMAP_FORMAT_EX;

  const std::size_t dot = path.rfind('.');
  const std::string ending = dot == std::string_view::npos ? "" : lowered(path.substr(dot + 1));
  if (ending == "json") return ENSMAP_FORMAT_MODEL;
  if (ending.starts_with("msh") || head.find("$meshformat") != std::string::npos) return ENSMAP_FORMAT_GMSH;
  if (ending == "mtx") return ENSMAP_FORMAT_MATRIX_MARKET;
  constexpr std::array ex_endings = {"ex",     "ex2",    "ex3",    "exf",     "exfile",
                                     "exnode", "exelem", "exdata", "exregion"};
  return std::ranges::find(ex_endings, ending) != ex_endings.end() ? ENSMAP_FORMAT_EX : ENSMAP_FORMAT_UNKNOWN;
}

ensmap_format file_format(const std::string &path) {
  return detect_format(read_start(path).value_or(""), path);
}

}  // namespace ensmap
