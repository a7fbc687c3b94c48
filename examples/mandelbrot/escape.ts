/**
 * How many steps of z² + c it takes to leave the set's neighbourhood, or -1 if `limit` are not enough. The fraction
 * tells how far the last step went, which smooths the bands away.
 */
export function escapeTime(re: number, im: number, limit: number): number {
  let x = 0;
  let y = 0;
  let steps = 0;
  while (steps < limit && x * x + y * y <= 256) {
    const next = x * x - y * y + re;
    y = 2 * x * y + im;
    x = next;
    steps++;
  }
  return steps < limit ? steps + 4 - Math.log2(Math.log2(x * x + y * y)) : -1;
}
