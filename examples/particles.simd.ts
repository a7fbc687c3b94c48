import { f32, type int, type Mask, type Vec } from "lanesmith/simd";

/** 4 (r⁻¹² − r⁻⁶), from r². */
function lennardJones(squared: Vec<"f32">): Vec<"f32"> {
  const inverse = f32.div(f32.splat(1), squared);
  const sixth = f32.mul(f32.mul(inverse, inverse), inverse);
  return f32.mul(sixth, f32.mulAdd(sixth, f32.splat(4), f32.splat(-4)));
}

/** The Lennard-Jones energy of all the pairs of particles that are closer than `cutoff`. */
export function potential(x: Float32Array, y: Float32Array, z: Float32Array, cutoff: number): number {
  const n = x.length;
  // This also shows the compiler that the loads below are in range.
  if (y.length !== n || z.length !== n) throw new RangeError("x, y and z must have equal lengths.");
  const limit = f32.splat(cutoff * cutoff);
  let total = 0;
  for (let i = 0; i < n; i++) {
    const [ownX, ownY, ownZ] = [f32.splat(x[i]), f32.splat(y[i]), f32.splat(z[i])];
    let energy = f32.zero();

    const squaredDistance = (read: (axis: Float32Array) => Vec<"f32">): Vec<"f32"> => {
      const [dx, dy, dz] = [f32.sub(read(x), ownX), f32.sub(read(y), ownY), f32.sub(read(z), ownZ)];
      return f32.mulAdd(dx, dx, f32.mulAdd(dy, dy, f32.mul(dz, dz)));
    };
    const interact = (near: Mask<"f32">, squared: Vec<"f32">): void => {
      energy = f32.add(energy, f32.zeroUnless(near, lennardJones(squared)));
    };

    let j: int = 0;
    for (; j + 2 * f32.lanes <= i; j += 2 * f32.lanes) {
      const first = squaredDistance((axis) => f32.load(axis, j));
      const second = squaredDistance((axis) => f32.load(axis, j + f32.lanes));
      const [firstNear, secondNear] = [f32.lessThan(first, limit), f32.lessThan(second, limit)];
      // Most vectors hold no neighbour, and skip the division. One branch serves two of them.
      if (f32.none(f32.or(firstNear, secondNear))) continue;
      interact(firstNear, first);
      interact(secondNear, second);
    }
    for (; j < i; j += f32.lanes) {
      const tail = f32.firstN(i - j);
      const squared = squaredDistance((axis) => f32.load(tail, axis, j));
      interact(f32.and(tail, f32.lessThan(squared, limit)), squared);
    }
    total += f32.reduceAdd(energy);
  }
  return total;
}
