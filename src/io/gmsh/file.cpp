#include "io/gmsh/file.hpp"

#include <algorithm>
#include <mutex>

#include "io/gmsh/input.hpp"
#include "io/text/limits.hpp"

namespace ensmap {
namespace {

class GmshParser {
 public:
  GmshParser(std::string_view content, std::string_view name)
      : in_(content, name),
        most_memberships_(std::max(memberships_allowed, memberships_per_byte * length(content))) {}

  GmshFile parse() {
    while (!in_.text.at_end()) {
      const std::string_view title = in_.text.word();
      if (!title.starts_with('$') ||
          title.size() > longest_title) {  // Gmsh too passes over text between sections.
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
      if (title == "nodedata" || title == "elementdata" || title == "elementnodedata") note_field();
      return false;
    }
    return true;
  }

  /// Its name is the first of its strings, which are text in a binary file too.
  void note_field() {
    Scanner ahead = in_.text;
    const bool is_named = parse_integer(ahead.word()).value_or(0) > 0 && !ahead.at_end();
    file_.fields.insert(is_named ? unquoted(ahead.line()) : "");
  }

  static std::string unquoted(std::string_view name) {
    if (name.size() >= 2 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
    return as_utf8(std::string(trimmed(name)));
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
      file_.names[{dimension, tag}] = unquoted(in_.text.line());
    }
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
    if (dimension > 0) tag_list("bounding entities");
    if (between_partitions) return;
    for (const Index physical : physicals) file_.names.try_emplace({dimension, group_tag(physical)});
    physicals_[{dimension, tag}] = std::move(physicals);
  }

  /// Makes room for more nodes, and returns the place of the first.
  Index add_nodes(Index count) {
    const Index before = length(file_.node_tags);
    file_.node_tags.resize(before + count);
    file_.positions.resize(before + count);
    return before;
  }

  void nodes_2(bool parametric) {
    const Index count = in_.count(4, "nodes");
    const Index before = add_nodes(count);
    in_.begin_data(binary_);
    const Index bytes = parametric ? uneven_records : 4 + 3 * 8;
    in_.records(count, bytes, "reading nodes", [&](GmshInput &in, const Chunk &piece) {
      for (Index n = before + piece.begin; n < before + piece.end; ++n) {
        file_.node_tags[n] = in.integer("the tag of a node");
        for (double &coordinate : file_.positions[n]) coordinate = in.real("a coordinate");
        if (!parametric) continue;
        const int dimension = in.entity_dimension();
        in.integer("the tag of an entity");
        for (int k = 0; k < dimension % 3; ++k) in.real("a parametric coordinate");
      }
    });
  }

  void node_block_4() {
    const int dimension = in_.entity_dimension();
    in_.integer("the tag of an entity");
    const int parameters = in_.integer("whether nodes are parametric") != 0 ? dimension : 0;
    const Index count = in_.count(4, "nodes");
    const Index before = add_nodes(count);
    in_.sizes(std::span(file_.node_tags).subspan(before), "the tag of a node");
    in_.records(count, Index{8} * (3 + parameters), "reading nodes", [&](GmshInput &in, const Chunk &piece) {
      for (Index n = before + piece.begin; n < before + piece.end; ++n) {
        for (double &coordinate : file_.positions[n]) coordinate = in.real("a coordinate");
        for (int k = 0; k < parameters; ++k) in.real("a parametric coordinate");
      }
    });
  }

  void nodes_4() {
    in_.begin_data(binary_);
    const Index blocks = in_.count(4, "blocks of nodes");
    const Index total = in_.count(4, "nodes");
    const Index before = length(file_.node_tags);
    if (before == 0) {
      file_.node_tags.reserve(total);
      file_.positions.reserve(total);
    }
    for (int k = 0; k < 2; ++k) in_.size("the range of node tags");
    for (Index block = 0; block < blocks; ++block) node_block_4();
    require_total(length(file_.node_tags) - before, total, "nodes");
  }

  void require_total(Index found, Index announced, const char *things) const {
    if (found != announced)
      in_.fail("the section announces ", announced, " ", things, ", but holds ", found, ".");
  }

  /// An empty block of the type that has this number.
  GmshFile::Block block_of_type(const GmshInput &in, Index number) {
    const std::lock_guard lock(mutex_);
    if (const auto found = types_.find(number); found != types_.end()) return found->second;
    const std::optional<GmshType> type = gmsh_type(number);
    if (!type) {
      in.fail_as(
          ENSMAP_ERROR_UNSUPPORTED,
          cat("elements of type ", number, " are not read: only points, lines, triangles, quadrilaterals, ",
              "tetrahedra, hexahedra, prisms and pyramids."));
    }
    return types_[number] = {*type, type->node_count(), {}, {}};
  }

  [[gnu::noinline]] Id keep_wide_tag(Index tag) {
    const std::lock_guard lock(mutex_);
    if (length(file_.wide_tags) == max_count)
      fail(ENSMAP_ERROR_LIMIT, in_.text.name(), " uses tags of more than 31 bits past the limit of ",
           max_count, " times.");
    file_.wide_tags.push_back(tag);
    return ~static_cast<Id>(file_.wide_tags.size() - 1);
  }

  /// Stores the nodes of the element that has just been read.
  void store_element(GmshInput &in, std::span<const Index> tags, Id *nodes) {
    for (const Index tag : tags) *nodes++ = tag >> 31 == 0 ? static_cast<Id>(tag) : keep_wide_tag(tag);
    if (!in.binary && !in.text.at_line_end())
      in.fail("an element of this type has ", tags.size(),
              " nodes, but this line does not end after so many.");
  }

  /// What version 2 says of an element before its nodes. A binary file says it once for a run.
  struct Listing {
    Index type = 0;
    Index tags = 0;
    Index left_in_run = 0;
    std::string_view text;  ///< Between the tag of the element and its nodes.
  };

  /// Reads up to the nodes of an element, of which `left` remain, and returns its physical tag.
  static Index element_start_2(GmshInput &in, Listing &listing, Index left) {
    if (in.binary && listing.left_in_run == 0) {
      listing.type = in.integer("the type of an element");
      listing.left_in_run = in.count(2, "elements");
      if (listing.left_in_run < 1 || listing.left_in_run > left)
        in.fail("a run has ", listing.left_in_run, " elements, but the section announces ", left, " more.");
      listing.tags = in.count(1, "tags");
    }
    in.integer("the tag of an element");
    const std::string_view after_tag = in.text.rest();
    if (in.binary) {
      --listing.left_in_run;
    } else {
      listing.type = in.integer("the type of an element");
      listing.tags = in.count(1, "tags");
    }
    const Index physical = listing.tags > 0 ? in.integer("a physical tag") : 0;
    for (Index k = 1; k < listing.tags; ++k) in.integer("a tag");
    listing.text = after_tag.substr(0, after_tag.size() - in.text.rest().size() + 1);
    return physical;
  }

  /// Reads up to `most` further lines of a block while they have the same text before their nodes, and
  /// returns how many.
  Index like_lines_2(GmshInput &in, std::string_view text, Index most, std::span<Index> tags,
                     GmshFile::Block &block) {
    Index count = 0;
    for (; count < most && !in.text.at_end() && in.text.rest().size() > 8; ++count) {
      const int digits = EightDigits(in.text.rest().data()).count();
      if (digits == 0 || !in.text.rest().substr(digits).starts_with(text)) break;
      in.text.seek(in.text.position() + digits + text.size());
      in.text.integers(tags, "a node of an element");
      store_element(in, tags, block.add_elements(1));
    }
    return count;
  }

  /// Reads `count` of the `left` elements that remain.
  std::vector<GmshFile::Block> piece_2(GmshInput &in, Listing &listing, Index count, Index left) {
    std::vector<GmshFile::Block> blocks;
    std::vector<Index> tags;
    std::array<Index, 2> kind{};  // The type and physical tag of the last block.
    for (Index n = 0; n < count; ++n) {
      const Index physical = element_start_2(in, listing, left - n);
      if (blocks.empty() || kind != std::array{listing.type, physical}) {
        kind = {listing.type, physical};
        GmshFile::Block &block = blocks.emplace_back(block_of_type(in, listing.type));
        block.physicals.assign(physical != 0 ? 1 : 0, physical);
        if (n == 0) block.nodes.reserve(count * std::min(block.node_count, 8));
        tags.resize(block.node_count);
      }
      in.sizes(tags, "a node of an element");
      store_element(in, tags, blocks.back().add_elements(1));
      if (!in.binary) n += like_lines_2(in, listing.text, count - n - 1, tags, blocks.back());
    }
    return blocks;
  }

  void elements_2() {
    const Index count = in_.count(3, "elements");
    in_.begin_data(binary_);
    std::vector<std::vector<GmshFile::Block>> pieces(record_pieces(count).size());
    Listing running;
    in_.records(count, uneven_records, "reading elements", [&](GmshInput &in, const Chunk &piece) {
      Listing own;
      pieces[piece.number] =
          piece_2(in, binary_ ? running : own, piece.end - piece.begin, count - piece.begin);
    });
    for (auto &blocks : pieces) std::ranges::move(blocks, std::back_inserter(file_.blocks));
  }

  /// Returns its number of elements.
  Index element_block_4() {
    const int dimension = in_.entity_dimension();
    const Index entity = in_.integer("the tag of an entity");
    GmshFile::Block block = block_of_type(in_, in_.integer("the type of an element"));
    const Index size = 1 + block.node_count;
    const Index count = in_.count(size, "elements");
    if (count == 0) return 0;
    if (const auto groups = physicals_.find({dimension, entity}); groups != physicals_.end()) {
      if (length(groups->second) > (most_memberships_ - memberships_) / count) {
        in_.fail_as(ENSMAP_ERROR_LIMIT, cat("the physical groups have more than ", most_memberships_,
                                            " members in all, the limit for a file of this size."));
      }
      memberships_ += count * length(groups->second);
      block.physicals = groups->second;
    }
    Id *nodes = block.add_elements(count);
    in_.records(count, size * in_.size_width, "reading elements", [&](GmshInput &in, const Chunk &piece) {
      std::vector<Index> line(size);
      for (Index n = piece.begin; n < piece.end; ++n) {
        in.sizes(line, "the tag of an element, or one of its nodes");
        store_element(in, std::span(line).subspan(1), nodes + n * block.node_count);
      }
    });
    file_.blocks.push_back(std::move(block));
    return count;
  }

  void elements_4() {
    in_.begin_data(binary_);
    const Index blocks = in_.count(4, "blocks of elements");
    const Index total = in_.count(2, "elements");
    for (int k = 0; k < 2; ++k) in_.size("the range of element tags");
    Index found = 0;
    for (Index b = 0; b < blocks; ++b) found += element_block_4();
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
      link.dimension = in_.entity_dimension();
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

  static constexpr std::size_t longest_title = 200;

  GmshInput in_;
  GmshFile file_;
  int version_ = 0;
  bool binary_ = false;
  std::map<std::pair<int, Index>, std::vector<Index>> physicals_;  ///< Of each entity, by dimension and tag.
  Index most_memberships_;
  Index memberships_ = 0;
  std::mutex mutex_;  ///< For types_ and the file's wide tags.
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

GmshFile parse_gmsh(Bytes bytes, std::string_view name) {
  if (!is_binary_gmsh(bytes)) bytes = decode_text(std::move(bytes), name);
  return GmshParser(bytes, name).parse();
}

}  // namespace ensmap
