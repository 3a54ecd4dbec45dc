<?xml version="1.0"?><!-- c --><f:element-bases xmlns:f="u">
<define-bases><name>mine</name><num-functions>2</num-functions><monomial-order>2</monomial-order>
<monomial-coefficients><math><matrix><matrixrow><cn>1</cn><cn type="rational">-2<sep/>2</cn></matrixrow>
<matrixrow><cn type="integer">0</cn><cn type="e-notation">1<sep/>0</cn></matrixrow></matrix></math></monomial-coefficients></define-bases>
<use-bases elements="1-2">mine, mine</use-bases><use-bases elements="3..3"><![CDATA[Bezier]]>&#45;2</use-bases>
</f:element-bases>
