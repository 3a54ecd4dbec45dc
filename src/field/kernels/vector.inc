// What all kernels share. Like each file of this folder, it is compiled once for each instruction set.

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, max_lanes>;
using Vector = hn::Vec<Tag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const double *from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vector value, double *to) { hn::StoreU(value, Tag(), to); }

struct Triple {
  Vector at[3];
};

HWY_INLINE Vector dot(const Triple &a, const Triple &b) {
  return hn::MulAdd(a.at[0], b.at[0], hn::MulAdd(a.at[1], b.at[1], hn::Mul(a.at[2], b.at[2])));
}

HWY_INLINE Triple cross(const Triple &a, const Triple &b) {
  const auto part = [&](int i, int j)
                        HWY_ATTR { return hn::MulSub(a.at[i], b.at[j], hn::Mul(a.at[j], b.at[i])); };
  return {{part(1, 2), part(2, 0), part(0, 1)}};
}

/// The rows of the pseudoinverse of some tangents. Returns the signed volume of three tangents, and the
/// squared length or area of fewer. With two, it makes their cross product the third.
template <int Dimension>
HWY_INLINE Vector dual_triples(Triple *tangent, Triple *dual) {
  if constexpr (Dimension == 1) dual[0] = tangent[0];
  if constexpr (Dimension == 2) tangent[2] = cross(tangent[0], tangent[1]);
  if constexpr (Dimension >= 2) dual[0] = cross(tangent[1], tangent[2]);
  if constexpr (Dimension >= 2) dual[1] = cross(tangent[2], tangent[0]);
  if constexpr (Dimension == 3) dual[2] = cross(tangent[0], tangent[1]);
  const Vector measure = dot(dual[0], tangent[0]);
  const Vector scale = hn::Div(all(1), measure);
#pragma GCC unroll 3
  for (int i = 0; i < Dimension; ++i) {
    const Vector *d = dual[i].at;
    dual[i] = {{hn::Mul(d[0], scale), hn::Mul(d[1], scale), hn::Mul(d[2], scale)}};
  }
  return measure;
}
