import { cached } from "../../../model/collections.js";
import { splitOffset } from "../../ir/build.js";
import type { Expression, Label, Statement, Variable } from "../../ir/nodes.js";
import { INT32, isWithin, rangeOf } from "../../ir/ranges.js";
import { expressionsOf, forEachStatement, operandsOf, variablesIn } from "../../ir/walk.js";

/** The innermost `if`, block or loop that only some of the lanes run. Nothing, where all run together. */
type Region = Statement | undefined;

/** From here, it takes a billion steps of one to leave 32 bits. */
const FAR_FROM_LIMITS = { ...INT32, min: -(2 ** 30), max: 2 ** 30 };

/**
 * Finds what differs between lanes when scalar code runs on many inputs at once. Everything else stays scalar: a
 * captured number, or the counter of a loop over coefficients, is computed once for the whole vector.
 */
export class Divergence {
  private readonly varying: Set<Variable>;
  private readonly labels = new Set<Label>();
  /** Where each variable lives. Assigned there, it changes in every lane that will read it again. */
  private readonly homes = new Map<Variable, readonly Statement[]>();
  private readonly partialAssignments = new Set<Statement>();
  private readonly nonCounters = new Set<Variable>();
  private readonly mentions = new Map<readonly Statement[], Map<Variable, number>>();

  private readonly verdicts = new Map<Expression, boolean>();
  private readonly steady = new Map<Expression, boolean>();
  private readonly assigned: ReadonlySet<Variable>;

  constructor(
    private readonly body: readonly Statement[],
    inputs: Iterable<Variable>,
  ) {
    this.varying = new Set(inputs);
    this.assigned = variablesIn(body, "assign");
    for (let known = -1; known < this.varying.size + this.labels.size; this.visit(body, [])) {
      known = this.varying.size + this.labels.size;
      this.partialAssignments.clear();
      this.verdicts.clear();
    }
  }

  varies(expression: Expression): boolean {
    if (expression.kind === "variable") return this.varying.has(expression);
    return cached(this.verdicts, expression, () => operandsOf(expression).some((operand) => this.varies(operand)));
  }

  /** Whether no assignment changes its value. */
  isSteady(expression: Expression): boolean {
    if (expression.kind === "variable") return !this.assigned.has(expression);
    return cached(this.steady, expression, () => operandsOf(expression).every((operand) => this.isSteady(operand)));
  }

  /** Whether lanes may leave the block or loop at different times. */
  isLeftApart(label: Label): boolean {
    return this.labels.has(label);
  }

  /** Whether the assignment must keep the old value in the lanes that do not run it. */
  isPartial(assignment: Statement): boolean {
    return this.partialAssignments.has(assignment);
  }

  isDeclaredInside(variable: Variable): boolean {
    return this.homes.has(variable);
  }

  /** Whether the variable starts far from the limits of 32 bits, and moves only by one. */
  isCounter(variable: Variable): boolean {
    return variable.mutable && this.isDeclaredInside(variable) && !this.nonCounters.has(variable);
  }

  /** `path` holds the statements around the list, innermost last. */
  private visit(list: readonly Statement[], path: readonly Statement[]): void {
    const loops = list.filter((statement) => statement.kind === "loop");
    for (const statement of list) {
      if ("variable" in statement && !keepsCounting(statement)) this.nonCounters.add(statement.variable);
      if (statement.kind === "declare") {
        const { variable, value } = statement;
        const loop = loops.find(({ body }) => this.isOnlyUser(body, variable));
        this.homes.set(variable, loop ? [...path, loop] : path);
        if (value && this.varies(value)) this.varying.add(variable);
      } else if (statement.kind === "assign") {
        const isPartial = this.regionOf(path) !== this.regionOf(this.homes.get(statement.variable) ?? []);
        if (isPartial) this.partialAssignments.add(statement);
        if (isPartial || this.varies(statement.value)) this.varying.add(statement.variable);
      } else if (statement.kind === "if") {
        this.visit([...statement.ifTrue, ...statement.ifFalse], [...path, statement]);
      } else if (statement.kind === "block" || statement.kind === "loop") {
        this.visit(statement.body, [...path, statement]);
      } else if (statement.kind === "break") {
        const crossed = path.slice(path.findIndex((outer) => "label" in outer && outer.label === statement.label));
        if (!this.regionOf(crossed)) continue;
        for (const outer of crossed) if ("label" in outer) this.labels.add(outer.label);
      }
    }
  }

  private regionOf(path: readonly Statement[]): Region {
    return path.findLast((outer) =>
      outer.kind === "if" ? this.varies(outer.condition) : "label" in outer && this.labels.has(outer.label),
    );
  }

  private isOnlyUser(part: readonly Statement[], variable: Variable): boolean {
    return this.mentionsIn(part).get(variable) === this.mentionsIn(this.body).get(variable);
  }

  private mentionsIn(statements: readonly Statement[]): ReadonlyMap<Variable, number> {
    return cached(this.mentions, statements, () => {
      const counts = new Map<Variable, number>();
      const count = (variable: Variable): void => void counts.set(variable, (counts.get(variable) ?? 0) + 1);
      forEachStatement(statements, (one) => one.kind === "assign" && count(one.variable));
      forEachStatement(statements, (one) => {
        const nodes = new Set(expressionsOf(one));
        for (const node of nodes) {
          if (node.kind === "variable") count(node);
          for (const operand of operandsOf(node)) nodes.add(operand);
        }
      });
      return counts;
    });
  }
}

function keepsCounting({ variable, value }: Statement & { kind: "declare" | "assign" }): boolean {
  if (variable.type !== "i32") return false;
  if (!value || isWithin(rangeOf(value), FAR_FROM_LIMITS)) return true;
  const { base, offset } = splitOffset(value);
  return base === variable && Math.abs(offset) <= 1;
}
