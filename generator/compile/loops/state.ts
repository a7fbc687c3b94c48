import { conditional, literal } from "../ir/build.js";
import type { Expression, Variable } from "../ir/nodes.js";
import type { Graph } from "./graph.js";
import type { Store } from "./round.js";

/** What a round has done on the way to some place in it. */
export interface State {
  /** Whether a round that does not leave the loop comes this way. */
  readonly path: Expression;
  readonly values: Map<Variable, Expression>;
  /** By their places. */
  readonly stores: Map<string, Store>;
}

export function copyOf({ path, values, stores }: State, newPath = path): State {
  return { path: newPath, values: new Map(values), stores: new Map(stores) };
}

/** Where two ways meet. `isLocal` variables have no value on a way that did not give them one. */
export function merged(
  cameByFirst: Expression,
  first: State,
  second: State,
  graph: Graph,
  isLocal: (variable: Variable) => boolean,
): State {
  const choose = (a: Expression, b: Expression): Expression => graph.add(conditional(cameByFirst, a, b));
  const values = new Map<Variable, Expression>();
  for (const [variable, known] of [...first.values, ...second.values]) {
    const valueIn = (state: State): Expression => state.values.get(variable) ?? (isLocal(variable) ? known : variable);
    values.set(variable, choose(valueIn(first), valueIn(second)));
  }
  const stores = new Map<string, Store>();
  for (const [place, known] of [...first.stores, ...second.stores]) {
    const storeIn = (state: State): Store => state.stores.get(place) ?? { ...known, when: graph.add(literal(false)) };
    const [a, b] = [storeIn(first), storeIn(second)];
    stores.set(place, {
      ...a,
      value: choose(a.value, b.value),
      when: choose(a.when, b.when),
      time: Math.min(a.time, b.time),
    });
  }
  return { path: graph.add(conditional(first.path, literal(true), second.path)), values, stores };
}
