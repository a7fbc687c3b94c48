target: scalar
summary: One lane in plain JavaScript. It runs everywhere.
language: typescript
rank: 10
bits: lane
representation:
  register: { all: number, ints64: bigint }
  mask: boolean
  imask: number

variables:
  # {{#wrap}}a + b{{/wrap}} brings an exact result back to the element type.
  wrap:
    i8: ((@body) << 24) >> 24
    u8: (@body) & 0xff
    i16: ((@body) << 16) >> 16
    u16: (@body) & 0xffff
    i32: (@body) | 0
    u32: (@body) >>> 0
    i64: BigInt.asIntN(64, @body)
    u64: BigInt.asUintN(64, @body)
    f32: Math.fround(@body)
    f64: "@body"
  # A number as an element: the suffix of a literal, and the conversion of anything else.
  n: { all: "", ints64: "n" }
  fromNumber: { all: "@body", ints64: BigInt(@body) }
