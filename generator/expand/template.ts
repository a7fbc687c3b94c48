import Handlebars from "handlebars";
import { cached } from "../model/collections.js";
import { error, Fault } from "../model/diagnostic.js";
import type { Snippet } from "../model/snippet.js";
import { didYouMean, messageOf } from "../model/wording.js";

export type TemplateValue = string | number | boolean | readonly string[] | TemplateScope;

export interface TemplateScope {
  get(name: string): TemplateValue | undefined;
  names(): Iterable<string>;
}

/** In a variable's value, where the content of `{{#variable}}…{{/variable}}` goes. */
const BODY = "@body";

const programs = new WeakMap<Snippet, hbs.AST.Program>();

/**
 * Expands a body. Handlebars parses it, but the tree is evaluated here: Handlebars' own strict mode lets an unknown
 * variable pass in `{{#if}}`, and compiling thousands of small templates to JavaScript would dominate a run.
 */
export function expandTemplate(snippet: Snippet, scope: TemplateScope): string {
  if (!snippet.text.includes("{{")) return snippet.text;
  return evaluate(
    cached(programs, snippet, () => parse(snippet)),
    snippet,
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
  try {
    return Handlebars.parse(snippet.text);
  } catch (thrown) {
    const lines = messageOf(thrown).split("\n");
    const line = Number(/(?:on line|-) (\d+)/.exec(lines[0] ?? "")?.[1] ?? 1);
    throw fault(snippet, { line, column: 0 }, "template/syntax", `This template does not parse: ${lines.at(-1)}`);
  }
}

function evaluate(program: hbs.AST.Program | undefined, snippet: Snippet, scope: TemplateScope): string {
  return (program?.body ?? [])
    .map((node) => {
      if (is(node, "ContentStatement")) return node.value;
      if (is(node, "CommentStatement")) return "";
      if (is(node, "BlockStatement")) return evaluateBlock(node, snippet, scope);
      if (!is(node, "MustacheStatement") || node.params.length > 0) throw unsupported(snippet, node);
      const value = lookUp(node.path, snippet, scope);
      if (typeof value === "object" || String(value).includes(BODY)) throw unsupported(snippet, node);
      return String(value);
    })
    .join("");
}

function evaluateBlock(node: hbs.AST.BlockStatement, snippet: Snippet, scope: TemplateScope): string {
  const [argument] = node.params;
  if (!argument) {
    const wrapper = lookUp(node.path, snippet, scope);
    if (typeof wrapper !== "string" || !wrapper.includes(BODY)) throw unsupported(snippet, node);
    return wrapper.split(BODY).join(evaluate(node.program, snippet, scope));
  }
  const helper = node.path.original;
  const value = lookUp(argument, snippet, scope);
  if (helper === "if" || helper === "unless") {
    const holds = Array.isArray(value) ? value.length > 0 : Boolean(value);
    return evaluate(holds === (helper === "if") ? node.program : node.inverse, snippet, scope);
  }
  if (helper !== "each" || !Array.isArray(value)) throw unsupported(snippet, node);
  const expandItem = (item: string, index: number): string => {
    const position = { this: item, "@index": index, "@first": index === 0, "@last": index === value.length - 1 };
    return evaluate(node.program, snippet, withVariables(scope, new Map(Object.entries(position))));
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
    const hint = known.includes(name) ? " It has no value for this element type." : didYouMean(name, known);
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
}

function is<K extends keyof NodeTypes>(node: hbs.AST.Node, type: K): node is NodeTypes[K] {
  return node.type === type;
}

function unsupported(snippet: Snippet, node: hbs.AST.Node): Fault {
  const message =
    "A body can use `{{variable}}`, `{{#if variable}}`, `{{#unless variable}}`, `{{#each list}}`, and " +
    `\`{{#variable}}…{{/variable}}\` for a variable that holds \`${BODY}\`.`;
  return fault(snippet, node.loc.start, "template/unsupported", message);
}

function fault(snippet: Snippet, { line, column }: hbs.AST.Position, code: string, message: string): Fault {
  const lines = snippet.text.split("\n");
  const lineStart = lines.slice(0, line - 1).reduce((offset, text) => offset + text.length + 1, 0);
  const indent = Math.max(0, lines[line - 1]?.search(/\S/) ?? 0);
  return new Fault(error(code, message, snippet.locate(lineStart + Math.max(column, indent))));
}
