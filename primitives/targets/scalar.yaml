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

helpers:
  countOnes: |
    function countOnes(x: number): number {
      const pairs = x - ((x >>> 1) & 0x55555555);
      const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
      return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
  # Views of the same eight bytes, through which a float is read as an integer and back.
  sharedBits: |
    const sharedBits = /* @__PURE__ */ ((buffer = new ArrayBuffer(8)) => ({
      i32: new Int32Array(buffer),
      u32: new Uint32Array(buffer),
      f32: new Float32Array(buffer),
      i64: new BigInt64Array(buffer),
      u64: new BigUint64Array(buffer),
      f64: new Float64Array(buffer),
    }))();
