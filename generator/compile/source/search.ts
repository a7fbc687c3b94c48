import { ts } from "ts-morph";

/** The nodes of one kind in a tree, its root included. */
export function descendantsOf<T extends ts.Node>(root: ts.Node, isWanted: (node: ts.Node) => node is T): readonly T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (isWanted(node)) found.push(node);
    if (!ts.isTypeNode(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** The identifiers that stand for a value, and not for a property or a new name. */
export function usesIn(root: ts.Node): readonly ts.Identifier[] {
  return descendantsOf(root, ts.isIdentifier).filter(
    (node) => Reflect.get(node.parent, "name") !== node || ts.isShorthandPropertyAssignment(node.parent),
  );
}

export function isDeclaration(node: ts.Node): node is ts.VariableDeclaration | ts.ParameterDeclaration {
  return ts.isVariableDeclaration(node) || ts.isParameter(node);
}
