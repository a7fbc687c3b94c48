target: simd128
summary: WebAssembly's 128-bit SIMD, which every current browser and Node has.
language: wat
rank: 20
bits: 128
features: [SIMD128]
probe: (drop (i8x16.popcnt (v128.const i64x2 0 0)))
representation: { register: v128, mask: v128, imask: i32 }

variables:
  shape:
    ints: i{{bits}}x{{lanes}}
    floats: f{{bits}}x{{lanes}}
  # The shape in which a mask of this type is handled.
  maskShape: i{{bits}}x{{lanes}}
  # The suffix of an instruction that depends on the sign.
  sign: { signed: _s, unsigned: _u, floats: "" }
  # The type of an element in a local.
  element: { all: i32, ints64: i64, f32: f32, f64: f64 }
  # The address of `array[index]`.
  address: (i32.add (local.get $array) (i32.mul (local.get $index) (i32.const {{bytes}})))
  # The addresses of a given lane's element: by `stride`, and by `indexes`, whose lanes are known to fit in 32 bits.
  stridedAddress: (i32.add {{address}} (i32.mul (local.get $stride) (i32.mul (i32.const @body) (i32.const {{bytes}}))))
  indexedAddress:
    all: (i32.add (local.get $array) (i32.shl (i32x4.extract_lane @body (local.get $indexes)) (i32.const 2)))
    ints64: &indexed64 (i32.add (local.get $array) (i32.shl (i32.wrap_i64 (i64x2.extract_lane @body (local.get $indexes))) (i32.const 3)))
    f64: *indexed64
  # Stores a lane of `v` at its own place, or at the place `count` if that is lower.
  storeLaneAtMost: >-
    (v128.store{{bits}}_lane @body
    (i32.add {{address}} (i32.mul (select (i32.const @body) (local.get $count) (i32.lt_u (i32.const @body) (local.get $count))) (i32.const {{bytes}})))
    (local.get $v))
  atMostLanes: (select @body (i32.const {{lanes}}) (i32.lt_u @body (i32.const {{lanes}})))
  # The imask that selects every lane.
  allLanes: (i32.sub (i32.shl (i32.const 1) (i32.const {{lanes}})) (i32.const 1))
  # In each 16-bit part of a lane, the bit that the lane has in an imask.
  laneBits:
    ints16: (v128.const i16x8 1 2 4 8 16 32 64 128)
    ints32: &bits32 (v128.const i16x8 1 1 2 2 4 4 8 8)
    f32: *bits32
    ints64: &bits64 (v128.const i16x8 1 1 1 1 2 2 2 2)
    f64: *bits64
  # For each byte: the index of its lane, that of its lane's first byte, and its own place in that lane.
  laneOfByte:
    ints8: (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    ints16: (v128.const i8x16 0 0 1 1 2 2 3 3 4 4 5 5 6 6 7 7)
    ints32: &lane32 (v128.const i8x16 0 0 0 0 1 1 1 1 2 2 2 2 3 3 3 3)
    f32: *lane32
    ints64: &lane64 (v128.const i8x16 0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1)
    f64: *lane64
  laneStarts: (i16x8.mul {{laneOfByte}} (i16x8.splat (i32.const {{bytes}})))
  bytesInLane: (i8x16.sub {{u8.laneOfByte}} {{laneStarts}})
  lowBytes: (v128.const i16x8 255 255 255 255 255 255 255 255)
  # The indexes of a shuffle that keeps the low half of each lane of two vectors of twice the width.
  lowHalvesOfBoth:
    ints16: 0 1 4 5 8 9 12 13 16 17 20 21 24 25 28 29
    ints32: 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27
  # 2 to the power of each lane, modulo the width. Byte k of it is looked up by the count less 8k.
  twoToThe:
    ints8: (i8x16.swizzle (v128.const i8x16 1 2 4 8 16 32 64 128 0 0 0 0 0 0 0 0) (v128.and @body (i8x16.splat (i32.const 7))))
    ints: >-
      (i8x16.swizzle (v128.const i8x16 1 2 4 8 16 32 64 128 0 0 0 0 0 0 0 0)
      (i8x16.sub (v128.and (i8x16.swizzle @body {{laneStarts}}) (i8x16.splat (i32.const {{sub bits 1}})))
      (i8x16.shl {{bytesInLane}} (i32.const 3))))
  # The high eight bytes of a local, in the low half.
  highHalf: (i8x16.shuffle 8 9 10 11 12 13 14 15 8 9 10 11 12 13 14 15 @body @body)
  # A count of lanes as a count of bytes, in every byte. One out of range is a whole vector.
  byteDistance: >-
    (i8x16.splat (select (i32.mul @body (i32.const {{bytes}})) (i32.const 16) (i32.lt_u @body (i32.const {{lanes}}))))

helpers:
  # 64-bit lanes compare only as signed. With their top bits flipped, that gives the unsigned order.
  flipSigns64: |
    (func $flipSigns64 (param $v v128) (result v128)
      (v128.xor (local.get $v) (v128.const i64x2 0x8000000000000000 0x8000000000000000)))
  # Whether 16 bytes from an address are inside the memory.
  isWholeVector: |
    (func $isWholeVector (param $address i32) (result i32)
      (i32.le_u (local.get $address) (i32.sub (i32.shl (memory.size) (i32.const 16)) (i32.const 16))))
  loadSelectedBytes: |
    (func $loadSelectedBytes (param $address i32) (param $mask v128) (result v128)
      (local $selected i32) (local $byte i32) (local $result v128)
      (local.set $selected (i8x16.bitmask (local.get $mask)))
      (loop $next
        (if (local.get $selected)
          (then
            (local.set $byte (i32.ctz (local.get $selected)))
            (local.set $result
              (v128.bitselect
                (v128.load8_splat (i32.add (local.get $address) (local.get $byte)))
                (local.get $result)
                (i8x16.eq (i8x16.splat (local.get $byte)) (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))))
            (local.set $selected (i32.and (local.get $selected) (i32.sub (local.get $selected) (i32.const 1))))
            (br $next))))
      (local.get $result))
  # From 1 to 16 bytes, as two stores that may overlap: one from the start, and one up to the end.
  storeFirstBytes: |
    (func $storeFirstBytes (param $address i32) (param $v v128) (param $size i32)
      (local $end i32) (local $last v128)
      (local.set $end (i32.add (local.get $address) (local.get $size)))
      (local.set $last
        (i8x16.swizzle
          (local.get $v)
          (i8x16.sub (i8x16.splat (local.get $size)) (v128.const i8x16 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1))))
      (if (i32.ge_u (local.get $size) (i32.const 8))
        (then
          (v128.store64_lane 0 (local.get $address) (local.get $v))
          (v128.store64_lane 1 (i32.sub (local.get $end) (i32.const 8)) (local.get $last))
          (return)))
      (if (i32.ge_u (local.get $size) (i32.const 4))
        (then
          (v128.store32_lane 0 (local.get $address) (local.get $v))
          (v128.store32_lane 3 (i32.sub (local.get $end) (i32.const 4)) (local.get $last))
          (return)))
      (if (i32.ge_u (local.get $size) (i32.const 2))
        (then
          (v128.store16_lane 0 (local.get $address) (local.get $v))
          (v128.store16_lane 7 (i32.sub (local.get $end) (i32.const 2)) (local.get $last))
          (return)))
      (v128.store8_lane 0 (local.get $address) (local.get $v)))
