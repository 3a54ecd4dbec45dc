// From a mesh's own coordinate system to Cartesian coordinates, by the chain rule.

/// Highway's functions hold to rounding within this, and the squares of the hyperbolic ones stay finite.
constexpr double quick_argument = 300;

template <class Function>
Vector lane_by_lane(Vector x, const Function &function) {
  std::array<double, lanes> numbers;
  store(x, numbers.data());
  for (double &number : numbers) number = function(number);
  return load(numbers.data());
}

/// The cosine and the sine, circular or hyperbolic.
HWY_INLINE void cos_and_sin(bool hyperbolic, Vector q, Vector &c, Vector &s) {
  if (!hn::AllTrue(Tag(), hn::Le(hn::Abs(q), all(quick_argument)))) {
    c = lane_by_lane(q, [&](double x) { return hyperbolic ? std::cosh(x) : std::cos(x); });
    s = lane_by_lane(q, [&](double x) { return hyperbolic ? std::sinh(x) : std::sin(x); });
  } else if (hyperbolic) {
    s = hn::Sinh(Tag(), q);
    c = hn::Sqrt(hn::MulAdd(s, s, all(1)));
  } else {
    c = hn::Cos(Tag(), q);
    s = hn::Sin(Tag(), q);
  }
}

/// Sets functions[k][m][d]: derivative d of Cartesian coordinate k's function of own coordinate m.
HWY_INLINE void axis_functions(const SystemProducts &products, double focus, int m, Vector q,
                               Vector (*functions)[3][3]) {
  const auto uses = [&](AxisFunction function) {
    return products[0][m] == function || products[1][m] == function || products[2][m] == function;
  };
  const bool hyperbolic = uses(AxisFunction::sinh);
  Vector c = all(0);
  Vector s = all(0);
  if (hyperbolic || uses(AxisFunction::sin)) cos_and_sin(hyperbolic, q, c, s);
  const Vector ch = hn::Mul(c, all(focus));
  const Vector sh = hn::Mul(s, all(focus));
  // In the order of AxisFunction.
  const Vector table[6][3] = {{all(1), all(0), all(0)}, {q, all(1), all(0)}, {c, hn::Neg(s), hn::Neg(c)},
                              {s, c, hn::Neg(s)},       {ch, sh, ch},        {sh, ch, sh}};
  for (int k = 0; k < 3; ++k) {
    for (int d = 0; d < 3; ++d) functions[k][m][d] = table[static_cast<int>(products[k][m])][d];
  }
}

/// The gradient, in own coordinates, of a product's derivative along coordinate l; -1 for the product itself.
HWY_INLINE Triple product_gradient(const Vector (*factors)[3], int l) {
  Triple gradient;
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    const auto factor = [&](int m) HWY_ATTR { return factors[m][(m == k ? 1 : 0) + (m == l ? 1 : 0)]; };
    gradient.at[k] = hn::Mul(hn::Mul(factor(0), factor(1)), factor(2));
  }
  return gradient;
}

void to_cartesian_rows(const SystemProducts &products, double focus, int dimension, int order, int count,
                       Frames &frames) {
  for (int p = 0; p < count; p += lanes) {
    Vector functions[3][3][3];
    for (int m = 0; m < 3; ++m) axis_functions(products, focus, m, load(frames[m][0] + p), functions);
    const int rows = order == 0   ? 1
                     : order == 1 ? first_row(dimension)
                                  : second_row(dimension - 1, dimension - 1) + 1;
    Triple own[10];
    for (int row = 1; row < rows; ++row) own[row] = row_of(frames, row, p);
    for (int k = 0; k < 3; ++k) {
      store(hn::Mul(hn::Mul(functions[k][0][0], functions[k][1][0]), functions[k][2][0]), frames[k][0] + p);
      const Triple gradient = product_gradient(functions[k], -1);
      for (int j = 0; j < dimension && order >= 1; ++j) {
        const Triple &tangent = own[first_row(j)];
        store(dot(gradient, tangent), frames[k][first_row(j)] + p);
        if (order == 1) continue;
        Triple bent;
        for (int l = 0; l < 3; ++l) bent.at[l] = dot(product_gradient(functions[k], l), tangent);
        for (int i = 0; i <= j; ++i) {
          const int row = second_row(i, j);
          store(hn::Add(dot(gradient, own[row]), dot(bent, own[first_row(i)])), frames[k][row] + p);
        }
      }
    }
  }
}
