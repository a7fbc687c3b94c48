const WORDS = `abs absDiff acos acosh add addElement addSat all allIMask and andIMasks andMasks andNot andNotIMasks
  andNotMasks any anyIMask anyNonZero apply asin asinh atan atan2 atanh average between broadcastLane
  castIMask castMask cbrt ceil clamp compress compressStore conflict conflictFree convert copySign cos
  cosGeneral cosh count countEqual countEqualElement countIMask div divElement dot dotMixed
  dotUnsigned equal equalIMasks erf evenLanes exchangeLanes exp exp2 expApprox expand expandLoad expm1
  extract extractBits first firstIMask firstN floor fold fromInt gather gatherSigned gatherUnsigned
  greaterEqual greaterThan hypot imaskAdd imaskAddElement imaskCompress imaskCompressStore
  imaskConflictFree imaskDiv imaskDivElement imaskEqual imaskExpand imaskExpandLoad imaskGatherSigned
  imaskGatherUnsigned imaskLoad imaskLoadStrided imaskMul imaskMulElement imaskNotEqual imaskReduceAdd
  imaskScatterSigned imaskScatterUnsigned imaskSelect imaskStore imaskStoreStrided imaskSub
  imaskSubElement imaskToVector imaskZeroUnless indexOfMax indexOfMin insert insertBit insertBits
  intToIMask interleaveHigh interleaveLow iota iotaFrom isFinite isInfinite isNaN isSubnormal last
  lastIMask leadingZeros leadingZerosElement leadingZerosIMask lessEqual lessThan load loadAligned
  loadField2 loadField3 loadField4 loadIMask loadInterleaved2 loadInterleaved3 loadInterleaved4
  loadMask loadPart loadSplat loadStream loadStrided loadWiden loadWidenBytes loadWidenTo log log10
  log1p log2 map maskAdd maskAddElement maskConflictFree maskDiv maskDivElement maskEqual
  maskGatherSigned maskGatherUnsigned maskLoad maskLoadStrided maskMul maskMulElement maskNotEqual
  maskReduceAdd maskScatterSigned maskScatterUnsigned maskStore maskStoreStrided maskSub
  maskSubElement max maxFast maxNumber min minFast minNumber mod modElement mul mulAdd mulElement
  mulHigh mulLowHalves mulSub mulWidenHigh mulWidenLow narrow narrowTo narrowToFloat narrowWrapping
  nearest neg negMulAdd none noneIMask not notEqual notIMask notMask oddLanes or orIMasks orMasks
  permute permuteSigned permuteUnsigned popcount pow powElement powGeneral prefetch prefixSum
  reciprocal reciprocalApprox reduce reduceAdd reduceAnd reduceMax reduceMin reduceMul reduceOr
  reduceXor reinterpret reverse rotateLeft rotateLeftByLanes rotateRight rotateRightByLanes rsqrt
  rsqrtApprox scatter scatterSigned scatterUnsigned select set shiftLeft shiftLeftByLanes
  shiftLeftIMask shiftRight shiftRightByLanes shiftRightIMask sigmoid sign sin sinGeneral sinh
  slideDown slideUp sort splat sqrt store storeAligned storeFirst storeIMask storeInterleaved2
  storeInterleaved3 storeInterleaved4 storeMask storeNarrow storeNarrowBytes storeNarrowTo
  storeNarrowToFloat storePart storeStream storeStrided sub subElement subSat sumPairs tan tanGeneral
  tanh testBit testBitIMask toIMask toInt toMask toVector trailingZeros trailingZerosElement
  trailingZerosIMask trunc widenHigh widenHighTo widenLow widenLowTo xor xorIMasks xorMasks zero
  zeroUnless`;

/**
 * The built-in names and functors that no user's primitive can have, because the first release had them. This list
 * never grows: a user may have taken any other name before the library did.
 */
export const CORE_NAMES: ReadonlySet<string> = new Set(WORDS.split(/\s+/));
