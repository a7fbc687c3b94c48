family: resizing
extensions:
  - functor: loadWiden
    definitions:
      - target: sve
        types: ints
        implementation: svld1{{narrowly}}_{{Wide.t}}({{Wide.all}}, array + index)

  - functor: loadWidenBytes
    definitions:
      - target: sve
        types: i8
        to: i32
        implementation: svld1{{narrowly}}_{{to.t}}({{to.all}}, array + index)
      - target: sve
        types: u8
        to: ints32
        implementation: svld1{{narrowly}}_{{to.t}}({{to.all}}, array + index)
