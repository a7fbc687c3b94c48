import { expect, test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";

test("an enum of numbers is a set of constants, also from another file", async () => {
  const built = await compile(
    `import { Flag } from "./flags.js";
    const enum State { Outside, Inside, Quoted = 7, Escaped }
    export const ESCAPED = State.Escaped;
    export function scan(bytes: Uint8Array): number {
      let [state, words]: [State, number] = [State.Outside, 0];
      for (const byte of bytes) {
        switch (state) {
          case State.Outside: if (byte & Flag.Both) [state, words] = [State.Inside, words + 1]; break;
          case State.Inside: state = byte & Flag.High ? State.Quoted : State.Outside; break;
          default: state = State.Escaped;
        }
      }
      return 100 * words + 10 * state + Flag.Next;
    }`,
    { files: { "flags.ts": "export enum Flag { Low = 1 << 0, High = Low << 1, Both = Flag.Low | High, Next }" } },
  );
  const calls = [[], [4], [1], [1, 0, 2], [3, 2], [3, 2, 0]].map((bytes) => [Uint8Array.from(bytes)]);
  expectSameAsSource(built, "scan", calls);
  expect(built.compiled.ESCAPED).toBe(8);
});
