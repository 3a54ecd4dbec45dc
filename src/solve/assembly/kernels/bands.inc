// The rows of a band of a pattern, which are the bits of a word for each of its columns.

using CountTag = hn::CappedTag<std::uint32_t, band_rows>;
constexpr Index count_lanes = static_cast<Index>(hn::MaxLanes(CountTag()));

RowCounts running_counts(std::span<const std::uint16_t> rows, int byte, std::uint8_t *before) {
  static constexpr auto bits = [] {
    std::array<std::uint32_t, band_rows> powers{};
    for (Index k = 0; k < band_rows; ++k) powers[k] = 1U << k;
    return powers;
  }();
  const CountTag d;
  const hn::Rebind<std::uint8_t, CountTag> bytes;
  RowCounts counts{};
  for (Index first = 0; first < band_rows; first += count_lanes) {
    const auto own = hn::LoadU(d, bits.data() + first);
    auto sum = hn::Zero(d);
    std::uint8_t *to = before + first;
#pragma GCC unroll 2
    for (const std::uint16_t word : rows) {
      hn::StoreU(hn::TruncateTo(bytes, byte == 0 ? sum : hn::ShiftRightSame(sum, 8 * byte)), bytes, to);
      sum = hn::IfThenElse(hn::TestBit(hn::Set(d, word), own), hn::Add(sum, hn::Set(d, 1)), sum);
      to += band_rows;
    }
    hn::StoreU(sum, d, counts.data() + first);
  }
  return counts;
}

/// Writes the columns of one row from `to` on. It may spoil what follows them, up to `end`.
template <class Integer>
HWY_INLINE void select_row(const Band &band, Index first, Index last, Index row, Integer base, Integer *to,
                           const Integer *end) {
  const hn::RebindToSigned<CountTag> d;
  const hn::Rebind<std::uint16_t, CountTag> narrow;
  const auto own = hn::Set(d, 1 << row);
  const auto shift = hn::Set(d, static_cast<Id>(base));
  const Id *const columns = band.columns;
  const std::uint16_t *const rows = band.rows;
  if (end - to < last - first + count_lanes) {
    for (Index k = first; k < last && to < end; ++k) {
      *to = columns[k] + base;
      to += (rows[k] >> row) & 1;
    }
    return;
  }
  for (Index k = first; k < last; k += count_lanes) {
    const auto has = hn::TestBit(hn::PromoteTo(d, hn::LoadU(narrow, rows + k)), own);
    const auto chosen = hn::Add(hn::Compress(hn::LoadU(d, columns + k), has), shift);
    if constexpr (std::is_same_v<Integer, Id>) {
      hn::StoreU(chosen, d, to);
    } else {
      std::array<Id, count_lanes> some;
      hn::StoreU(chosen, d, some.data());
      std::ranges::copy(some, to);
    }
    to += hn::CountTrue(d, has);
  }
}

template <class Integer>
HWY_INLINE void select_rows(const Band &band, Integer base, std::span<Integer> out) {
  for (Index row = 0; row + 1 < length(band.start); ++row) {
    const auto diagonal = [&] {
      return std::lower_bound(band.columns, band.columns + band.count, band.first_row + row) - band.columns;
    };
    select_row(band, band.triangle == Triangle::upper ? diagonal() : 0,
               band.triangle == Triangle::lower ? diagonal() + 1 : band.count, row, base,
               out.data() + band.start[row], out.data() + out.size());
  }
}

void select_ids(const Band &band, Id base, std::span<Id> out) { select_rows(band, base, out); }

void select_indices(const Band &band, Index base, std::span<Index> out) { select_rows(band, base, out); }
