import type { ts } from "ts-morph";
import type { ArrayRef } from "../../ir/nodes.js";

/** The loops that are unrolled only so that a local array has constant indexes, and can be kept in registers. */
export class Wishes {
  private readonly granted = new Set<ts.Node>();
  /** What this pass has asked for. An array that must be in memory anyway has nothing. */
  private readonly asked = new Map<ArrayRef, readonly ts.Node[] | undefined>();
  private state: "open" | "withdrawing" | "closed" = "open";

  has(loop: ts.Node): boolean {
    return this.granted.has(loop);
  }

  /** `loops` would make an index a constant. Without them, nothing would. */
  note(array: ArrayRef, loops: readonly ts.Node[] | undefined): void {
    const earlier = this.asked.has(array) ? this.asked.get(array) : [];
    this.asked.set(array, earlier && loops && [...earlier, ...loops]);
  }

  /** Gives up for good. Returns whether that changes the next pass. */
  withdraw(): boolean {
    if (this.granted.size > 0) this.state = "withdrawing";
    return this.isWithdrawing;
  }

  get isWithdrawing(): boolean {
    return this.state === "withdrawing";
  }

  /** Ends a pass. Returns whether the next will differ. */
  settle(): boolean {
    const before = this.granted.size;
    if (this.state === "open") {
      for (const loop of [...this.asked.values()].flat()) if (loop) this.granted.add(loop);
    } else {
      this.granted.clear();
      this.state = "closed";
    }
    this.asked.clear();
    return this.granted.size !== before;
  }
}
