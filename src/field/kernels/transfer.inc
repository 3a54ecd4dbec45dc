// Moving numbers between the caller's arrays and the rows of a block.

bool all_within(std::span<const double> numbers, double centre, double radius) {
  const auto near = [&](Index at) HWY_ATTR {
    return hn::Le(hn::Abs(hn::Sub(load(numbers.data() + at), all(centre))), all(radius));
  };
  Index i = 0;
  for (constexpr Index n = lanes; i + 4 * n <= length(numbers); i += 4 * n) {
    const auto good = hn::And(hn::And(near(i), near(i + n)), hn::And(near(i + 2 * n), near(i + 3 * n)));
    if (!hn::AllTrue(Tag(), good)) return false;
  }
  for (; i < length(numbers); ++i) {
    if (!(std::abs(numbers[i] - centre) <= radius)) return false;
  }
  return true;
}

std::array<Index, 2> extremes(std::span<const Index> indices) {
  const hn::RebindToSigned<Tag> tag;
  auto least = hn::Set(tag, indices[0]);
  auto most = least;
  Index i = 0;
  for (; i + lanes <= length(indices); i += lanes) {
    least = hn::Min(least, hn::LoadU(tag, &indices[i]));
    most = hn::Max(most, hn::LoadU(tag, &indices[i]));
  }
  std::array found = {hn::GetLane(hn::MinOfLanes(tag, least)), hn::GetLane(hn::MaxOfLanes(tag, most))};
  for (; i < length(indices); ++i) found = {std::min(found[0], indices[i]), std::max(found[1], indices[i])};
  return found;
}

Index leading_equal(std::span<const Index> indices) {
  const hn::RebindToSigned<Tag> tag;
  const auto first = hn::Set(tag, indices[0]);
  Index i = 0;
  while (i + lanes <= length(indices) && hn::AllTrue(tag, hn::Eq(first, hn::LoadU(tag, &indices[i]))))
    i += lanes;
  while (i < length(indices) && indices[i] == indices[0]) ++i;
  return i;
}

template <int Dimension>
void load_rows(const double *points, int count, BlockRows<3> &xi, int at) {
  Index p = 0;
  for (; p + lanes <= count; p += lanes) {
    Vector x[3];
    load_points<Dimension>(points + Dimension * p, x);
#pragma GCC unroll 3
    for (int i = 0; i < Dimension; ++i) store(x[i], xi[i] + at + p);
  }
  for (; p < count; ++p) {
    for (int i = 0; i < Dimension; ++i) xi[i][at + p] = points[Dimension * p + i];
  }
}

void load_block(int dimension, const double *points, int count, BlockRows<3> &xi, int at) {
  (dimension == 1 ? load_rows<1> : dimension == 2 ? load_rows<2> : load_rows<3>)(points, count, xi, at);
}

template <int Width>
Index store_packed(const double *const *rows, int count, double *out) {
  const double *a = rows[0];
  const double *b = rows[std::min(1, Width - 1)];
  const double *c = rows[Width - 1];
  Index p = 0;
  for (; p + lanes <= count; p += lanes) {
    const Vector x[3] = {load(a + p), load(b + p), load(c + p)};
    store_points<Width>(x, out + Width * p);
  }
  return p;
}

void store_block(const double *const *rows, int count, PointTable<double> out) {
  Index done = 0;
  if (out.stride == out.size && out.size <= 3) {
    done = (out.size == 1   ? store_packed<1>
            : out.size == 2 ? store_packed<2>
                            : store_packed<3>)(rows, count, out.data);
  }
  for (Index k = 0; k < out.size; ++k) {
    const double *row = rows[k];
    for (Index p = done; p < count; ++p) out.data[p * out.stride + k] = row[p];
  }
}

template <class D>
void outer_with(PointTable<const double> fast, PointTable<const double> slow, int count,
                PointTable<double> out) {
  constexpr auto width = static_cast<Index>(hn::MaxLanes(D()));
  for (Index p = 0; p < count; ++p) {
    const double *factors = slow.data + p * slow.stride;
    for (Index next = 0; next < fast.size; next += width) {
      const Index i = std::min(next, fast.size - width);  // The last vector overlaps the one before.
      const auto part = hn::LoadU(D(), fast.data + p * fast.stride + i);
      double *to = out.data + p * out.stride + i;
      for (Index j = 0; j < slow.size; ++j)
        hn::StoreU(hn::Mul(part, hn::Set(D(), factors[j])), D(), to + j * fast.size);
    }
  }
}

void outer(PointTable<const double> fast, PointTable<const double> slow, int count, PointTable<double> out) {
  const auto chosen = fast.size >= lanes ? outer_with<Tag>
                      : fast.size >= 4   ? outer_with<hn::CappedTag<double, 4>>
                      : fast.size >= 2   ? outer_with<hn::CappedTag<double, 2>>
                                         : outer_with<hn::CappedTag<double, 1>>;
  chosen(fast, slow, count, out);
}
