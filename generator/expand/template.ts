import Handlebars from "handlebars";
import { cached, unique } from "../model/collections.js";
import { error, Fault } from "../model/diagnostic.js";
import { LIMITS, megabytes } from "../model/limits.js";
import type { Snippet } from "../model/snippet.js";
import { didYouMean, messageOf, quoted } from "../model/wording.js";

export type TemplateValue = string | number | boolean | readonly string[] | TemplateScope;

export interface TemplateScope {
  get(name: string): TemplateValue | undefined;
  names(): Iterable<string>;
}

/** In a variable's value, where the content of `{{#variable}}…{{/variable}}` goes. */
const BODY = "@body";

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ["add", (a, b) => a + b],
  ["sub", (a, b) => a - b],
  ["mul", (a, b) => a * b],
  ["xor", (a, b) => a ^ b],
]);

/** A template that is being filled in, and how much it has produced. */
interface Expansion {
  readonly snippet: Snippet;
  bytes: number;
}

const programs = new WeakMap<Snippet, hbs.AST.Program>();

/**
 * Expands a body. Handlebars parses it, but the tree is evaluated here: Handlebars' own strict mode lets an unknown
 * variable pass in `{{#if}}`, and compiling thousands of small templates to JavaScript would dominate a run.
 */
export function expandTemplate(snippet: Snippet, scope: TemplateScope): string {
  if (!snippet.text.includes("{{")) return snippet.text;
  return evaluate(
    cached(programs, snippet, () => parse(snippet)),
    { snippet, bytes: 0 },
    scope,
  );
}

export function withVariables(parent: TemplateScope, variables: ReadonlyMap<string, TemplateValue>): TemplateScope {
  return {
    get: (name) => variables.get(name) ?? parent.get(name),
    names: () => [...variables.keys(), ...parent.names()],
  };
}

function parse(snippet: Snippet): hbs.AST.Program {
  let depth = 0;
  for (const { 1: sign, index } of snippet.text.matchAll(/\{\{~?([#/])/g)) {
    depth += sign === "#" ? 1 : -1;
    if (depth <= LIMITS.nesting) continue;
    const message = `This is nested past the limit of ${LIMITS.nesting} blocks. Close each with \`{{/…}}\`.`;
    throw new Fault(error("limit/nesting", message, snippet.locate(index)));
  }
  try {
    return Handlebars.parse(snippet.text);
  } catch (thrown) {
    const lines = messageOf(thrown).split("\n");
    const line = Number(/(?:on line|-) (\d+)/.exec(lines[0] ?? "")?.[1] ?? 1);
    throw fault(snippet, { line, column: 0 }, "template/syntax", `This template does not parse: ${lines.at(-1)}`);
  }
}

function evaluate(program: hbs.AST.Program | undefined, expansion: Expansion, scope: TemplateScope): string {
  let text = "";
  spend(expansion, 1);
  for (const node of program?.body ?? []) text += evaluateNode(node, expansion, scope);
  return text;
}

function evaluateNode(node: hbs.AST.Statement, expansion: Expansion, scope: TemplateScope): string {
  const { snippet } = expansion;
  if (is(node, "BlockStatement")) return evaluateBlock(node, expansion, scope);
  if (is(node, "CommentStatement")) return "";
  const isVariable = is(node, "MustacheStatement");
  const value = isVariable
    ? evaluateCall(node, expansion, scope)
    : is(node, "ContentStatement")
      ? node.value
      : undefined;
  const text = String(value);
  if (value === undefined || typeof value === "object" || (isVariable && text.includes(BODY))) {
    throw unsupported(snippet, node);
  }
  spend(expansion, text.length);
  return text;
}

/** `{{variable}}`, `{{wrapper "text"}}` or `{{add 1 lanes}}`, and the same in parentheses as an argument. */
function evaluateCall(
  node: hbs.AST.MustacheStatement | hbs.AST.SubExpression,
  expansion: Expansion,
  scope: TemplateScope,
): TemplateValue {
  const { snippet } = expansion;
  if (node.params.length === 0) return lookUp(node.path, snippet, scope);
  const operate = is(node.path, "PathExpression") ? ARITHMETIC.get(node.path.original) : undefined;
  if (node.hash || node.params.length > (operate ? 2 : 1)) throw unsupported(snippet, node);
  const args = node.params.map((param) => {
    if (is(param, "StringLiteral") || is(param, "NumberLiteral")) return param.value;
    return is(param, "SubExpression") ? evaluateCall(param, expansion, scope) : lookUp(param, snippet, scope);
  });
  if (args.some((arg) => typeof arg === "object")) throw unsupported(snippet, node);
  if (!operate || args.length === 1) return wrap(node, String(args[0]), expansion, scope);
  const [a = NaN, b = NaN] = args.map(Number);
  if (Number.isNaN(a + b)) throw unsupported(snippet, node);
  return operate(a, b);
}

function wrap(
  node: hbs.AST.Node & { readonly path: hbs.AST.Node },
  content: string,
  expansion: Expansion,
  scope: TemplateScope,
): string {
  const wrapper = lookUp(node.path, expansion.snippet, scope);
  if (typeof wrapper !== "string" || !wrapper.includes(BODY)) throw unsupported(expansion.snippet, node);
  const parts = wrapper.split(BODY);
  spend(expansion, wrapper.length + (parts.length - 2) * content.length);
  return parts.join(content);
}

function spend(expansion: Expansion, bytes: number): void {
  expansion.bytes += bytes;
  if (expansion.bytes <= LIMITS.bodyBytes) return;
  const message = `This template expands past the limit of ${megabytes(LIMITS.bodyBytes)}. Repeat less in it.`;
  throw new Fault(error("limit/template", message, expansion.snippet.locate(0)));
}

function evaluateBlock(node: hbs.AST.BlockStatement, expansion: Expansion, scope: TemplateScope): string {
  const { snippet } = expansion;
  const [argument] = node.params;
  if (!argument) return wrap(node, evaluate(node.program, expansion, scope), expansion, scope);
  const helper = node.path.original;
  const value = is(argument, "SubExpression")
    ? evaluateCall(argument, expansion, scope)
    : lookUp(argument, snippet, scope);
  if (helper === "if" || helper === "unless") {
    const holds = Array.isArray(value) ? value.length > 0 : Boolean(value);
    return evaluate(holds === (helper === "if") ? node.program : node.inverse, expansion, scope);
  }
  if (helper !== "each" || !Array.isArray(value)) throw unsupported(snippet, node);
  const expandItem = (item: string, index: number): string => {
    const position = { this: item, "@index": index, "@first": index === 0, "@last": index === value.length - 1 };
    return evaluate(node.program, expansion, withVariables(scope, new Map(Object.entries(position))));
  };
  return value.map(expandItem).join("");
}

function lookUp(path: hbs.AST.Node, snippet: Snippet, scope: TemplateScope): TemplateValue {
  if (!is(path, "PathExpression")) throw unsupported(snippet, path);
  return path.original.split(".").reduce<TemplateValue>((owner, name) => {
    const inner = typeof owner === "object" && "get" in owner ? owner : undefined;
    const value = inner?.get(name);
    if (value !== undefined) return value;
    const known = [...(inner?.names() ?? [])];
    const hint = known.includes(name)
      ? " It has no value for this element type."
      : didYouMean(name, known) || (known.length > 0 ? ` The variables are ${quoted(unique(known).sort())}.` : "");
    throw fault(
      snippet,
      path.loc.start,
      "template/unknown-variable",
      `Unknown template variable \`${path.original}\`.${hint}`,
    );
  }, scope);
}

interface NodeTypes {
  ContentStatement: hbs.AST.ContentStatement;
  CommentStatement: hbs.AST.CommentStatement;
  BlockStatement: hbs.AST.BlockStatement;
  MustacheStatement: hbs.AST.MustacheStatement;
  PathExpression: hbs.AST.PathExpression;
  SubExpression: hbs.AST.SubExpression;
  StringLiteral: hbs.AST.StringLiteral;
  NumberLiteral: hbs.AST.NumberLiteral;
}

function is<K extends keyof NodeTypes>(node: hbs.AST.Node, type: K): node is NodeTypes[K] {
  return node.type === type;
}

function unsupported(snippet: Snippet, node: hbs.AST.Node): Fault {
  const message =
    "A body can use `{{variable}}`, `{{#if variable}}`, `{{#unless variable}}`, `{{#each list}}`, " +
    "`add`, `sub`, `mul` or `xor` of two numbers, and " +
    `\`{{variable "text"}}\` or \`{{#variable}}…{{/variable}}\` for a variable that holds \`${BODY}\`.`;
  return fault(snippet, node.loc.start, "template/unsupported", message);
}

function fault(snippet: Snippet, { line, column }: hbs.AST.Position, code: string, message: string): Fault {
  const lines = snippet.text.split("\n");
  const lineStart = lines.slice(0, line - 1).reduce((offset, text) => offset + text.length + 1, 0);
  const indent = Math.max(0, lines[line - 1]?.search(/\S/) ?? 0);
  return new Fault(error(code, message, snippet.locate(lineStart + Math.max(column, indent))));
}
