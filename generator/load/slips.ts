import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Node, type YAMLError, type YAMLMap } from "yaml";
import { LIMITS, megabytes } from "../model/limits.js";
import { didYouMean } from "../model/wording.js";

/** A mistake in the YAML itself, as opposed to what it says. */
export interface Slip {
  readonly code: string;
  readonly message: string;
  readonly offset: number;
  /** Another place that has a part in it. */
  readonly related?: number;
}

const AS_BLOCK = "Put it in quotes, or write `|` after the key and the text on the next line.";
const NODE_BYTES = 16;

/** The first slip in a document. It sets off a run of parser errors, of which the others say nothing. */
export function firstSlip(document: Document, text: string): Slip | undefined {
  const [fault] = document.errors;
  const [parsed, walked] = [fault && describe(fault, text), new Walk(text).firstSlipIn(document.contents)];
  if (!parsed || !walked) return parsed ?? walked;
  // Within one line, the walk names the cause, and the parser only its effect.
  return lineStartOf(text, walked.offset) <= parsed.offset && parsed.code !== "load/tab" ? walked : parsed;
}

function lineStartOf(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function describe({ code, message, pos: [offset] }: YAMLError, text: string): Slip {
  const lineStart = lineStartOf(text, offset);
  const [indentation = ""] = /^[^\S\n]*/.exec(text.slice(lineStart)) ?? [];
  const stray = indentation.search(/[^ ]/);
  if (stray >= 0) return strayIndentation(text, lineStart + stray);
  const slip = (description: string): Slip => ({ code: "load/yaml", message: description, offset });
  const [line = ""] = text.slice(lineStart).split("\n", 1);
  if (line.startsWith("```")) return slip("This is a Markdown fence, not YAML. Remove it, and the one at the end.");
  const special = line.search(/(?<=^[\s-]*\w+:)[^\S \t]/);
  if (special >= 0) {
    const message = "This is a no-break or other special space. YAML needs an ordinary one after a colon.";
    return { code: "load/yaml", message, offset: lineStart + special };
  }
  switch (code) {
    case "BLOCK_AS_IMPLICIT_KEY":
      return /^[^\n]*:(\s|$)/.test(text.slice(offset))
        ? slip(`This value holds \`: \`, which YAML reads as the start of a mapping. ${AS_BLOCK}`)
        : slip("The line after this one is indented too far. Line its key up with this one's.");
    case "BAD_SCALAR_START":
      return slip(`A plain YAML value cannot begin with ${text[offset]}. ${AS_BLOCK}`);
    case "UNEXPECTED_TOKEN":
      return slip(`${message}. If this is all one piece of text: ${AS_BLOCK}`);
    default:
      return slip(`${message}. Check the indentation, quotes and brackets here and just above.`);
  }
}

function strayIndentation(text: string, offset: number): Slip {
  const name = text[offset] === "\t" ? "a tab" : "a no-break or other special space";
  return { code: "load/tab", message: `This line is indented with ${name}, which YAML forbids. Use spaces.`, offset };
}

/** Finds what parses, but not as its author meant, and measures the document with its aliases written out. */
class Walk {
  /** The size under each anchor. It is undefined until the anchor's node has ended. */
  private readonly anchors = new Map<string, number | undefined>();
  private size = 0;
  private aliases = 0;

  constructor(private readonly text: string) {}

  firstSlipIn(node: unknown): Slip | undefined {
    if (!isNode(node)) return undefined;
    const [offset = 0, end = 0] = node.range ?? [];
    if (isAlias(node)) return this.expand(node.source, offset);
    if (node.tag?.startsWith("!")) {
      const message = `YAML reads a value that begins with \`!\` as a tag, not as code. ${AS_BLOCK}`;
      return { code: "load/yaml", message, offset: this.text.lastIndexOf(node.tag, offset) };
    }
    const quote = isScalar(node) && node.type?.startsWith("QUOTE") ? this.text[offset] : undefined;
    if (quote && (end === offset + 1 || this.text[end - 1] !== quote)) {
      return { code: "load/yaml", message: `This ${quote} is never closed. Add one at the end of the text.`, offset };
    }
    const before = this.size;
    this.size += NODE_BYTES + (isScalar(node) ? end - offset : 0);
    if (node.anchor) this.anchors.set(node.anchor, undefined);
    const slip = this.inside(node, offset);
    if (node.anchor) this.anchors.set(node.anchor, this.size - before);
    return slip;
  }

  private inside(node: Node, offset: number): Slip | undefined {
    if (isMap(node)) return this.inMapping(node, offset);
    for (const item of isSeq(node) ? node.items : []) {
      const slip = this.firstSlipIn(item);
      if (slip) return slip;
    }
    return undefined;
  }

  private inMapping({ items }: YAMLMap, start: number): Slip | undefined {
    if (this.text.startsWith("{{", start)) {
      const message = `YAML reads a value that begins with \`{{\` as a mapping, not as a template. ${AS_BLOCK}`;
      return { code: "load/template-start", message, offset: start };
    }
    const seen = new Map<string, number>();
    for (const { key, value } of items) {
      const slip = this.inKey(key, seen) ?? this.firstSlipIn(key) ?? this.firstSlipIn(value);
      if (slip) return slip;
    }
    return undefined;
  }

  private inKey(key: unknown, seen: Map<string, number>): Slip | undefined {
    if (!isNode(key) || isAlias(key)) return undefined;
    const [offset = 0] = key.range ?? [];
    if (!isScalar(key)) return { code: "load/yaml", message: `A key must be a word. ${AS_BLOCK}`, offset };
    const name = key.source ?? "";
    if (/^\s/.test(name) && key.type === "PLAIN") return strayIndentation(this.text, offset);
    // The schema would pass over this key in silence.
    if (name === "__proto__") return { code: "load/yaml", message: "`__proto__` cannot be a key. Rename it.", offset };
    const related = seen.get(name);
    seen.set(name, offset);
    if (related === undefined || name === "<<") return undefined;
    const fix =
      lineStartOf(this.text, offset) === offset
        ? "Merge the two, or start a new document with `---`."
        : "Remove one, or start a new entry with `- `.";
    return { code: "load/duplicate-key", message: `The key \`${name}\` is repeated. ${fix}`, offset, related };
  }

  private expand(anchor: string, offset: number): Slip | undefined {
    const size = this.anchors.get(anchor);
    if (size === undefined) {
      const hint = didYouMean(anchor, this.anchors.keys()) || ` If the \`*\` is part of the text: ${AS_BLOCK}`;
      const message = this.anchors.has(anchor)
        ? `This alias is inside its own anchor \`&${anchor}\`, so it would never end. Remove it.`
        : `No anchor \`&${anchor}\` comes before this alias.${hint}`;
      return { code: "load/alias", message, offset };
    }
    this.size += size;
    if (++this.aliases <= LIMITS.aliases && this.size <= LIMITS.expandedBytes) return undefined;
    const limit = `${LIMITS.aliases} aliases that expand to ${megabytes(LIMITS.expandedBytes)}`;
    return { code: "limit/aliases", message: `This document is past the limit of ${limit}. Split it.`, offset };
  }
}
