#include "io/formats.hpp"

#include <algorithm>

#include "basis/plugin_library.hpp"
#include "io/ex/model.hpp"
#include "io/ex/reader.hpp"
#include "io/gmsh/file.hpp"
#include "io/model/model_file.hpp"
#include "io/text/messages.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

MeshData read_gmsh_mesh(Bytes bytes, const std::string &path, const ex::Selection * /*selection*/) {
  GmshFile file = parse_gmsh(std::move(bytes), path);
  return naming_file(path, [&] { return gmsh_mesh(std::move(file)); });
}

MeshData read_ex_mesh(Bytes bytes, const std::string &path, const ex::Selection *selection) {
  ex::Document document = ex::read_document(decode_text(std::move(bytes), path), path);
  if (selection != nullptr) ex::select(document, *selection);
  return ex::build_mesh(document, ex::choose_mesh(document));
}

/// The "define_bases" of a model file, or of a file that has nothing else.
void load_json_bases(Registry &registry, const std::string &path) {
  const CountFromOne counting;
  const JsonDocument document(read_text(path), path);
  const std::optional<Json> version = document.root().find("ensmap");
  if (version && version->number() != 1) version->fail("this library reads version 1 of the format.");
  define_bases(document.root().at("define_bases"), registry);
}

void load_fieldml_bases(Registry &registry, const std::string &path) {
  static_cast<void>(read_element_bases(path, registry));
}

void load_compiled_bases(Registry &registry, const std::string &path) { load_library(registry, path); }

/// Of rows that fit equally well, the first is taken.
// clang-format off
constexpr auto file_formats = std::to_array<FileFormat>({
    {.code = ENSMAP_FORMAT_SAVED, .signature = "\211ENSMAP"},
    {.code = ENSMAP_FORMAT_MODEL, .starts = "{|//|/*", .endings = "json", .load_bases = load_json_bases},
    {.code = ENSMAP_FORMAT_GMSH, .name = "Gmsh 2.2 or 4.1", .starts = "$", .endings = "msh*",
     .keyword = "$meshformat", .read_mesh = read_gmsh_mesh},
    {.code = ENSMAP_FORMAT_MATRIX_MARKET, .starts = "%%matrixmarket|%matrixmarket", .endings = "mtx"},
    {.code = ENSMAP_FORMAT_EX, .name = "EX", .starts = "!|ex version|region:|region :|group name|#fields|shape.",
     .endings = "ex|ex2|ex3|exf|exfile|exnode|exelem|exdata|exregion", .read_mesh = read_ex_mesh},
    {.name = "ANSYS Fluent", .starts = "(0 |(0\"|(1 |(1\"|(2 |(4 |(10 |(10(",
     .refusal = "Convert it to Gmsh's format, which shares only the ending .msh."},
    {.name = "FieldML 0.5", .keyword = "<fieldml version=\"0.5|<fieldml version='0.5|fieldml_0.5|<region name=",
     .refusal = "Only the <element-bases> of the 1999 draft are. Zinc can save a FieldML 0.5 model as an EX file."},
    {.starts = "<", .endings = "xml|fieldml", .load_bases = load_fieldml_bases},
    {.endings = "so|dylib", .load_bases = load_compiled_bases},
});
// clang-format on

template <class Test>
bool any_listed(std::string_view list, const Test &test) {
  for (std::size_t first = 0, end = 0; first < list.size(); first = end + 1) {
    end = std::min(list.find('|', first), list.size());
    if (test(list.substr(first, end - first))) return true;
  }
  return false;
}

template <class Test>
const FileFormat &format_among(const Test &is_wanted, std::string_view bytes, std::string_view path) {
  // The ASCII of the first bytes is the same in every encoding.
  std::string ascii = lowered(bytes.substr(0, 1024));
  std::erase_if(ascii, [](unsigned char letter) { return letter == 0 || letter > 127; });
  const std::string_view head = trimmed(ascii);
  for (const FileFormat &format : file_formats) {
    if (is_wanted(format) &&
        (any_listed(format.signature, [&](auto start) { return bytes.starts_with(start); }) ||
         any_listed(format.starts, [&](auto start) { return head.starts_with(start); })))
      return format;
  }
  const std::size_t dot = path.rfind('.');
  const std::string ending = dot == std::string_view::npos ? "" : lowered(path.substr(dot + 1));
  const auto is_ending = [&](std::string_view word) {
    return word.ends_with('*') ? ending.starts_with(word.substr(0, word.size() - 1)) : ending == word;
  };
  const auto is_in_head = [&](std::string_view word) { return head.find(word) != std::string_view::npos; };
  for (const FileFormat &format : file_formats) {
    if (is_wanted(format) &&
        (any_listed(format.endings, is_ending) || any_listed(format.keyword, is_in_head)))
      return format;
  }
  static constexpr FileFormat unknown;
  return unknown;
}

}  // namespace

const FileFormat &detect_format(std::string_view bytes, std::string_view path) {
  return format_among(
      [](const FileFormat &row) { return row.code != ENSMAP_FORMAT_UNKNOWN || !row.refusal.empty(); }, bytes,
      path);
}

const FileFormat &detect_plugin_format(std::string_view bytes, std::string_view path) {
  return format_among([](const FileFormat &row) { return row.load_bases != nullptr; }, bytes, path);
}

void require_supported(const FileFormat &format, std::string_view path) {
  if (format.refusal.empty()) return;
  fail(ENSMAP_ERROR_UNSUPPORTED, path, " is in the ", format.name, " format, which is not read. ",
       format.refusal);
}

MeshData parse_mesh_file(Bytes bytes, const std::string &path, const ex::Selection *selection) {
  if (bytes.size() == 0) fail(ENSMAP_ERROR_FORMAT, path, " is empty.");
  const FileFormat &format = detect_format(bytes, path);
  require_supported(format, path);
  if (format.read_mesh == nullptr) {
    std::string names;
    for (const FileFormat &row : file_formats) {
      if (row.read_mesh != nullptr) names += cat(names.empty() ? "" : ", or ", row.name);
    }
    fail(ENSMAP_ERROR_FORMAT, path, " is not a mesh file that ensmap reads: ", names, ".");
  }
  if (selection != nullptr && format.code != ENSMAP_FORMAT_EX) {
    fail(ENSMAP_ERROR_VALUE, path, " is a ", format.name.substr(0, format.name.find(' ')),
         " file, but a region, dimension or coordinate field can be chosen only in an EX file.");
  }
  return format.read_mesh(std::move(bytes), path, selection);
}

}  // namespace ensmap
