#include <bitset>

#include "io/ex/element_map.hpp"
#include "io/ex/writer.hpp"

namespace ensmap::ex {
namespace {

/// A stencil with the nodes and reals that one element gives it. Equal components share a block.
struct ComponentBlock {
  Id stencil = no_id;
  std::vector<Id> nodes;
  std::vector<double> reals;
  std::vector<int> positions;  ///< Of its nodes in the element's list.
};

class ElementWriter {
 public:
  ElementWriter(OutputFile &out, const Document &document, const Region &region, int dimension)
      : out_(out),
        document_(document),
        region_(region),
        dimension_(dimension),
        set_(region.mesh(dimension)),
        known_(region.stencils.size(), no_id) {}

  void write() {
    Index done = 0;
    for (const Id element : set_.numbering.sorted()) {
      if (done++ % 4096 == 0)
        report_progress("writing elements",
                        static_cast<double>(done - 1) / static_cast<double>(set_.numbering.size()));
      gather(element);
      select_template(set_.elements[element].shape);
      write_element(element);
    }
  }

 private:
  void gather(Id element) {
    list_fields(region_, set_, element, fields_);
    blocks_.clear();
    block_of_.clear();
    nodes_.clear();
    for (const Id field : fields_) {
      ComponentUse use = {document_, region_, dimension_, element, field, 0, set_.find(element, field)};
      for (; use.component < length(region_.fields[field].components); ++use.component)
        block_of_.push_back(add_block(use));
    }
  }

  /// The stencil with labels in place of version 1's value indices.
  Id labelled(const ComponentUse &use) {
    const FieldStencil &stencil = use.stencil();
    Id &known = known_[use.places().stencil];
    if (!stencil.by_index) {
      if (known == no_id) known = stencils_.add(stencil);
      return known;
    }
    FieldStencil copy = stencil;
    copy.by_index = false;
    for (StencilTerm &term : copy.terms) term.slot = use.resolve(term).slot;
    return stencils_.add(copy);
  }

  Index add_block(const ComponentUse &use) {
    ComponentBlock block = {labelled(use), {}, {}, {}};
    block.nodes.resize(use.stencil().nodes);
    for (int k = 0; k < length(block.nodes); ++k) block.nodes[k] = use.node(k);
    for (int k = 0; k < length(use.places().reals); ++k) block.reals.push_back(use.real(k));
    while (use.stencil().storage == FieldStencil::Storage::nodes) {
      const auto same = std::ranges::find(blocks_, block.stencil, &ComponentBlock::stencil);
      if (same == blocks_.end()) break;
      if (same->nodes == block.nodes && same->reals == block.reals) return same - blocks_.begin();
      set_apart(block);
    }
    place_nodes(block);
    blocks_.push_back(std::move(block));
    return length(blocks_) - 1;
  }

  /// Zinc would give two stencils of the same form the same nodes and scale factors, and it refuses a scale
  /// factor that is not used. So the first term is multiplied by one more, which is 1.
  void set_apart(ComponentBlock &block) {
    FieldStencil stencil = stencils_[block.stencil];
    stencil.terms.front().scales.push_back(static_cast<int>(stencil.scales.size()));
    stencil.scales.emplace_back();
    block.reals.push_back(1);
    block.stencil = stencils_.add(stencil);
  }

  /// Short lists reuse the positions of earlier blocks.
  void place_nodes(ComponentBlock &block) {
    constexpr Index most_searched = 128;
    const Index searched = std::min(length(nodes_), most_searched);
    std::bitset<most_searched> taken;
    block.positions.reserve(block.nodes.size());
    for (const Id node : block.nodes) {
      Index position = 0;
      while (position < searched && (nodes_[position] != node || taken[position])) ++position;
      if (position < searched) {
        taken[position] = true;
      } else {
        position = length(nodes_);
        nodes_.push_back(node);
      }
      block.positions.push_back(static_cast<int>(position));
    }
  }

  void select_template(const FileShape &shape) {
    key_ = {shape.simplex, length(fields_)};
    key_.insert(key_.end(), fields_.begin(), fields_.end());
    key_.insert(key_.end(), block_of_.begin(), block_of_.end());
    for (const ComponentBlock &block : blocks_) {
      key_.push_back(block.stencil);
      key_.insert(key_.end(), block.positions.begin(), block.positions.end());
    }
    const auto [place, is_new] = templates_.try_emplace(key_, length(templates_) + 1);
    if (is_new) define_template(place->second, shape);
    if (std::exchange(current_, place->second) != place->second)
      out_ << "Element template: element" << current_ << '\n';
  }

  void define_template(Index number, const FileShape &shape) {
    out_ << "Define element template: element" << number << "\nShape. Dimension=" << dimension_ << ", "
         << shape.description() << '\n';
    out_ << "#Scale factor sets=" << std::ranges::count_if(blocks_, [&](const ComponentBlock &block) {
      return !stencils_[block.stencil].scales.empty();
    }) << '\n';
    std::vector<Index> first_scale = {0};
    for (Index k = 0; k < length(blocks_); ++k) {
      const std::vector<ScaleFactor> &scales = stencils_[blocks_[k].stencil].scales;
      if (!scales.empty()) write_scale_set(k + 1, scales);
      first_scale.push_back(first_scale.back() + length(scales));
    }
    out_ << "#Nodes=" << nodes_.size() << "\n#Fields=" << fields_.size() << '\n';
    auto block = block_of_.begin();
    for (Index k = 0; k < length(fields_); ++k) {
      const FieldInfo &info = region_.fields[fields_[k]];
      write_declaration(out_, k + 1, info);
      for (const std::string &component : info.components) {
        out_ << ' ' << component << '.';
        write_component(*block, first_scale[*block]);
        ++block;
      }
    }
    write_constants(out_, region_, fields_);
  }

  void write_scale_set(Index number, const std::vector<ScaleFactor> &scales) {
    out_ << "  scaling" << number << ", #Scale factors=" << scales.size() << ", identifiers=\"";
    for (Index k = 0; k < length(scales); ++k) {
      if (k > 0 && scales[k].type == scales[k - 1].type) {
        out_ << ',';
      } else {
        out_ << (k > 0 ? ") " : "") << scale_type_names[scales[k].type] << '(';
      }
      out_ << (scales[k].shared() ? scales[k].identifier : 0);
    }
    out_ << ")\"\n";
  }

  void write_component(Index number, Index first_scale) {
    const ComponentBlock &block = blocks_[number];
    const FieldStencil &stencil = stencils_[block.stencil];
    if (stencil.storage != FieldStencil::Storage::field) {
      out_ << ' ' << stencil.basis.description() << ", " << angle_rule_names[static_cast<int>(stencil.rule)]
           << (stencil.storage == FieldStencil::Storage::nodes ? ", standard node based."
                                                               : ", element based.");
    }
    if (!stencil.scales.empty()) out_ << " scale factor set=scaling" << number + 1;
    out_ << '\n';
    if (stencil.storage != FieldStencil::Storage::nodes) return;

    out_ << "  #Nodes=" << stencil.nodes << '\n';
    const auto terms_of = [&](int function) {
      return std::span<const StencilTerm>(
          std::ranges::equal_range(stencil.terms, function, {}, &StencilTerm::function));
    };
    for (int function = 0; function < stencil.functions;) {
      std::vector<std::span<const StencilTerm>> run = {terms_of(function++)};
      while (function < stencil.functions &&
             std::ranges::equal(terms_of(function), run[0], {}, &StencilTerm::node, &StencilTerm::node)) {
        run.push_back(terms_of(function++));
      }
      write_run(run, block.positions, stencil.scales.empty() ? -1 : first_scale);
    }
  }

  /// Writes functions whose terms have the same nodes.
  void write_run(const std::vector<std::span<const StencilTerm>> &run, const std::vector<int> &positions,
                 Index first_scale) {
    const auto write_sum = [&](std::span<const StencilTerm> terms, std::string_view none,
                               const auto &write_term) {
      out_ << ' ' << (terms.empty() ? none : "");
      for (const StencilTerm &term : terms) {
        if (&term != terms.data()) out_ << '+';
        write_term(term);
      }
    };
    out_ << ' ';
    write_sum(run[0], "0", [&](const StencilTerm &term) { out_ << positions[term.node] + 1; });
    out_ << ". #Values=" << run.size() << "\n   Value labels:";
    for (const auto &terms : run)
      write_sum(terms, "zero", [&](const StencilTerm &term) { out_ << slot_name(term.slot); });
    out_ << '\n';
    if (first_scale < 0) return;
    out_ << "   Scale factor indices:";
    for (const auto &terms : run) {
      write_sum(terms, "0", [&](const StencilTerm &term) {
        if (term.scales.empty()) out_ << '0';
        for (Index k = 0; k < length(term.scales); ++k)
          out_ << (k > 0 ? "*" : "") << first_scale + term.scales[k] + 1;
      });
    }
    out_ << '\n';
  }

  void write_element(Id element) {
    out_ << "Element: " << set_.numbering.identifier(element) << '\n';
    const Element &item = set_.elements[element];
    if (item.faces >= 0 && dimension_ > 1) {
      out_ << " Faces:\n";
      for (int face = 0; face < item.shape.face_count(); ++face) out_ << ' ' << set_.faces[item.faces + face];
      out_ << '\n';
    }
    write_stored_values();
    if (!nodes_.empty()) {
      out_ << " Nodes:\n";
      for (const Id node : nodes_) out_ << ' ' << node;
      out_ << '\n';
    }
    bool first = true;
    for (const ComponentBlock &block : blocks_) {
      if (stencils_[block.stencil].scales.empty()) continue;
      if (std::exchange(first, false)) out_ << " Scale factors:\n";
      for (const double scale : block.reals) out_ << ' ' << scale;
      out_ << '\n';
    }
  }

  void write_stored_values() {
    bool first = true;
    auto number = block_of_.begin();
    for (const Id field : fields_) {
      const FieldInfo &info = region_.fields[field];
      for (Index c = 0; c < length(info.components); ++c) {
        const ComponentBlock &block = blocks_[*number++];
        if (stencils_[block.stencil].storage != FieldStencil::Storage::element) continue;
        if (std::exchange(first, false)) out_ << " Values:\n";
        for (const double value : block.reals) write_number(out_, info, value);
        out_ << '\n';
      }
    }
  }

  OutputFile &out_;
  const Document &document_;
  const Region &region_;
  int dimension_;
  const ElementSet &set_;
  DistinctValues<FieldStencil> stencils_;
  std::vector<Id> known_;  ///< For each of the region's stencils, its number among ours once it has one.
  std::map<std::vector<Index>, Index> templates_;
  Index current_ = 0;

  // Of the element being written.
  std::vector<Index> key_;
  std::vector<Id> fields_;
  std::vector<ComponentBlock> blocks_;
  std::vector<Index> block_of_;  ///< For each component of each field.
  std::vector<Id> nodes_;
};

}  // namespace

void write_elements(OutputFile &out, const Document &document, const Region &region, int dimension) {
  ElementWriter(out, document, region, dimension).write();
}

}  // namespace ensmap::ex
