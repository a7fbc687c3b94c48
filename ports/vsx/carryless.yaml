family: carryless
extensions:
  - functor: mulCarryless
    definitions:
      - target: vsx
        types: u64
        implementation: vec_mergeh(carrylessOfLane(a, b, 0), carrylessOfLane(a, b, 1))

  - functor: mulCarrylessHigh
    definitions:
      - target: vsx
        types: u64
        implementation: vec_mergel(carrylessOfLane(a, b, 0), carrylessOfLane(a, b, 1))
