import { present } from "../../../model/collections.js";
import { literal, unary } from "../../ir/build.js";
import type { Expression, Label, Statement, Variable } from "../../ir/nodes.js";
import { isWritable } from "../../ir/usage.js";
import { expressionsOf, forEachNode, mapExpressions, variablesIn } from "../../ir/walk.js";
import { needsLanes } from "./cost.js";
import { blankFor, elementOfValue, READS_BY_ELEMENT, select, valuesOf } from "./expressions.js";
import type { Active, Lanes } from "./lanes.js";
import { anyMaskOf, elementOfCondition, maskOf, within } from "./masks.js";
import { elementOf, NoVectorForm, type Pack } from "./packs.js";
import { maskAs } from "./widths.js";

/** A block or a loop that lanes leave at different times. */
interface Enclosure {
  readonly kind: "block" | "loop";
  readonly label: Label;
  /** The lanes that have not left it. */
  readonly inside: Pack;
  /** How many places so far take lanes out of it. */
  departures: number;
}

/** Emits scalar statements as vector code, in which a mask stands for the lanes that control has reached. */
export class MaskedFlow {
  /** Innermost last. */
  private readonly enclosures: Enclosure[] = [];
  /** The variables in which no lane has a value yet, each with how many loops are around its declaration. */
  private readonly unassigned = new Map<Variable, number>();
  /** The same statements may be emitted twice, so each time they get labels of their own. */
  private readonly labels = new Map<Label, Label>();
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
        const isEmpty = (): Expression => unary("not", lanes.any(inside));
        if (kind === "loop" || needsLanes(rest, lanes.divergence))
          lanes.builder.emitWhen(isEmpty(), this.jumpTo(label));
      } else {
        active = within(active, inside, lanes);
        if (!needsLanes(rest, lanes.divergence)) continue;
        this.arm(rest, active);
        return;
      }
    }
  }

  private arm(statements: readonly Statement[], active: Pack): void {
    if (needsLanes(statements, this.lanes.divergence)) this.lanes.ifAny(active, () => this.list(statements, active));
    else this.list(statements, active);
  }

  private statement(statement: Statement, active: Active): void {
    const { lanes } = this;
    const { builder, divergence, layout } = lanes;
    if (!layout.loop && writesToArray(statement)) throw new NoVectorForm("writes to an array");
    if (statement.kind === "assign" && !divergence.isDeclaredInside(statement.variable)) {
      throw new NoVectorForm("assigns to a variable outside itself");
    }
    if (statement.kind === "declare" && divergence.varies(statement.variable)) this.declare(statement, active);
    else if (statement.kind === "assign" && divergence.varies(statement.variable)) this.assign(statement, active);
    else if (statement.kind === "if") this.branch(statement, active);
    else if (statement.kind === "block" || statement.kind === "loop") this.enclose(statement, active);
    else if (statement.kind === "break") this.leave(statement, active);
    else if (statement.kind === "check" && layout.loop) layout.loop.check(statement, active, lanes);
    else if (statement.kind === "fail" && layout.loop) layout.loop.giveUpIf(literal(true));
    else if (expressionsOf(statement).some((one) => "type" in one && divergence.varies(one))) {
      throw new NoVectorForm(
        statement.kind === "fail" ? "puts an element in the message of an error" : READS_BY_ELEMENT,
      );
    } else builder.emit(mapExpressions(statement, (expression) => lanes.scalar(expression)));
  }

  private declare({ variable, value }: Statement & { kind: "declare" }, active: Active): void {
    const { lanes } = this;
    const isConstant = value && !variable.mutable;
    const element = elementOfValue(isConstant ? value : variable, lanes);
    const initial = value ? valuesOf(value, element, active, lanes) : blankFor(variable, element, lanes);
    lanes.packs.set(variable, isConstant ? lanes.snapshot(initial) : lanes.declareMutable(variable.name, initial));
    if (isConstant) lanes.layout.loop?.declare(variable, value, lanes);
    if (!value) this.unassigned.set(variable, this.loops);
  }

  private assign(assignment: Statement & { kind: "assign" }, active: Active): void {
    const { lanes } = this;
    const variables = present(lanes.packs.get(assignment.variable), assignment.variable.name);
    const isFirst = this.unassigned.get(assignment.variable) === this.loops;
    this.unassigned.delete(assignment.variable);
    const fresh = valuesOf(assignment.value, elementOf(variables), active, lanes);
    const keepsOthers = active && !isFirst && lanes.divergence.isPartial(assignment);
    lanes.assign(variables, keepsOthers ? select(active, fresh, variables, lanes) : fresh);
  }

  private branch({ condition, ifTrue, ifFalse }: Statement & { kind: "if" }, active: Active): void {
    const { lanes } = this;
    const { builder, primitives } = lanes;
    if (!lanes.divergence.varies(condition)) {
      const take = (arm: readonly Statement[]) => lanes.branch(() => this.list(arm, active));
      builder.emitIf(lanes.scalar(condition), take(ifTrue), take(ifFalse));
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
      const staying = maskOf(unary("not", condition), elementOf(active), active, lanes);
      lanes.assign(active, primitives.each("andMasks", active, staying));
      enclosure.departures++;
      return;
    }
    const mask = lanes.snapshot(anyMaskOf(condition, active, lanes));
    const [takers, others] = [within(active, mask, lanes), within(active, primitives.each("notMask", mask), lanes)];
    this.arm(ifTrue, takers);
    this.arm(ifFalse, others);
  }

  private enclose({ kind, label, body }: Statement & { kind: "block" | "loop" }, active: Active): void {
    const { lanes } = this;
    const inside = lanes.divergence.isLeftApart(label) ? this.declareInside(body, active) : undefined;
    const own = lanes.builder.label(label.name);
    this.labels.set(label, own);
    if (inside) this.enclosures.push({ kind, label, inside, departures: 0 });
    this.loops += Number(kind === "loop");
    lanes.builder.emitLabelled(kind, own, () =>
      lanes.builder.splice(lanes.branch(() => this.list(body, inside ?? active))),
    );
    this.loops -= Number(kind === "loop");
    if (inside) this.enclosures.pop();
  }

  /** In the widest lanes that the body assigns to, since each assignment needs the mask. */
  private declareInside(body: readonly Statement[], active: Active): Pack {
    const { lanes } = this;
    const assigned = Array.from(variablesIn(body, "assign"), (variable) => elementOfValue(variable, lanes));
    const element =
      assigned.find((one) => one === "f64") ??
      assigned.find((one) => one === "f32") ??
      elementOfCondition(literal(true), lanes);
    return lanes.declareMutable(
      "inside",
      active ? maskAs(active, element, lanes) : lanes.splatMask(literal(true), element),
    );
  }

  private jumpTo(label: Label): Statement {
    return { kind: "break", label: present(this.labels.get(label), label.name) };
  }

  private leave({ label }: Statement & { kind: "break" }, active: Active): void {
    const { lanes } = this;
    const position = this.enclosures.findIndex((enclosure) => enclosure.label === label);
    if (position < 0 || active === this.enclosures[position]?.inside) {
      lanes.builder.emit(this.jumpTo(label));
      return;
    }
    const leaving = present(active, "the lanes that leave");
    // Outermost first, since the lanes that leave may be the innermost enclosure's own mask.
    for (const enclosure of this.enclosures.slice(position)) {
      const { inside } = enclosure;
      lanes.assign(inside, lanes.primitives.each("andNotMasks", inside, maskAs(leaving, elementOf(inside), lanes)));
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
