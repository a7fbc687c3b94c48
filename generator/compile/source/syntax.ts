import { ts } from "ts-morph";
import { cached, present } from "../../model/collections.js";
import { error, Fault, type Location } from "../../model/diagnostic.js";
import { LIMITS } from "../../model/limits.js";
import type { Snippet } from "../../model/snippet.js";

const files = new WeakMap<Snippet, ts.SourceFile>();
const snippets = new WeakMap<ts.SourceFile, Snippet>();

/** Parses kernel TypeScript, once for each snippet. */
export function parseSnippet(snippet: Snippet): ts.SourceFile {
  return cached(files, snippet, () => {
    const file = parseWithinLimit(snippet);
    const [first] = syntaxErrorsOf(file);
    if (first) {
      const message = ts.flattenDiagnosticMessageText(first.messageText, "\n");
      throw new Fault(error("kernel/syntax", message, snippet.locate(first.start)));
    }
    snippets.set(file, snippet);
    return file;
  });
}

/** Every later step recurses over the tree, so one that would exhaust the stack is refused here. */
function parseWithinLimit(snippet: Snippet): ts.SourceFile {
  const message = `This code is nested past the limit of ${LIMITS.syntaxDepth} levels. Name its inner parts.`;
  const tooDeep = (offset: number): Fault => new Fault(error("limit/nesting", message, snippet.locate(offset)));
  const measure = (node: ts.Node, depth: number): void => {
    if (depth > LIMITS.syntaxDepth) throw tooDeep(node.pos + snippet.text.slice(node.pos).search(/\S|$/));
    ts.forEachChild(node, (child) => measure(child, depth + 1));
  };
  try {
    const file = ts.createSourceFile("kernel.ts", snippet.text, ts.ScriptTarget.ES2022, true);
    if (snippet.text.length > LIMITS.syntaxDepth) measure(file, 0);
    return file;
  } catch (thrown) {
    throw thrown instanceof RangeError ? tooDeep(0) : thrown;
  }
}

/** TypeScript offers a file's syntax errors only through a program. */
function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const host: ts.CompilerHost = {
    getSourceFile: () => file,
    getDefaultLibFileName: () => "",
    writeFile: () => undefined,
    getCurrentDirectory: () => "",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: () => false,
    readFile: () => undefined,
  };
  return ts
    .createProgram([file.fileName], { noLib: true, noResolve: true, types: [] }, host)
    .getSyntacticDiagnostics(file);
}

export function locate(node: ts.Node): Location {
  return present(snippets.get(node.getSourceFile()), "the source of a node").locate(node.getStart());
}

/** A refusal of some code. The message says what to write instead. */
export function refusal(node: ts.Node, code: string, message: string): Fault {
  return new Fault(error(`kernel/${code}`, message, locate(node)));
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

type Wrapper = ts.ParenthesizedExpression | ts.AssertionExpression | ts.SatisfiesExpression | ts.NonNullExpression;

function isWrapper(node: ts.Node): node is Wrapper {
  const { kind } = node;
  return (
    kind === ts.SyntaxKind.ParenthesizedExpression ||
    kind === ts.SyntaxKind.AsExpression ||
    kind === ts.SyntaxKind.TypeAssertionExpression ||
    kind === ts.SyntaxKind.SatisfiesExpression ||
    kind === ts.SyntaxKind.NonNullExpression
  );
}

/** The expression inside any parentheses and type assertions, which mean nothing at run time. */
export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

export function isAssignmentOperator(kind: ts.SyntaxKind): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isStep(node: ts.Node): node is ts.PrefixUnaryExpression | ts.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

const assignedNames = new WeakMap<ts.Node, ReadonlySet<string>>();

/** The names that anything inside the node assigns to. A variable whose name is not among them is a constant. */
export function namesAssignedIn(root: ts.Node): ReadonlySet<string> {
  return cached(assignedNames, root, () => {
    const names = new Set<string>();
    const addTarget = (target: ts.Expression): void => {
      const inner = unwrap(target);
      if (ts.isIdentifier(inner)) names.add(inner.text);
      else if (ts.isSpreadElement(inner)) addTarget(inner.expression);
      else if (ts.isArrayLiteralExpression(inner)) inner.elements.forEach(addTarget);
      else if (ts.isObjectLiteralExpression(inner)) inner.properties.forEach(addField);
    };
    const addField = (field: ts.ObjectLiteralElementLike): void => {
      if (ts.isShorthandPropertyAssignment(field)) addTarget(field.name);
      else if (ts.isPropertyAssignment(field)) addTarget(field.initializer);
    };
    const visit = (node: ts.Node): void => {
      if (ts.isBinaryExpression(node) && isAssignmentOperator(node.operatorToken.kind)) addTarget(node.left);
      else if (isStep(node)) addTarget(node.operand);
      ts.forEachChild(node, visit);
    };
    visit(root);
    return names;
  });
}

/** The comment that documents a declaration, as it was written. */
export function docCommentOf(node: ts.Node): string {
  return ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc)?.getText() ?? "";
}

/** The text after a tag of a declaration's comment, if it has that tag. */
export function tagOf(node: ts.Node, name: string): string | undefined {
  const tag = ts.getJSDocTags(node).find(({ tagName }) => tagName.text === name);
  return tag && (ts.getTextOfJSDocComment(tag.comment)?.trim() ?? "");
}

/** Whether a comment that starts with `@name` comes before the statement that holds the node. */
export function isMarked(node: ts.Node, name: string): boolean {
  let statement = ts.findAncestor(node, ts.isStatement) ?? node;
  const { text } = node.getSourceFile();
  const start = new RegExp(`^/[/*]+\\s*@${name}\\b`);
  for (; ; statement = statement.parent) {
    const comments = [
      ...(ts.getTrailingCommentRanges(text, statement.pos) ?? []),
      ...(ts.getLeadingCommentRanges(text, statement.pos) ?? []),
    ];
    if (comments.some(({ pos, end }) => start.test(text.slice(pos, end)))) return true;
    if (!statement.parent || !ts.isLabeledStatement(statement.parent)) return false;
  }
}

export function isConstant(declaration: ts.Node): boolean {
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
}
