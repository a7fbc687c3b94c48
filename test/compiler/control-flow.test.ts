import { test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";

const BODIES = {
  "nested loops with labels": `
    let sum = 0;
    outer: for (let i = 0; i < n; i++) {
      let j = 0;
      do {
        if (j === 3) continue outer;
        if (i * j > 10) break outer;
        if (j === 1) continue;
        sum += i + j;
      } while (++j < i);
    }
    return sum;`,
  "a switch that falls through": `
    let x = 0;
    switch (n) {
      case 1: x += 1;
      default: x += 10;
      case 2: x += 100; break;
      case 3: return -1;
    }
    return x;`,
  "operands in order": "let i = n; const bump = () => (i += 10); a[i++ & 3] = i; return i + bump() * i++ - i;",
  "short circuits":
    "let calls = 0; const hit = () => ++calls > 0; if ((n > 2 && hit()) || (n < 1 && hit())) calls += 10; return calls;",
  "returns from inside a helper's loop": `
    function find(x: number): number {
      for (let i = 0; i < a.length; i++) if (a[i] === x) return i;
      return -0.5;
    }
    return find(n) + find(n + 1);`,
  shadowing: "let x = n; { const x = 5; a[0] = x; } for (let x = 0; x < 2; x++) a[x + 1] = x; x++; return x;",
  tuples: "let [p, q] = [0, 1]; for (let i = 0; i < n; i++) [p, q] = [q, p + q]; return p;",
  "a constant table": "const weights = [1, 2.5, -3, 4]; return weights[n & 3];",
  "a variable declared before its value": "let x: number; if (n > 2) x = 1; else x = 0.5; return x;",
  "an error of its own": 'a[0] = 9; if (n > 2) throw new TypeError("Too many."); return n;',
};

test.each(Object.entries(BODIES))("%s", async (_, body) => {
  const kernels = await compile(`export function run(a: Int32Array, n: int): number {${body}}`);
  expectSameAsSource(
    kernels,
    "run",
    [0, 1, 2, 3, 4, 9].map((n) => [Int32Array.of(4, 3, 2, 1), n]),
  );
});
