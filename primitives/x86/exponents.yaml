family: exponents
extensions:
  - functor: ldexp
    definitions:
      - target: avx512
        implementation: _mm512_scalef_{{t}}(x, _mm512_cvt{{Signed.t}}_{{t}}(n))
