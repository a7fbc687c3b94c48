import { ts } from "ts-morph";
import { type KernelModule, SIMD_MODULE } from "./modules.js";

export interface Member {
  readonly node: ts.TypeElement;
  /** Where the names in its type are looked up. */
  readonly module: KernelModule;
}

type Members = ReadonlyMap<string, Member>;

/** Aliases can refer to each other in a circle. */
const DEEPEST = 32;

/** The members of an object type, by name, through aliases, imports, `extends` and `&`. Nothing, for any other type. */
export function membersOfType(node: ts.TypeNode | undefined, module: KernelModule, depth = 0): Members | undefined {
  if (!node || depth > DEEPEST) return undefined;
  if (ts.isParenthesizedTypeNode(node)) return membersOfType(node.type, module, depth);
  if (ts.isTypeLiteralNode(node)) return ownMembers(node, module);
  if (ts.isIntersectionTypeNode(node)) return joined(node.types.map((one) => membersOfType(one, module, depth + 1)));
  if (!ts.isTypeReferenceNode(node) && !ts.isExpressionWithTypeArguments(node)) return undefined;
  const [name = "", member] = (ts.isTypeReferenceNode(node) ? node.typeName : node.expression).getText().split(".");
  if (name === "Readonly") return membersOfType(node.typeArguments?.[0], module, depth + 1);
  return membersOfName(name, member, module, depth + 1);
}

function membersOfName(
  name: string,
  member: string | undefined,
  module: KernelModule,
  depth: number,
): Members | undefined {
  const declaration = module.types.get(name);
  if (!declaration || depth > DEEPEST) return undefined;
  if (declaration.kind === "import") {
    const origin = module.resolve(declaration.specifier);
    if (origin === SIMD_MODULE) return undefined;
    const local = origin.exports.get(declaration.name ?? member ?? "")?.local;
    return membersOfName(local ?? "", undefined, origin, depth + 1);
  }
  if (ts.isTypeAliasDeclaration(declaration)) return membersOfType(declaration.type, module, depth);
  // An interface may be declared in several parts.
  const parts = module.file.statements.filter(ts.isInterfaceDeclaration).filter((one) => one.name.text === name);
  const parents = parts.flatMap(({ heritageClauses = [] }) => heritageClauses.flatMap(({ types }) => types));
  return joined([
    ...parents.map((parent) => membersOfType(parent, module, depth)),
    ...parts.map((part) => ownMembers(part, module)),
  ]);
}

function ownMembers({ members }: ts.TypeLiteralNode | ts.InterfaceDeclaration, module: KernelModule): Members {
  return new Map(
    members.flatMap((node) =>
      node.name && !ts.isComputedPropertyName(node.name) ? [[node.name.text, { node, module }] as const] : [],
    ),
  );
}

function joined(parts: readonly (Members | undefined)[]): Members | undefined {
  return parts.every((part) => part !== undefined) ? new Map(parts.flatMap((part) => [...part])) : undefined;
}
