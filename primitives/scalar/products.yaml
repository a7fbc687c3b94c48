family: products
extensions:
  - functor: mulWidenOdd
    unsupported:
      - { target: scalar, reason: A vector of one lane has no odd lane. }
