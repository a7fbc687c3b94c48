import type { ElementType } from "./element-types.js";
import type { AnyNamespaces } from "./operations.js";
import { Tagged } from "./vectors.js";

/** What a vector has for itself, so that a primitive with one of these names is no method. */
export const NOT_METHODS: readonly string[] = [
  "role",
  "type",
  "values",
  "toJSON",
  ...Object.getOwnPropertyNames(Object.prototype),
];

const classes = new WeakMap<AnyNamespaces, typeof Tagged>();

/** The class of the vectors that some namespaces make, on which `a.add(b)` calls the `add` of a's namespace. */
export function vectorClassOf(namespaces: AnyNamespaces): typeof Tagged {
  const known = classes.get(namespaces);
  if (known) return known;
  class Vector<Role extends string, T extends ElementType, L> extends Tagged<Role, T, L> {}
  const members = Object.values(namespaces).flatMap((V) => Object.entries(V));
  for (const name of new Set(members.flatMap(([name, member]) => (typeof member === "function" ? name : [])))) {
    if (NOT_METHODS.includes(name)) continue;
    Object.defineProperty(Vector.prototype, name, {
      value(this: Vector<string, ElementType, unknown>, ...args: unknown[]): unknown {
        const member: unknown = Reflect.get(namespaces[this.type], name);
        if (typeof member !== "function") throw new TypeError(`There is no ${this.type}.${name}.`);
        return member(this, ...args);
      },
    });
  }
  classes.set(namespaces, Vector);
  return Vector;
}
