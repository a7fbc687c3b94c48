import { present } from "../../../model/collections.js";
import { literal, unary } from "../../ir/build.js";
import type { Expression, Label, Statement, Variable } from "../../ir/nodes.js";
import { isWritable } from "../../ir/usage.js";
import { expressionsOf, forEachNode } from "../../ir/walk.js";
import { vectorOf } from "./expressions.js";
import {
  type Active,
  blankFor,
  declareMutable,
  ifAny,
  type Lanes,
  NoVectorForm,
  needsLanes,
  select,
  within,
} from "./lanes.js";

/** A block or a loop that lanes leave at different times. */
interface Enclosure {
  readonly kind: "block" | "loop";
  readonly label: Label;
  /** The lanes that have not left it. */
  readonly inside: Variable;
  /** How many places so far take lanes out of it. */
  departures: number;
}

/** Emits scalar statements as vector code, in which a mask stands for the lanes that control has reached. */
export class MaskedFlow {
  /** Innermost last. */
  private readonly enclosures: Enclosure[] = [];
  /** The variables in which no lane has a value yet, each with how many loops are around its declaration. */
  private readonly unassigned = new Map<Variable, number>();
  private loops = 0;

  constructor(private readonly lanes: Lanes) {}

  list(statements: readonly Statement[], running: Active): void {
    const { lanes } = this;
    const enclosure = this.enclosures.at(-1);
    let active = running;
    for (const [position, statement] of statements.entries()) {
      const departures = enclosure?.departures;
      this.statement(statement, active);
      if (!enclosure || enclosure.departures === departures) continue;
      const { kind, label, inside } = enclosure;
      const rest = statements.slice(position + 1);
      if (active === inside) {
        const isEmpty = (): Expression => unary("not", lanes.operate("any", inside));
        if (kind === "loop" || needsLanes(rest, lanes.divergence))
          lanes.builder.emitWhen(isEmpty(), { kind: "break", label });
      } else {
        active = within(active, inside, lanes);
        if (!needsLanes(rest, lanes.divergence)) continue;
        this.arm(rest, active);
        return;
      }
    }
  }

  private arm(statements: readonly Statement[], active: Expression): void {
    if (needsLanes(statements, this.lanes.divergence)) ifAny(active, () => this.list(statements, active), this.lanes);
    else this.list(statements, active);
  }

  private statement(statement: Statement, active: Active): void {
    const { builder, divergence } = this.lanes;
    if (writesToArray(statement)) throw new NoVectorForm("it writes to an array");
    if (statement.kind === "assign" && !divergence.isDeclaredInside(statement.variable)) {
      throw new NoVectorForm("it assigns to a variable outside itself");
    }
    if (statement.kind === "declare" && divergence.varies(statement.variable)) this.declare(statement, active);
    else if (statement.kind === "assign" && divergence.varies(statement.variable)) this.assign(statement, active);
    else if (statement.kind === "if") this.branch(statement, active);
    else if (statement.kind === "block" || statement.kind === "loop") this.enclose(statement, active);
    else if (statement.kind === "break") this.leave(statement, active);
    else if (expressionsOf(statement).some((one) => "type" in one && divergence.varies(one))) {
      throw new NoVectorForm("it reads an array at an index that depends on the element");
    } else builder.emit(statement);
  }

  private declare({ variable, value }: Statement & { kind: "declare" }, active: Active): void {
    const { lanes } = this;
    const initial = value ? vectorOf(value, active, lanes) : blankFor(variable, lanes);
    const isConstant = value && !variable.mutable;
    const { name } = variable;
    lanes.vectors.set(
      variable,
      isConstant ? lanes.builder.fixExpression(initial, name) : declareMutable(name, initial, lanes),
    );
    if (!value) this.unassigned.set(variable, this.loops);
  }

  private assign(assignment: Statement & { kind: "assign" }, active: Active): void {
    const { lanes } = this;
    const variable = lanes.vectors.get(assignment.variable);
    if (variable?.kind !== "variable") throw new Error(`Internal error: no vector for ${assignment.variable.name}.`);
    const isFirst = this.unassigned.get(assignment.variable) === this.loops;
    this.unassigned.delete(assignment.variable);
    const fresh = vectorOf(assignment.value, active, lanes);
    const keepsOthers = active && !isFirst && lanes.divergence.isPartial(assignment);
    lanes.builder.emit({
      kind: "assign",
      variable,
      value: keepsOthers ? select(active, fresh, variable, lanes) : fresh,
    });
  }

  private branch({ condition, ifTrue, ifFalse }: Statement & { kind: "if" }, active: Active): void {
    const { lanes } = this;
    const { builder } = lanes;
    if (!lanes.divergence.varies(condition)) {
      const take = (arm: readonly Statement[]) => builder.capture(() => this.list(arm, active));
      builder.emitIf(condition, take(ifTrue), take(ifFalse));
      return;
    }
    const enclosure = this.enclosures.at(-1);
    const [first] = ifTrue;
    if (
      first?.kind === "break" &&
      ifFalse.length === 0 &&
      first.label === enclosure?.label &&
      active === enclosure.inside
    ) {
      // The test of a loop, which is worth making one operation.
      const staying = vectorOf(unary("not", condition), active, lanes);
      builder.emit({ kind: "assign", variable: enclosure.inside, value: lanes.operate("both", active, staying) });
      enclosure.departures++;
      return;
    }
    const mask = builder.fixExpression(vectorOf(condition, active, lanes), "mask");
    const [takers, others] = [within(active, mask, lanes), within(active, lanes.operate("not", mask), lanes)];
    this.arm(ifTrue, takers);
    this.arm(ifFalse, others);
  }

  private enclose({ kind, label, body }: Statement & { kind: "block" | "loop" }, active: Active): void {
    const { lanes } = this;
    const inside = lanes.divergence.isLeftApart(label)
      ? declareMutable("inside", active ?? lanes.operate("maskOf", literal(true)), lanes)
      : undefined;
    if (inside) this.enclosures.push({ kind, label, inside, departures: 0 });
    this.loops += Number(kind === "loop");
    lanes.builder.emitLabelled(kind, label, () => this.list(body, inside ?? active));
    this.loops -= Number(kind === "loop");
    if (inside) this.enclosures.pop();
  }

  private leave(jump: Statement & { kind: "break" }, active: Active): void {
    const { builder, operate } = this.lanes;
    const position = this.enclosures.findIndex(({ label }) => label === jump.label);
    if (position < 0 || active === this.enclosures[position]?.inside) {
      builder.emit(jump);
      return;
    }
    const leaving = present(active, "the lanes that leave");
    // Outermost first, since the lanes that leave may be the innermost enclosure's own mask.
    for (const enclosure of this.enclosures.slice(position)) {
      builder.emit({
        kind: "assign",
        variable: enclosure.inside,
        value: operate("without", enclosure.inside, leaving),
      });
      enclosure.departures++;
    }
  }
}

function writesToArray(statement: Statement): boolean {
  let writes = statement.kind === "write" || statement.kind === "perform";
  for (const expression of expressionsOf(statement)) {
    forEachNode(expression, (node) => {
      writes ||= node.kind === "call" && node.args.some((_, position) => isWritable(node.routine, position));
    });
  }
  return writes;
}
