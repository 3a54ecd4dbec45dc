<element-bases><define-bases><name>p</name>
<monomial-exponents><matrix><matrixrow><cn>0</cn><cn>0</cn></matrixrow><matrixrow><cn>1</cn><cn>2</cn></matrixrow></matrix></monomial-exponents>
<monomial-coefficients><matrix><matrixrow><cn>1</cn><cn>0</cn></matrixrow><matrixrow><cn>1</cn><cn>3</cn></matrixrow></matrix></monomial-coefficients>
</define-bases><use-bases>p</use-bases></element-bases>
