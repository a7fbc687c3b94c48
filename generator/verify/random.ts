import { createHash } from "node:crypto";
import { present } from "../model/collections.js";

/** A xorshift generator. Each function under test has its own, so that a slice of a run repeats that part exactly. */
export class Random {
  private state: number;

  constructor(seed: number, subject: string) {
    this.state = createHash("sha256").update(`${seed} ${subject}`).digest().readInt32LE() || 1;
  }

  /** 32 bits, unsigned. */
  word(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.imul(this.state, 0x9e3779bb) >>> 0;
  }

  /** From 0 to 1, with every bit of an `f64` random. */
  fraction(): number {
    return (this.word() + (this.word() >>> 11) / 2 ** 21) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return present(items[this.below(items.length)], "an item to pick");
  }
}
