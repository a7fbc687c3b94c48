import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Scalar } from "yaml";

/** Where a YAML node and its parts lie in their file. It is plain data, so it can be stored. */
export interface Outline {
  readonly start: number;
  readonly end: number;
  /** How a scalar is written. */
  readonly style?: Scalar.Type | undefined;
  readonly items?: readonly (Outline | undefined)[];
  readonly pairs?: readonly Pair[];
}

export interface Pair {
  /** The key's text, if it is a scalar. */
  readonly name?: string | undefined;
  readonly key?: Outline | undefined;
  readonly value?: Outline | undefined;
}

/** An alias has the outline of its anchor. */
export function outlineOf(document: Document): Outline | undefined {
  const anchors = new Map<string, Outline>();
  const describe = (node: unknown): Outline | undefined => {
    if (isAlias(node)) return anchors.get(node.source);
    if (!isNode(node)) return undefined;
    const [start, end] = node.range ?? [0, 0];
    const outline: Outline = isSeq(node)
      ? { start, end, items: node.items.map(describe) }
      : isMap(node)
        ? { start, end, pairs: node.items.map(describePair) }
        : { start, end, style: isScalar(node) ? node.type : undefined };
    if (node.anchor) anchors.set(node.anchor, outline);
    return outline;
  };
  const describePair = (pair: { key: unknown; value: unknown }): Pair => {
    const key = describe(pair.key);
    return { name: isScalar(pair.key) ? pair.key.source : undefined, key, value: describe(pair.value) ?? key };
  };
  return describe(document.contents);
}
