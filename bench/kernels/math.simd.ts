import { f32, f64 } from "lanesmith/simd";

export function exp32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.exp(x));
}

export function expApprox32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.expApprox(x));
}

export function log32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.log(x));
}

export function sin32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.sin(x));
}

export function tan32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.tan(x));
}

export function tanh32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.tanh(x));
}

export function asin32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.asin(x));
}

export function atan32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.atan(x));
}

export function cbrt32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.cbrt(x));
}

export function sigmoid32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.sigmoid(x));
}

export function pow32(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => f32.pow(x, 1.7));
}

export function exp64(out: Float64Array, a: Float64Array): void {
  f64.map(out, a, (x) => f64.exp(x));
}

export function log64(out: Float64Array, a: Float64Array): void {
  f64.map(out, a, (x) => f64.log(x));
}

export function sin64(out: Float64Array, a: Float64Array): void {
  f64.map(out, a, (x) => f64.sin(x));
}

export function tanh64(out: Float64Array, a: Float64Array): void {
  f64.map(out, a, (x) => f64.tanh(x));
}

export function atan64(out: Float64Array, a: Float64Array): void {
  f64.map(out, a, (x) => f64.atan(x));
}

export function pow64(out: Float64Array, a: Float64Array): void {
  f64.map(out, a, (x) => f64.pow(x, 1.7));
}
