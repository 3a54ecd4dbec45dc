#include "mesh/topology/face_census.hpp"

#include "core/parallel/loops.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// The tally of a face lists the sides of its latest uses as digits in base 4, each 1 or 2. Shifting in
/// another cannot overflow.
using Tally = std::uint8_t;

constexpr Tally combined_tally(Tally a, Tally b) noexcept {
  return a == 0 || b == 0 ? a | b : b < 3 ? a << 2 | b : std::numeric_limits<Tally>::max();
}

enum class FaceState : std::uint8_t { usual, unshared, crowded };

template <int Stride>
FaceCensus census_with_stride(const Mesh &mesh, const Id *numbers, std::span<const std::uint8_t> sides) {
  const Chunks ranges = Chunks::per_thread(mesh.element_count(), 16384);
  std::vector<Array<Tally>> tallies(ranges.size());
  // A collapsed face counts in a spare first place, so that no face needs a test.
  parallel_for(ranges, [&tallies, &mesh, numbers, sides](const Chunk &chunk) {
    tallies[chunk.number].assign(face_number_count(mesh) + 1, 0);
    Tally *tally = tallies[chunk.number].data() - no_id;
    const std::span<const std::uint8_t> bits = sides;
    const Id *next = numbers + chunk.begin * Stride;
    for (Index element = chunk.begin; element < chunk.end; ++element) {
      const unsigned own = bits.empty() ? 0 : bits[element];
#pragma GCC unroll 6
      for (int local = 0; local < Stride; ++local) {
        Tally &entry = tally[*next++];
        entry = static_cast<Tally>(4 * entry + 1 + (own >> local & 1U));
      }
    }
  });
  Array<Tally> &total = tallies[0];
  for (const Array<Tally> &more : std::span(tallies).subspan(1))
    std::ranges::transform(more, total, total.begin(), [](Tally a, Tally b) { return combined_tally(a, b); });
  total[0] = combined_tally(1, 2);

  std::array<FaceState, 256> states{};
  states.fill(sides.empty() ? FaceState::usual : FaceState::crowded);
  states[1] = states[2] = FaceState::unshared;
  states[combined_tally(1, 2)] = states[combined_tally(2, 1)] = FaceState::usual;
  std::vector<FaceCensus> found(ranges.size());
  parallel_for(ranges, [&](const Chunk &chunk) {
    FaceCensus own;
    const Tally *tally = total.data() - no_id;
    const FaceState *state_of = states.data();
    const Id *next = numbers + chunk.begin * Stride;
    for (auto element = static_cast<Id>(chunk.begin); element < chunk.end; ++element) {
#pragma GCC unroll 6
      for (int local = 0; local < Stride; ++local) {
        if (const FaceState state = state_of[tally[*next++]]; state != FaceState::usual) [[unlikely]]
          (state == FaceState::unshared ? own.unshared : own.crowded).push_back({element, local});
      }
    }
    found[chunk.number] = std::move(own);
  });
  FaceCensus &all = found[0];
  for (const FaceCensus &more : std::span(found).subspan(1)) {
    all.unshared.insert(all.unshared.end(), more.unshared.begin(), more.unshared.end());
    all.crowded.insert(all.crowded.end(), more.crowded.begin(), more.crowded.end());
  }
  return std::move(all);
}

}  // namespace

FaceCensus face_census(const Mesh &mesh, std::span<const std::uint8_t> sides) {
  if (mesh.dimension() == 1) return census_with_stride<2>(mesh, mesh.data().corners.data(), sides);
  static constexpr std::array with_stride = {census_with_stride<3>, census_with_stride<4>,
                                             census_with_stride<5>, census_with_stride<6>};
  const PartNumbers &faces = mesh.parts(mesh.dimension() - 1);
  return with_stride[faces.stride - 3](mesh, faces.ids.data(), sides);
}

std::vector<Face> unshared_faces(const Mesh &mesh) { return face_census(mesh, {}).unshared; }

}  // namespace ensmap
