import type { ts } from "#typescript";
import type { Target } from "../model/definitions.js";
import type { ElementType } from "../model/element-types.js";
import type { Choice, Instance } from "../model/library.js";
import type { Routine, Specialization } from "./ir/nodes.js";
import type { Environment } from "./lower/lowering.js";
import { isAlwaysInlined } from "./lower/primitives.js";

/** An environment that notes all that it is asked about its target. */
export class Questions implements Environment {
  readonly library: Environment["library"];
  readonly purpose: Environment["purpose"];
  readonly scopeOf: Environment["scopeOf"];
  readonly scopeAround: Environment["scopeAround"];
  readonly table: Environment["table"];
  /** Each with a place that calls it. */
  readonly callees = new Map<Routine, ts.Node | undefined>();
  private readonly choices = new Map<Instance, Choice["kind"]>();
  private dependence: "none" | "width" | "anything" = "none";

  constructor(private readonly asked: Environment) {
    this.library = asked.library;
    this.purpose = asked.purpose;
    this.scopeOf = asked.scopeOf;
    this.scopeAround = asked.scopeAround;
    this.table = asked.table;
  }

  get target(): Target {
    this.dependence = "anything";
    return this.asked.target;
  }

  lanesOf(type: ElementType): number {
    if (this.dependence === "none") this.dependence = "width";
    return this.asked.lanesOf(type);
  }

  choiceOf(instance: Instance): Choice {
    const choice = this.asked.choiceOf(instance);
    this.choices.set(instance, choice.kind);
    return choice;
  }

  routine(instance: Instance, specialization: Specialization | undefined, site?: ts.Node): Routine {
    const routine = this.asked.routine(instance, specialization, site);
    this.callees.set(routine, site);
    return routine;
  }

  /** Whether the other environment's answers would have led to the same code, but for the routines that it calls. */
  haveSameAnswersIn(other: Environment): boolean {
    if (this.dependence === "anything") return false;
    if (this.dependence === "width" && other.target.bits !== this.asked.target.bits) return false;
    for (const [instance, kind] of this.choices) {
      const answer = other.choiceOf(instance).kind;
      if (answer !== kind && (answer === "hole" || kind === "hole" || isAlwaysInlined(instance.primitive)))
        return false;
    }
    return true;
  }
}
