import * as tf from "@tensorflow/tfjs-core";
import * as array from "lanesmith/array";

export interface Operands {
  readonly a: Float32Array;
  readonly b: Float32Array;
  readonly aboveOne: Float32Array;
  readonly whole: Int32Array;
  readonly mask: Uint8Array;
  /** The options of a call, by the type of its result. */
  readonly ints?: { readonly out: Int32Array };
  readonly floats?: { readonly out: Float32Array };
  readonly bytes?: { readonly out: Uint8Array };
}

/** One operation, as each library spells it. */
export interface SharedFunction {
  readonly inputs: readonly ("a" | "b" | "aboveOne" | "whole" | "mask")[];
  ours(operands: Operands): unknown;
  theirs(...inputs: tf.Tensor[]): tf.Tensor;
}

const taking =
  (...inputs: SharedFunction["inputs"]) =>
  (ours: SharedFunction["ours"], theirs: SharedFunction["theirs"]): SharedFunction => ({ inputs, ours, theirs });
const [unary, binary, ofMask] = [taking("a"), taking("a", "b"), taking("mask")];

/** Each has a line of its own, as in a program: calls through one shared line would be slower than any user's. */
export const SHARED_FUNCTIONS: Readonly<Record<string, SharedFunction>> = {
  add: binary(({ a, b, floats }) => array.add(a, b, floats), tf.add),
  sub: binary(({ a, b, floats }) => array.sub(a, b, floats), tf.sub),
  mul: binary(({ a, b, floats }) => array.mul(a, b, floats), tf.mul),
  div: binary(({ a, b, floats }) => array.div(a, b, floats), tf.div),
  mod: binary(({ a, b, floats }) => array.mod(a, b, floats), tf.mod),
  min: binary(({ a, b, floats }) => array.min(a, b, floats), tf.minimum),
  max: binary(({ a, b, floats }) => array.max(a, b, floats), tf.maximum),
  pow: binary(({ a, b, floats }) => array.pow(a, b, floats), tf.pow),
  atan2: binary(({ a, b, floats }) => array.atan2(a, b, floats), tf.atan2),
  equal: binary(({ a, b, bytes }) => array.equal(a, b, bytes), tf.equal),
  notEqual: binary(({ a, b, bytes }) => array.notEqual(a, b, bytes), tf.notEqual),
  lessThan: binary(({ a, b, bytes }) => array.lessThan(a, b, bytes), tf.less),
  lessEqual: binary(({ a, b, bytes }) => array.lessEqual(a, b, bytes), tf.lessEqual),
  greaterThan: binary(({ a, b, bytes }) => array.greaterThan(a, b, bytes), tf.greater),
  greaterEqual: binary(({ a, b, bytes }) => array.greaterEqual(a, b, bytes), tf.greaterEqual),
  neg: unary(({ a, floats }) => array.neg(a, floats), tf.neg),
  abs: unary(({ a, floats }) => array.abs(a, floats), tf.abs),
  sign: unary(({ a, floats }) => array.sign(a, floats), tf.sign),
  sqrt: unary(({ a, floats }) => array.sqrt(a, floats), tf.sqrt),
  rsqrt: unary(({ a, floats }) => array.rsqrt(a, floats), tf.rsqrt),
  reciprocal: unary(({ a, floats }) => array.reciprocal(a, floats), tf.reciprocal),
  floor: unary(({ a, floats }) => array.floor(a, floats), tf.floor),
  ceil: unary(({ a, floats }) => array.ceil(a, floats), tf.ceil),
  nearest: unary(({ a, floats }) => array.nearest(a, floats), tf.round),
  exp: unary(({ a, floats }) => array.exp(a, floats), tf.exp),
  expm1: unary(({ a, floats }) => array.expm1(a, floats), tf.expm1),
  log: unary(({ a, floats }) => array.log(a, floats), tf.log),
  log1p: unary(({ a, floats }) => array.log1p(a, floats), tf.log1p),
  sin: unary(({ a, floats }) => array.sin(a, floats), tf.sin),
  cos: unary(({ a, floats }) => array.cos(a, floats), tf.cos),
  tan: unary(({ a, floats }) => array.tan(a, floats), tf.tan),
  asin: unary(({ a, floats }) => array.asin(a, floats), tf.asin),
  acos: unary(({ a, floats }) => array.acos(a, floats), tf.acos),
  atan: unary(({ a, floats }) => array.atan(a, floats), tf.atan),
  sinh: unary(({ a, floats }) => array.sinh(a, floats), tf.sinh),
  cosh: unary(({ a, floats }) => array.cosh(a, floats), tf.cosh),
  tanh: unary(({ a, floats }) => array.tanh(a, floats), tf.tanh),
  asinh: unary(({ a, floats }) => array.asinh(a, floats), tf.asinh),
  atanh: unary(({ a, floats }) => array.atanh(a, floats), tf.atanh),
  sigmoid: unary(({ a, floats }) => array.sigmoid(a, floats), tf.sigmoid),
  erf: unary(({ a, floats }) => array.erf(a, floats), tf.erf),
  acosh: { inputs: ["aboveOne"], ours: ({ aboveOne, floats }) => array.acosh(aboveOne, floats), theirs: tf.acosh },
  and: {
    inputs: ["whole"],
    ours: ({ whole, ints }) => array.and(whole, whole, ints),
    theirs: (a) => tf.bitwiseAnd(a, a),
  },
  andMasks: ofMask(
    ({ mask, bytes }) => array.andMasks(mask, mask, bytes),
    (a) => tf.logicalAnd(a, a),
  ),
  orMasks: ofMask(
    ({ mask, bytes }) => array.orMasks(mask, mask, bytes),
    (a) => tf.logicalOr(a, a),
  ),
  xorMasks: ofMask(
    ({ mask, bytes }) => array.xorMasks(mask, mask, bytes),
    (a) => tf.logicalXor(a, a),
  ),
  notMask: ofMask(({ mask, bytes }) => array.notMask(mask, bytes), tf.logicalNot),
  isNaN: unary(({ a, bytes }) => array.isNaN(a, bytes), tf.isNaN),
  isFinite: unary(({ a, bytes }) => array.isFinite(a, bytes), tf.isFinite),
  isInfinite: unary(({ a, bytes }) => array.isInfinite(a, bytes), tf.isInf),
  clamp: unary(
    ({ a, floats }) => array.clamp(a, 0.25, 0.75, floats),
    (a) => tf.clipByValue(a, 0.25, 0.75),
  ),
  select: {
    inputs: ["mask", "a", "b"],
    ours: ({ mask, a, b, floats }) => array.select(mask, a, b, floats),
    theirs: tf.where,
  },
  cast: unary(
    ({ a, ints }) => array.cast(a, Int32Array, ints),
    (a) => tf.cast(a, "int32"),
  ),
  prefixSum: unary(
    ({ a, floats }) => array.prefixSum(a, floats),
    (a) => tf.cumsum(a),
  ),
  sum: unary(
    ({ a }) => array.sum(a),
    (a) => tf.sum(a),
  ),
  mean: unary(
    ({ a }) => array.mean(a),
    (a) => tf.mean(a),
  ),
  minOf: unary(
    ({ a }) => array.minOf(a),
    (a) => tf.min(a),
  ),
  maxOf: unary(
    ({ a }) => array.maxOf(a),
    (a) => tf.max(a),
  ),
  argMin: unary(
    ({ a }) => array.argMin(a),
    (a) => tf.argMin(a),
  ),
  argMax: unary(
    ({ a }) => array.argMax(a),
    (a) => tf.argMax(a),
  ),
  dot: binary(({ a, b }) => array.dot(a, b), tf.dot),
};
