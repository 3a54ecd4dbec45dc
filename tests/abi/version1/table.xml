<element-bases>
  <define-bases>
    <name>centred</name>
    <num-functions>2</num-functions>
    <monomial-order>2</monomial-order>
    <monomial-coefficients>
      <matrix>
        <matrixrow> <cn type="e-notation">10<sep/>-1</cn> <cn>0</cn> </matrixrow>
        <matrixrow> <cn type="rational">-1<sep/>2</cn> <cn>1.0</cn> </matrixrow>
      </matrix>
    </monomial-coefficients>
  </define-bases>
  <define-bases>
    <name>Crouzeix</name>
    <monomial-exponents>
      <matrix>
        <matrixrow> <cn>0</cn> <cn>0</cn> </matrixrow>
        <matrixrow> <cn>1</cn> <cn>0</cn> </matrixrow>
        <matrixrow> <cn>0</cn> <cn>1</cn> </matrixrow>
      </matrix>
    </monomial-exponents>
    <monomial-coefficients>
      <matrix>
        <matrixrow> <cn>-1</cn> <cn>2</cn> <cn>2</cn> </matrixrow>
        <matrixrow> <cn>1</cn> <cn>-2</cn> <cn>0</cn> </matrixrow>
        <matrixrow> <cn>1</cn> <cn>0</cn> <cn>-2</cn> </matrixrow>
      </matrix>
    </monomial-coefficients>
  </define-bases>
  <use-bases elements="1, 4-6">centred, centred, linear-Lagrange</use-bases>
  <use-bases elements="all">Lagrange-2</use-bases>
</element-bases>
