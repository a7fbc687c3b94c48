# Binary operations with an element as the last operand. Their low priority leaves each name to a user's own overload.
family: element-operands
primitives:
  - <<: &element { params: { a: register, b: element }, priority: -1000 }
    name: min
    functor: minElement
    summary: What `min` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.min(a, V.splat(b));
    atMost: "return V.isSigned ? Math.max(a, b) : Math.min(a, b);"

  - <<: *element
    name: max
    functor: maxElement
    summary: What `max` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.max(a, V.splat(b));

  - <<: *element
    name: minFast
    functor: minFastElement
    summary: What `minFast` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.minFast(a, V.splat(b));

  - <<: *element
    name: maxFast
    functor: maxFastElement
    summary: What `maxFast` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.maxFast(a, V.splat(b));

  - <<: *element
    name: absDiff
    functor: absDiffElement
    summary: What `absDiff` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.absDiff(a, V.splat(b));

  - <<: *element
    name: and
    functor: andElement
    summary: What `and` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.and(a, V.splat(b));
    atMost: return Math.min(a, b);

  - <<: *element
    name: or
    functor: orElement
    summary: What `or` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.or(a, V.splat(b));

  - <<: *element
    name: xor
    functor: xorElement
    summary: What `xor` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.xor(a, V.splat(b));

  - <<: *element
    name: andNot
    functor: andNotElement
    summary: What `andNot` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.andNot(a, V.splat(b));

  - <<: *element
    name: addSub
    functor: addSubElement
    summary: What `addSub` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.addSub(a, V.splat(b));

  - <<: *element
    name: minNumber
    functor: minNumberElement
    summary: What `minNumber` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.minNumber(a, V.splat(b));

  - <<: *element
    name: maxNumber
    functor: maxNumberElement
    summary: What `maxNumber` gives with one element in every lane of `b`.
    types: all
    returns: register
    portable: return V.maxNumber(a, V.splat(b));

  - <<: *element
    name: addSat
    functor: addSatElement
    summary: What `addSat` gives with one element in every lane of `b`.
    types: ints
    returns: register
    portable: return V.addSat(a, V.splat(b));

  - <<: *element
    name: subSat
    functor: subSatElement
    summary: What `subSat` gives with one element in every lane of `b`.
    types: ints
    returns: register
    portable: return V.subSat(a, V.splat(b));

  - <<: *element
    name: average
    functor: averageElement
    summary: What `average` gives with one element in every lane of `b`.
    types: ints
    returns: register
    portable: return V.average(a, V.splat(b));

  - <<: *element
    name: mulHigh
    functor: mulHighElement
    summary: What `mulHigh` gives with one element in every lane of `b`.
    types: ints
    returns: register
    portable: return V.mulHigh(a, V.splat(b));

  - <<: *element
    name: copySign
    functor: copySignElement
    summary: What `copySign` gives with one element in every lane of `b`.
    types: floats
    returns: register
    portable: return V.copySign(a, V.splat(b));

  - <<: *element
    name: mulQ15
    functor: mulQ15Element
    summary: What `mulQ15` gives with one element in every lane of `b`.
    types: i16
    returns: register
    portable: return V.mulQ15(a, V.splat(b));

  - <<: *element
    name: mulCarryless
    functor: mulCarrylessElement
    summary: What `mulCarryless` gives with one element in every lane of `b`.
    types: unsigned
    returns: register
    portable: return V.mulCarryless(a, V.splat(b));

  - <<: *element
    name: mulCarrylessHigh
    functor: mulCarrylessHighElement
    summary: What `mulCarrylessHigh` gives with one element in every lane of `b`.
    types: unsigned
    returns: register
    portable: return V.mulCarrylessHigh(a, V.splat(b));

  - <<: *element
    name: equal
    functor: equalElement
    summary: What `equal` gives with one element in every lane of `b`.
    types: all
    returns: mask
    portable: return V.equal(a, V.splat(b));

  - <<: *element
    name: notEqual
    functor: notEqualElement
    summary: What `notEqual` gives with one element in every lane of `b`.
    types: all
    returns: mask
    portable: return V.notEqual(a, V.splat(b));

  - <<: *element
    name: lessThan
    functor: lessThanElement
    summary: What `lessThan` gives with one element in every lane of `b`.
    types: all
    returns: mask
    portable: return V.lessThan(a, V.splat(b));

  - <<: *element
    name: lessEqual
    functor: lessEqualElement
    summary: What `lessEqual` gives with one element in every lane of `b`.
    types: all
    returns: mask
    portable: return V.lessEqual(a, V.splat(b));

  - <<: *element
    name: greaterThan
    functor: greaterThanElement
    summary: What `greaterThan` gives with one element in every lane of `b`.
    types: all
    returns: mask
    portable: return V.greaterThan(a, V.splat(b));

  - <<: *element
    name: greaterEqual
    functor: greaterEqualElement
    summary: What `greaterEqual` gives with one element in every lane of `b`.
    types: all
    returns: mask
    portable: return V.greaterEqual(a, V.splat(b));

  - <<: *element
    name: mulWidenLow
    functor: mulWidenLowElement
    summary: What `mulWidenLow` gives with one element in every lane of `b`.
    types: [ints8, ints16, ints32]
    returns: { role: register, of: Wide }
    portable: return V.mulWidenLow(a, V.splat(b));

  - <<: *element
    name: mulWidenHigh
    functor: mulWidenHighElement
    summary: What `mulWidenHigh` gives with one element in every lane of `b`.
    types: [ints8, ints16, ints32]
    returns: { role: register, of: Wide }
    portable: return V.mulWidenHigh(a, V.splat(b));

  - <<: *element
    name: mulWidenEven
    functor: mulWidenEvenElement
    summary: What `mulWidenEven` gives with one element in every lane of `b`.
    types: [ints8, ints16, ints32]
    returns: { role: register, of: Wide }
    portable: return V.mulWidenEven(a, V.splat(b));

  - <<: *element
    name: mulWidenOdd
    functor: mulWidenOddElement
    summary: What `mulWidenOdd` gives with one element in every lane of `b`.
    types: [ints8, ints16, ints32]
    returns: { role: register, of: Wide }
    portable: return V.mulWidenOdd(a, V.splat(b));

  - <<: *element
    name: dot
    functor: dotElement
    summary: What `dot` gives with one element in every lane of `b`.
    types: [i8, i16]
    returns: { role: register, of: i32 }
    portable: return V.dot(a, V.splat(b));

  - <<: *element
    name: sumAbsDiff
    functor: sumAbsDiffElement
    summary: What `sumAbsDiff` gives with one element in every lane of `b`.
    types: u8
    returns: { role: register, of: u64 }
    portable: return V.sumAbsDiff(a, V.splat(b));

  - <<: *element
    name: dot
    functor: dotUnsignedElement
    summary: What `dot` gives with one unsigned element in every lane of `b`.
    types: [u8, u16]
    returns: { role: register, of: u32 }
    portable: return V.dotUnsigned(a, V.splat(b));

  - name: dotPairsSat
    functor: dotPairsSatElement
    summary: What `dotPairsSat` gives with one signed byte in every lane of `b`.
    types: u8
    params: { a: register, b: { role: element, of: i8 } }
    returns: { role: register, of: i16 }
    priority: -1000
    portable: return V.dotPairsSat(a, i8.splat(b));
