family: interleave
extensions:
  - functor: interleaveLow
    definitions:
      # The names are from big-endian times: `h` is the first half.
      - target: vsx
        implementation: vec_mergeh(a, b)

  - functor: interleaveHigh
    definitions:
      - target: vsx
        implementation: vec_mergel(a, b)

  - functor: evenLanes
    definitions:
      - target: vsx
        implementation: "{{#pick}}bytesOfLanes(({{u8.register}})({{iota}} * 2), {{bytes}}){{/pick}}"

  - functor: oddLanes
    definitions:
      - target: vsx
        implementation: "{{#pick}}bytesOfLanes(({{u8.register}})({{iota}} * 2 + 1), {{bytes}}){{/pick}}"
