import { ts } from "ts-morph";

// On a target with one lane, most primitives are one short expression. A bundle is smaller with that in the place of each call.

/** What such an expression may name besides its parameters. No variable of a kernel has these names. */
const GLOBALS = ["Math", "BigInt", "Number"];
/** In characters. */
const LONGEST = 80;

interface Macro {
  readonly params: readonly string[];
  readonly body: ts.Expression;
}

/** The names that an expression reads, once for each time. Gives nothing if it has a function, or changes a variable. */
function namesIn(body: ts.Expression): readonly string[] | undefined {
  const names: string[] = [];
  const isUnfit = (node: ts.Node): boolean => {
    if (ts.isIdentifier(node)) names.push(node.text);
    if (ts.isPropertyAccessExpression(node)) return isUnfit(node.expression);
    const assigns =
      ts.isBinaryExpression(node) &&
      ts.isIdentifier(node.left) &&
      node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
      node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;
    const isOpaque =
      ts.isFunctionLike(node) || ts.isObjectLiteralExpression(node) || /^(\+\+|--)|(\+\+|--)$/.test(node.getText());
    return assigns || isOpaque || Boolean(ts.forEachChild(node, isUnfit));
  };
  return isUnfit(body) ? undefined : names;
}

function macroOf({ parameters, body: block }: ts.FunctionDeclaration): Macro | undefined {
  const [only, second] = block?.statements ?? [];
  const body =
    only && !second && (ts.isReturnStatement(only) || ts.isExpressionStatement(only)) ? only.expression : undefined;
  const params = parameters.map((param) => param.getText());
  const isClosed = body && namesIn(body)?.every((name) => params.includes(name) || GLOBALS.includes(name));
  return isClosed && body.getWidth() <= LONGEST && params.every((param) => /^\w+$/.test(param))
    ? { params, body }
    : undefined;
}

/** A node's text, with `replace` giving that of some of its parts. */
function rewrite(node: ts.Node, replace: (part: ts.Node) => string | undefined): string {
  const own = replace(node);
  if (own !== undefined) return own;
  const source = node.getSourceFile().text;
  let [text, done] = ["", node.getStart()];
  ts.forEachChild(node, (child) => {
    if (ts.isPropertyAccessExpression(node) && child === node.name) return;
    text += source.slice(done, child.getStart()) + rewrite(child, replace);
    done = child.end;
  });
  return text + source.slice(done, node.end);
}

const isAtom = (text: string): boolean => /^[\w$]+$/.test(text) && !/^\d+$/.test(text);

/** The declarations come after those that they call. Those that are `kept` stay, even if nothing here calls them. */
export function withShortCallsInlined(declarations: readonly string[], kept: readonly string[]): readonly string[] {
  const macros = new Map<string, Macro>();
  const parse = (text: string): ts.Statement | undefined =>
    ts.createSourceFile("part.js", text, ts.ScriptTarget.Latest, true).statements[0];
  const expand = (node: ts.Node): string | undefined => {
    const macro = ts.isCallExpression(node) && macros.get(node.expression.getText());
    if (!macro || node.arguments.length !== macro.params.length || node.arguments.some(ts.isSpreadElement))
      return undefined;
    const args = node.arguments.map((arg) => rewrite(arg, expand));
    const names = namesIn(macro.body) ?? [];
    const isRepeated = (param: string): boolean => names.indexOf(param) !== names.lastIndexOf(param);
    if (macro.params.some((param, position) => isRepeated(param) && !/^[\w$]+$/.test(args[position] ?? "")))
      return undefined;
    const text = rewrite(macro.body, (part) => {
      const arg = ts.isIdentifier(part) ? args[macro.params.indexOf(part.text)] : undefined;
      return arg === undefined || isAtom(arg) ? arg : `(${arg})`;
    });
    return isAtom(text) ? text : `(${text})`;
  };
  const rewritten = declarations.map((given) => {
    const node = parse(given);
    if (!node || !ts.isFunctionDeclaration(node)) return { text: given };
    const text = given.slice(0, node.getStart()) + rewrite(node, expand) + given.slice(node.end);
    const [name = "", changed] = [node.name?.text, parse(text)];
    const macro = changed && ts.isFunctionDeclaration(changed) && !kept.includes(name) && macroOf(changed);
    if (macro) macros.set(name, macro);
    return { text, name: macro && name };
  });
  const mentioned = new Set(
    rewritten.flatMap(({ text, name }) => text.match(/[\w$]+/g)?.filter((word) => word !== name) ?? []),
  );
  return rewritten.flatMap(({ text, name }) => (name && !mentioned.has(name) ? [] : text));
}
