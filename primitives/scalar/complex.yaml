family: complex
extensions:
  - functor: addSub
    unsupported: &pairs
      - { target: scalar, reason: A pair does not fit in one lane. `loadInterleaved2` works at every width. }

  - functor: mulComplex
    unsupported: *pairs
