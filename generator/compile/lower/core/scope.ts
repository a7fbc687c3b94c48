import type { ts } from "ts-morph";
import type { Label } from "../../ir/nodes.js";
import type { KernelModule } from "../../source/modules.js";
import type { Cell } from "../data/cells.js";
import type { Value } from "./values.js";

/** A `let` that is assigned after its declaration. One that holds a tuple or an object has a part for each member. */
export type Assignable =
  Cell | { readonly kind: "cells"; readonly parts: readonly Assignable[]; readonly keys?: readonly string[] };

/** A name whose declaration is later in its block. */
export const NOT_YET = { kind: "not yet" } as const;

export type Binding = Value | Assignable | typeof NOT_YET;

export function isFixed(binding: Binding | undefined): binding is Value {
  return binding !== undefined && binding.kind !== "cell" && binding.kind !== "cells" && binding.kind !== "not yet";
}

/** Where a `break` or a `continue` may go. */
export interface JumpTarget {
  readonly names: readonly string[];
  readonly exit: Label;
  /** The end of one round, if this is a loop. */
  readonly next?: Label;
  /** Whether a `break` without a name reaches it. */
  readonly isBreakable: boolean;
}

/** One call of a function. */
export interface Frame {
  onReturn(value: Value, node: ts.Node): void;
}

export class Scope {
  /** Many scopes define nothing. */
  private bindings: Map<string, Binding> | undefined;

  private constructor(
    readonly module: KernelModule | undefined,
    private readonly outer: Pick<Scope, "lookUp">,
    readonly frame: Frame | undefined,
    /** Innermost last. */
    readonly jumpTargets: readonly JumpTarget[],
  ) {}

  static root(module: KernelModule | undefined, lookUp: (name: string, node: ts.Node) => Binding | undefined): Scope {
    return new Scope(module, { lookUp }, undefined, []);
  }

  forBlock(target?: JumpTarget): Scope {
    const jumpTargets = target ? [...this.jumpTargets, target] : this.jumpTargets;
    return new Scope(this.module, this, this.frame, jumpTargets);
  }

  forCall(frame: Frame): Scope {
    return new Scope(this.module, this, frame, []);
  }

  define(name: string, binding: Binding): void {
    this.bindings ??= new Map();
    this.bindings.set(name, binding);
  }

  /** From now on, the names mean what they do outside. */
  forget(): void {
    this.bindings = undefined;
  }

  own(name: string): Binding | undefined {
    return this.bindings?.get(name);
  }

  lookUp(name: string, node: ts.Node): Binding | undefined {
    return this.own(name) ?? this.outer.lookUp(name, node);
  }
}
