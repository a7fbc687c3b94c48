import { cached } from "../model/collections.js";
import type { Instance } from "../model/library.js";
import type { ArrayRef, Call, Expression, Routine, Statement } from "./ir/nodes.js";
import { mapBodies, mapExpressions, mapOperands } from "./ir/walk.js";
import type { Environment } from "./lower/lowering.js";
import type { Questions } from "./questions.js";

/** A portable body as it was lowered for one target. */
export interface Draft {
  readonly routine: Routine;
  /** Those of the body, and those of the module constants that it may have used. */
  readonly questions: readonly Questions[];
}

/**
 * What the targets of one library can share. Most portable bodies come out alike on all of them, and a copy is much
 * cheaper than lowering.
 */
export class Drafts {
  private readonly drafts = new Map<Instance, Map<string, Draft[]>>();
  private readonly tables = new Map<string, ArrayRef>();

  /** The drafts of one routine, to which a target adds its own. */
  of(instance: Instance, specializationKey: string): Draft[] {
    return cached(
      cached(this.drafts, instance, () => new Map()),
      specializationKey,
      (): Draft[] => [],
    );
  }

  /** One table for equal contents, so that a copy and the target's own code do not each bring theirs. */
  intern(table: ArrayRef): ArrayRef {
    const values = table.values?.map((value) => (Object.is(value, -0) ? "-0" : value));
    return cached(this.tables, `${table.element} ${values}`, () => table);
  }
}

/** The draft with the environment's own routines in place of those that it calls. Lowering those may throw. */
export function relink({ routine, questions }: Draft, environment: Environment): Routine {
  const callees = new Map<Routine, Routine>();
  for (const asked of questions) {
    for (const [callee, site] of asked.callees)
      callees.set(callee, environment.routine(callee.instance, callee.specialization, site));
  }
  const ownOf = (callee: Routine): Routine => callees.get(callee) ?? callee;
  const copyArguments = ({ args }: Call): Call["args"] => args.map((arg) => (arg.kind === "array" ? arg : copy(arg)));
  const copy = (node: Expression): Expression =>
    node.kind === "call"
      ? { kind: "call", routine: ownOf(node.routine), args: copyArguments(node), type: node.type }
      : mapOperands(node, copy);
  const copyAll = (statements: readonly Statement[]): readonly Statement[] =>
    statements.map((statement) => {
      if (statement.kind !== "perform") return mapBodies(mapExpressions(statement, copy), copyAll);
      const { call } = statement;
      return { kind: "perform", call: { kind: "call", routine: ownOf(call.routine), args: copyArguments(call) } };
    });
  const { instance, specialization, params, result, statements } = routine;
  return { instance, specialization, params, result, statements: copyAll(statements), native: undefined };
}
