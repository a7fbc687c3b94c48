import { cached } from "../../model/collections.js";
import type { Expression, Variable } from "../ir/nodes.js";
import { numberBehindIndex } from "../ir/numbers.js";
import { rebuild } from "../ir/rebuild.js";
import { mapOperands, nodesOf, operandsOf } from "../ir/walk.js";

export type Read = Expression & { kind: "read" };

/** Expressions in which equal values are one object. They share their parts, so every walk must remember where it was. */
export class Graph {
  private readonly nodes = new Map<string, Expression>();
  private readonly ids = new Map<object, number>();
  private readonly canonical = new Map<Expression, Expression>();
  private readonly variables = new Map<Expression, ReadonlySet<Variable>>();

  get size(): number {
    return this.nodes.size;
  }

  idOf(node: object): number {
    return cached(this.ids, node, () => this.ids.size);
  }

  add(expression: Expression): Expression {
    return cached(this.canonical, expression, () => {
      if (expression.kind === "variable") return expression;
      const isIndex = expression.kind === "conditional" && numberBehindIndex(expression) !== undefined;
      // An exact index is known by its very last operand.
      const node = mapOperands(expression, (operand) =>
        isIndex && operand === expression.ifFalse ? operand : this.add(operand),
      );
      const known = cached(this.nodes, this.keyOf(node), () => node);
      this.canonical.set(known, known);
      return known;
    });
  }

  private keyOf(node: Expression): string {
    const detail =
      node.kind === "constant"
        ? Object.is(node.value, -0)
          ? "-0"
          : node.value
        : "array" in node
          ? this.idOf(node.array)
          : "operator" in node
            ? node.operator
            : "name" in node && node.name;
    return [node.kind, node.type, detail, ...operandsOf(node).map((operand) => this.idOf(operand))].join();
  }

  /** Gives a function that puts values in the place of variables, and simplifies. */
  substituting(replacementOf: (variable: Variable) => Expression | undefined): (expression: Expression) => Expression {
    const done = new Map<Expression, Expression>();
    const substitute = (node: Expression): Expression =>
      cached(done, node, () =>
        this.add(node.kind === "variable" ? (replacementOf(node) ?? node) : rebuild(node, substitute)),
      );
    return substitute;
  }

  variablesOf(node: Expression): ReadonlySet<Variable> {
    return cached(this.variables, node, () =>
      node.kind === "variable"
        ? new Set([node])
        : new Set(operandsOf(node).flatMap((operand) => [...this.variablesOf(operand)])),
    );
  }

  mentions(node: Expression, variables: Pick<ReadonlySet<Variable>, "has">): boolean {
    return Array.from(this.variablesOf(node)).some((variable) => variables.has(variable));
  }
}

/** A walk that visits each node once. It recurses through the function that it is given. */
export function walkOnce<T>(visit: (node: Expression, walk: (part: Expression) => T) => T): (root: Expression) => T {
  const results = new Map<Expression, { readonly value: T }>();
  const walk = (node: Expression): T => cached(results, node, () => ({ value: visit(node, walk) })).value;
  return walk;
}

export const readsIn = (roots: Iterable<Expression>): readonly Read[] =>
  nodesOf(roots).filter((node) => node.kind === "read");

/** What the source calls it. */
export const nameOf = ({ name }: Variable): string => `\`${name.replace(/(_\d+)+$/, "")}\``;
