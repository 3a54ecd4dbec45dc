// Between local and global coordinates. Space always has three coordinates here, the unused ones being 0.

HWY_INLINE Triple row_of(const Frames &frames, int row, int p) {
  return {{load(frames[0][row] + p), load(frames[1][row] + p), load(frames[2][row] + p)}};
}

/// A Jacobian whose condition number is past this is singular but for rounding.
constexpr double singular_condition = 1e13;

template <int Dimension>
void invert_with(const Frames &frames, int count, Duals &duals) {
  for (int p = 0; p < count; p += lanes) {
    Triple tangent[3];
    Vector size = all(0);
#pragma GCC unroll 3
    for (int i = 0; i < Dimension; ++i) {
      tangent[i] = row_of(frames, first_row(i), p);
      size = hn::Add(size, dot(tangent[i], tangent[i]));
    }
    Triple dual[3];
    dual_triples<Dimension>(tangent, dual);
    Vector dual_size = all(0);
#pragma GCC unroll 3
    for (int i = 0; i < Dimension; ++i) dual_size = hn::Add(dual_size, dot(dual[i], dual[i]));
    const auto regular = hn::Lt(hn::Mul(size, dual_size), all(singular_condition * singular_condition));
#pragma GCC unroll 9
    for (int n = 0; n < 3 * Dimension; ++n) {
      store(hn::IfThenElse(regular, dual[n / 3].at[n % 3], hn::NaN(Tag())), duals[n] + p);
    }
  }
}

void invert(int dimension, const Frames &frames, int count, Duals &duals) {
  (dimension == 1 ? invert_with<1> : dimension == 2 ? invert_with<2> : invert_with<3>)(frames, count, duals);
}

template <int Dimension>
HWY_INLINE Triple global_gradient(const Vector *dual, const Jets &local, int p, Jets &global) {
  Vector slope[3];
#pragma GCC unroll 3
  for (int i = 0; i < Dimension; ++i) slope[i] = load(local[first_row(i)] + p);
  const Triple gradient = {
      {pull<Dimension>(dual, 0, slope), pull<Dimension>(dual, 1, slope), pull<Dimension>(dual, 2, slope)}};
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) store(gradient.at[k], global[first_row(k)] + p);
  return gradient;
}

/// H = Dᵀ (∂²u/∂ξ² - ∇u · ∂²x/∂ξ²) D, for the duals D. `frames` is null in an affine element.
template <int Dimension>
HWY_INLINE void global_hessian(const Vector *dual, const Triple &gradient, const Jets &local,
                               const Frames *frames, int p, Jets &global) {
  Vector half[3][Dimension];
  for (int i = 0; i < Dimension; ++i) {
    Vector covariant[Dimension];
    for (int j = 0; j < Dimension; ++j) {
      const int row = second_row(i, j);
      covariant[j] = load(local[row] + p);
      if (frames != nullptr) covariant[j] = hn::Sub(covariant[j], dot(gradient, row_of(*frames, row, p)));
    }
    for (int k = 0; k < 3; ++k) half[k][i] = pull<Dimension>(dual, k, covariant);
  }
  for (int k = 0; k < 3; ++k) {
    for (int l = 0; l <= k; ++l) store(pull<Dimension>(dual, l, half[k]), global[second_row(l, k)] + p);
  }
}

template <int Dimension, int Order>
void to_global_with(std::span<const Segment> segments, const Jets &local, const Frames &frames,
                    const Duals &duals, Jets &global) {
  for (const Segment segment : segments) {
    const bool affine = segment.data != nullptr;
    Vector dual[9];
#pragma GCC unroll 9
    for (int n = 0; n < 3 * Dimension; ++n) dual[n] = all(affine ? segment.data[n] : 0);
    for (int p = segment.begin; p < segment.end; p += lanes) {
      if (!affine) {
#pragma GCC unroll 9
        for (int n = 0; n < 3 * Dimension; ++n) dual[n] = load(duals[n] + p);
      }
      const Triple gradient = global_gradient<Dimension>(dual, local, p, global);
      if constexpr (Order == 2)
        global_hessian<Dimension>(dual, gradient, local, affine ? nullptr : &frames, p, global);
    }
  }
}

void to_global(int dimension, int order, std::span<const Segment> segments, const Jets &local,
               const Frames &frames, const Duals &duals, Jets &global) {
  static constexpr std::array table = {to_global_with<1, 1>, to_global_with<1, 2>, to_global_with<2, 1>,
                                       to_global_with<2, 2>, to_global_with<3, 1>, to_global_with<3, 2>};
  table[2 * (dimension - 1) + order - 1](segments, local, frames, duals, global);
}

/// In local coordinates, and well above their rounding: points nearer to a face are left to the search.
constexpr double face_margin = 1e-7;

template <int Dimension>
int follow_with(const AffineInverse &inverse, const double *positions, int count, BlockRows<3> &xi, int at) {
  const int simplex = simplex_dimension(inverse.shape);
  std::array<double, std::size_t{Dimension} * lanes> last;
  for (int p = 0; p < count; p += lanes) {
    const double *from = positions + Index{Dimension} * p;
    if (p + lanes > count) {
      last.fill(std::numeric_limits<double>::quiet_NaN());
      std::copy_n(from, Dimension * (count - p), last.begin());
      from = last.data();
    }
    Vector x[3];
    load_points<Dimension>(from, x);
    Vector sum = all(0);
    auto inside = hn::Eq(sum, sum);
#pragma GCC unroll 3
    for (int i = 0; i < Dimension; ++i) {
      Vector local = all(0);
#pragma GCC unroll 3
      for (int k = 0; k < Dimension; ++k) {
        local = hn::MulAdd(hn::Sub(x[k], all(inverse.origin[k])), all(inverse.duals[3 * i + k]), local);
      }
      store(local, xi[i] + at + p);
      sum = i > 0 && i < simplex ? hn::Add(sum, local) : local;
      inside = hn::And(inside, hn::And(hn::Gt(local, all(face_margin)), hn::Lt(sum, all(1 - face_margin))));
    }
    if (!hn::AllTrue(Tag(), inside)) return p + static_cast<int>(hn::FindFirstTrue(Tag(), hn::Not(inside)));
  }
  return count;
}

int follow(const AffineInverse &inverse, const double *positions, int count, BlockRows<3> &xi, int at) {
  const int dimension = dimension_of(inverse.shape);
  return (dimension == 1   ? follow_with<1>
          : dimension == 2 ? follow_with<2>
                           : follow_with<3>)(inverse, positions, count, xi, at);
}
