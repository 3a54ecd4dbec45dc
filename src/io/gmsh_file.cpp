#include "io/gmsh_file.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "io/scanner.hpp"

namespace ensmap {
namespace {

/// The numbers of a section, from text or from bytes.
class GmshInput {
 public:
  GmshInput(std::string_view content, std::string_view name) : text(content, name) {}

  Scanner text;
  bool binary = false;  ///< Whether the section being read is.
  bool swapped = false;
  Index size_width = 8;

  Index integer(const char *what) { return binary ? raw<std::int32_t>(what) : text.integer(what); }
  /// What version 4 stores as size_t; `size_width` is 4 for version 2.
  Index size(const char *what) {
    if (!binary) return text.integer(what);
    return size_width == 8 ? raw<std::int64_t>(what) : raw<std::uint32_t>(what);
  }
  double real(const char *what) {
    if (!binary) return text.real(what);
    const auto value = raw<double>(what);
    if (!std::isfinite(value)) fail("expected ", what, ", but found ", value, ".");
    return value;
  }
  /// A count of items of at least so many numbers each, for which the rest of the file has room.
  Index checked(Index count, Index numbers_each, const char *things) const {
    if (count < 0 || count > (length(text.rest()) + 1) / (numbers_each * (binary ? 4 : 2))) {
      fail("the file announces ", count, " ", things, ", but only ", text.rest().size(),
           " bytes follow. It is cut short, or that count is wrong.");
    }
    return count;
  }
  Index count(Index numbers_each, const char *things) {
    return checked(size("a count"), numbers_each, things);
  }

  /// Binary data starts on the next line.
  void begin_data(bool is_binary) {
    binary = is_binary;
    if (binary) text.line();
  }

  template <class... Parts>
  [[noreturn]] void fail(const Parts &...parts) const {
    fail_as(ENSMAP_ERROR_FORMAT, cat(parts...));
  }
  [[noreturn]] void fail_as(ensmap_status status, const std::string &message) const {
    if (!binary) text.fail_as(status, message);
    ensmap::fail(status, text.name(), ", byte ", text.position(), ": ", message);
  }

 private:
  template <class Number>
  Number raw(const char *what) {
    std::array<char, sizeof(Number)> bytes{};
    if (text.rest().size() < bytes.size())
      fail("expected ", what, ", but the file ends. It may be cut short.");
    std::memcpy(bytes.data(), text.rest().data(), bytes.size());
    text.seek(text.position() + bytes.size());
    if (swapped) std::ranges::reverse(bytes);
    return std::bit_cast<Number>(bytes);
  }
};

template <class Vector>
void make_room(Vector &vector, Index more) {
  if (vector.capacity() - vector.size() >= static_cast<std::size_t>(more)) return;
  vector.reserve(std::max(vector.size() + more, 2 * vector.size()));
}

class GmshParser {
 public:
  GmshParser(std::string_view content, std::string_view name) : in_(content, name) {}

  GmshFile parse() {
    while (!in_.text.at_end()) {
      const std::string_view title = in_.text.word();
      if (!title.starts_with('$')) {  // Gmsh too passes over text between sections.
        in_.text.line();
        continue;
      }
      const std::string end = cat("$End", title.substr(1));
      if (!section(lowered(title.substr(1)))) skip_to(end);
      in_.binary = false;
      in_.text.expect(end);
    }
    if (version_ == 0)
      fail(ENSMAP_ERROR_FORMAT, in_.text.name(), " is not a Gmsh mesh: it has no $MeshFormat.");
    return std::move(file_);
  }

 private:
  /// Reads a section, if it is one that we use.
  bool section(const std::string &title) {
    if (title == "nod") refuse_version("1");
    if (title == "meshformat") {
      format();
    } else if (version_ == 0) {
      return false;
    } else if (title == "physicalnames") {
      physical_names();
    } else if (title == "periodic") {
      periodic();
    } else if (title == "nodes") {
      version_ == 2 ? nodes_2(false) : nodes_4();
    } else if (title == "elements") {
      version_ == 2 ? elements_2() : elements_4();
    } else if (title == "parametricnodes" && version_ == 2) {
      nodes_2(true);
    } else if ((title == "entities" || title == "partitionedentities") && version_ == 4) {
      entities(title != "entities");
    } else {
      return false;
    }
    return true;
  }

  void skip_to(const std::string &end) {
    const Scanner start = in_.text;
    for (std::size_t next = 0; (next = in_.text.rest().find('$')) != std::string_view::npos;) {
      in_.text.seek(in_.text.position() + next);
      if (Scanner(in_.text).accept(end)) return;
      in_.text.seek(in_.text.position() + 1);
    }
    start.fail("this section has no ", excerpt(end), ". The file may be cut short.");
  }

  [[noreturn]] void refuse_version(std::string_view version) const {
    in_.fail_as(ENSMAP_ERROR_UNSUPPORTED,
                cat("this is version ", version, " of Gmsh's format, but only 2.2 and 4.1 ",
                    "are read. Convert it: gmsh FILE -save -format msh41 -o NEW.msh"));
  }

  void format() {
    const double version = in_.text.real("the version of the format");
    if (version != 4.1 && !(version >= 2 && version < 3)) refuse_version(brief(version));
    if (version_ != 0 && version_ != static_cast<int>(version)) in_.fail("the file changes its version.");
    version_ = static_cast<int>(version);
    file_.repeats_elements = version_ == 2;
    const Index kind = in_.text.integer("0 for ASCII or 1 for binary");
    if (kind != 0 && kind != 1) in_.fail("the file type is ", kind, ", but must be 0 (ASCII) or 1 (binary).");
    const Index width = in_.text.integer("the size of a number");
    binary_ = kind == 1;
    if (!binary_) return;
    if (width != 8 && (width != 4 || version_ == 2)) in_.fail("numbers of ", width, " bytes are not read.");
    in_.size_width = version_ == 2 ? 4 : width;
    in_.begin_data(true);
    in_.swapped = false;
    const Index one = in_.integer("the mark of byte order");
    if (one != 1 && one != 1 << 24)
      in_.fail("the mark of byte order is damaged. Was the file copied as text?");
    in_.swapped = one != 1;
  }

  void physical_names() {
    for (Index n = in_.count(3, "physical names"); n > 0; --n) {
      const Index dimension = in_.integer("the dimension of a physical group");
      const Index tag = in_.integer("the tag of a physical group");
      std::string_view name = in_.text.line();
      if (name.size() >= 2 && name.front() == '"' && name.back() == '"')
        name = name.substr(1, name.size() - 2);
      file_.names[{dimension, tag}] = as_utf8(std::string(trimmed(name)));
    }
  }

  int entity_dimension() {
    const Index dimension = in_.integer("the dimension of an entity");
    if (dimension < 0 || dimension > 3)
      in_.fail("an entity has dimension ", dimension, ", but 0 to 3 are allowed.");
    return static_cast<int>(dimension);
  }

  std::vector<Index> tag_list(const char *things) {
    std::vector<Index> tags(in_.count(1, things));
    for (Index &tag : tags) tag = in_.integer("a tag");
    return tags;
  }

  /// A bounding box is not used, and Gmsh writes that of an empty entity as infinite.
  void skip_bounds(int numbers) {
    in_.checked(numbers, in_.binary ? 2 : 1, "bounds");
    for (int i = 0; i < numbers; ++i) {
      if (in_.binary) {
        in_.text.seek(std::min(in_.text.position() + 8, in_.text.position() + in_.text.rest().size()));
      } else {
        in_.text.word();
      }
    }
  }

  void entities(bool partitioned) {
    in_.begin_data(binary_);
    if (partitioned) {
      in_.size("the number of partitions");
      for (Index n = 2 * in_.count(2, "ghost entities"); n > 0; --n) in_.integer("a ghost entity");
    }
    std::array<Index, 4> counts{};
    for (Index &count : counts) count = in_.count(5, "entities");
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (Index n = counts[dimension]; n > 0; --n) entity(dimension, partitioned);
    }
  }

  void entity(int dimension, bool partitioned) {
    const Index tag = in_.integer("the tag of an entity");
    const bool between_partitions = partitioned && in_.integer("the dimension of a parent") != dimension;
    if (partitioned) {
      in_.integer("the tag of a parent");
      tag_list("partitions");
    }
    skip_bounds(dimension == 0 ? 3 : 6);
    std::vector<Index> physicals = tag_list("physical tags");
    if (physicals.size() > most_physicals) {
      in_.fail_as(ENSMAP_ERROR_LIMIT, cat("an entity is in more than ", most_physicals, " physical groups."));
    }
    if (dimension > 0) tag_list("bounding entities");
    if (!between_partitions) physicals_[{dimension, tag}] = std::move(physicals);
  }

  void position() {
    const double x = in_.real("a coordinate");
    const double y = in_.real("a coordinate");
    file_.positions.push_back({x, y, in_.real("a coordinate")});
  }

  void reserve_nodes(Index count) {
    make_room(file_.node_tags, count);
    make_room(file_.positions, count);
  }

  void nodes_2(bool parametric) {
    const Index count = in_.count(4, "nodes");
    reserve_nodes(count);
    in_.begin_data(binary_);
    for (Index n = 0; n < count; ++n) {
      if (n % progress_step == 0)
        report_progress("reading nodes", static_cast<double>(n) / static_cast<double>(count));
      file_.node_tags.push_back(in_.integer("the tag of a node"));
      position();
      if (!parametric) continue;
      const int dimension = entity_dimension();
      in_.integer("the tag of an entity");
      for (int k = 0; k < dimension % 3; ++k) in_.real("a parametric coordinate");
    }
  }

  void nodes_4() {
    in_.begin_data(binary_);
    const Index blocks = in_.count(4, "blocks of nodes");
    const Index total = in_.count(4, "nodes");
    const Index before = length(file_.node_tags);
    reserve_nodes(total);
    for (int k = 0; k < 2; ++k) in_.size("the range of node tags");
    for (Index block = 0; block < blocks; ++block) {
      report_progress("reading nodes", static_cast<double>(block) / static_cast<double>(blocks));
      const int dimension = entity_dimension();
      in_.integer("the tag of an entity");
      const int parameters = in_.integer("whether nodes are parametric") != 0 ? dimension : 0;
      const Index count = in_.count(4, "nodes");
      for (Index n = 0; n < count; ++n) file_.node_tags.push_back(in_.size("the tag of a node"));
      for (Index n = 0; n < count; ++n) {
        position();
        for (int k = 0; k < parameters; ++k) in_.real("a parametric coordinate");
      }
    }
    require_total(length(file_.node_tags) - before, total, "nodes");
  }

  void require_total(Index found, Index announced, const char *things) const {
    if (found != announced)
      in_.fail("the section announces ", announced, " ", things, ", but holds ", found, ".");
  }

  /// An empty block of the type that has this number.
  const GmshFile::Block &block_of_type(Index number) {
    if (const auto found = types_.find(number); found != types_.end()) return found->second;
    const std::optional<GmshType> type = gmsh_type(number);
    if (!type) {
      in_.fail_as(
          ENSMAP_ERROR_UNSUPPORTED,
          cat("elements of type ", number, " are not read: only points, lines, triangles, quadrilaterals, ",
              "tetrahedra, hexahedra, prisms and pyramids."));
    }
    return types_[number] = {*type, type->node_count(), {}};
  }

  GmshFile::Block &start_block(Index type) {
    GmshFile::Block &block = file_.blocks.emplace_back(block_of_type(type));
    block.first_node = length(file_.element_nodes);
    return block;
  }

  void element_nodes(GmshFile::Block &block) {
    for (int k = 0; k < block.node_count; ++k)
      file_.element_nodes.push_back(in_.size("a node of an element"));
    ++block.count;
    if (!in_.binary && !in_.text.at_line_end()) {
      in_.fail("an element of this type has ", block.node_count,
               " nodes, but this line does not end after so many.");
    }
  }

  void elements_2() {
    const Index count = in_.count(3, "elements");
    make_room(file_.element_nodes, 4 * count);
    in_.begin_data(binary_);
    std::array<Index, 2> kind = {-1, -1};  // The type and physical tag of the last block.
    Index type = 0;
    Index tags = 0;
    for (Index n = 0, left_in_run = 0; n < count; ++n, --left_in_run) {
      if (n % progress_step == 0)
        report_progress("reading elements", static_cast<double>(n) / static_cast<double>(count));
      if (binary_ && left_in_run == 0) {
        type = in_.integer("the type of an element");
        left_in_run = in_.count(2, "elements");
        if (left_in_run < 1 || left_in_run > count - n) require_total(n + left_in_run, count, "elements");
        tags = in_.count(1, "tags");
      }
      in_.integer("the tag of an element");
      if (!binary_) {
        type = in_.integer("the type of an element");
        tags = in_.count(1, "tags");
      }
      const Index physical = tags > 0 ? in_.integer("a physical tag") : 0;
      for (Index k = 1; k < tags; ++k) in_.integer("a tag");
      if (n == 0 || kind != std::array{type, physical}) {
        kind = {type, physical};
        start_block(type).physicals.assign(physical != 0 ? 1 : 0, physical);
      }
      element_nodes(file_.blocks.back());
    }
  }

  void elements_4() {
    in_.begin_data(binary_);
    const Index blocks = in_.count(4, "blocks of elements");
    const Index total = in_.count(2, "elements");
    for (int k = 0; k < 2; ++k) in_.size("the range of element tags");
    Index found = 0;
    for (Index b = 0; b < blocks; ++b) {
      const int dimension = entity_dimension();
      const Index entity = in_.integer("the tag of an entity");
      GmshFile::Block &block = start_block(in_.integer("the type of an element"));
      if (const auto groups = physicals_.find({dimension, entity}); groups != physicals_.end()) {
        block.physicals = groups->second;
      }
      const Index count = in_.count(1 + block.node_count, "elements");
      make_room(file_.element_nodes, count * block.node_count);
      for (Index n = 0; n < count; ++n, ++found) {
        if (found % progress_step == 0 && found < total) {
          report_progress("reading elements", static_cast<double>(found) / static_cast<double>(total));
        }
        in_.size("the tag of an element");
        element_nodes(block);
      }
    }
    require_total(found, total, "elements");
  }

  /// From a 4 x 4 matrix, by rows.
  Periodicity affine_motion() {
    Periodicity motion;
    for (int i = 0; i < 3; ++i) {
      for (double &entry : motion.rotation[i]) entry = in_.real("an entry of an affine transformation");
      motion.translation[i] = in_.real("an entry of an affine transformation");
    }
    for (int k = 0; k < 4; ++k) in_.real("an entry of an affine transformation");
    return motion;
  }

  void periodic() {
    in_.begin_data(binary_ && version_ == 4);
    for (Index n = in_.count(4, "periodic links"); n > 0; --n) {
      GmshFile::Link &link = file_.links.emplace_back();
      link.dimension = entity_dimension();
      for (int k = 0; k < 2; ++k) in_.integer("the tag of an entity");
      const Index entries = version_ == 4 ? in_.size("a count") : in_.text.accept("Affine") ? 16 : 0;
      if (entries != 0 && entries != 16)
        in_.fail("an affine transformation has ", entries, " entries, not 16.");
      if (entries == 16) link.motion = affine_motion();
      link.pairs.resize(in_.count(2, "periodic nodes"));
      for (auto &pair : link.pairs) {
        for (Index &tag : pair) tag = in_.size("the tag of a node");
      }
    }
  }

  static constexpr Index progress_step = 1 << 16;
  static constexpr std::size_t most_physicals = 1000;

  GmshInput in_;
  GmshFile file_;
  int version_ = 0;
  bool binary_ = false;
  std::map<std::pair<int, Index>, std::vector<Index>> physicals_;  ///< Of each entity, by dimension and tag.
  std::map<Index, GmshFile::Block> types_;
};

bool is_binary_gmsh(std::string_view bytes) {
  const std::size_t header = bytes.find("$MeshFormat");
  if (header == std::string_view::npos) return false;
  Scanner words(bytes.substr(header), "");
  words.word();
  words.word();
  return words.word() == "1";
}

}  // namespace

GmshFile parse_gmsh(std::string bytes, std::string_view name) {
  if (!is_binary_gmsh(bytes)) bytes = decode_text(std::move(bytes), name);
  return GmshParser(bytes, name).parse();
}

}  // namespace ensmap
