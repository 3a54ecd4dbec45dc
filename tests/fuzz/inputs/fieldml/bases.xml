<element-bases>
  <use-bases elements="1, 3">linear-Lagrange, cubic-Hermite</use-bases>
  <use-bases elements="all">monomial-3</use-bases>
</element-bases>
