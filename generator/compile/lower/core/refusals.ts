import { ts } from "ts-morph";
import type { Fault } from "../../../model/diagnostic.js";
import { refusal } from "../../source/syntax.js";

const { SyntaxKind } = ts;

const NO_CLASSES = "Kernels have no classes and no `this`. Use an object literal, and functions that take it.";
export const ON_STRINGS =
  "A kernel has only `length` and `charCodeAt` of constant strings. Pass other text as bytes in a Uint8Array.";
export const ON_BUFFERS =
  "A kernel can use it only to make a view, as in `new DataView(a.buffer, a.byteOffset, a.byteLength)`.";
export const NOT_ASYNC = "A kernel runs to its end at once. Await outside it, and pass the data in.";
export const NO_GENERATORS = "A kernel cannot be a generator. Write the results to an array parameter.";

const ADVICE: Readonly<Partial<Record<ts.SyntaxKind, string>>> = {
  [SyntaxKind.ClassDeclaration]: NO_CLASSES,
  [SyntaxKind.ClassExpression]: NO_CLASSES,
  [SyntaxKind.ThisKeyword]: NO_CLASSES,
  [SyntaxKind.DeleteExpression]:
    "Nothing can be deleted in a kernel, where shapes are fixed. Assign a value such as 0 or NaN.",
  [SyntaxKind.TaggedTemplateExpression]: ON_STRINGS,
  [SyntaxKind.RegularExpressionLiteral]: ON_STRINGS,
  [SyntaxKind.TypeOfExpression]: "`typeof` is not supported in a kernel. Test `V.isFloat`, `V.bits` or `V.type`.",
  [SyntaxKind.InstanceOfKeyword]: "`instanceof` is not supported in a kernel. Pass the namespace, and test `V.type`.",
  [SyntaxKind.InKeyword]: "`in` is not supported in a kernel. Compare an index with the length.",
  [SyntaxKind.NullKeyword]: "Kernels have no `null`. Use a number such as -1 or NaN.",
  [SyntaxKind.AwaitExpression]: NOT_ASYNC,
  [SyntaxKind.YieldExpression]: NO_GENERATORS,
  [SyntaxKind.TryStatement]: "A kernel cannot catch errors. Put the `try` around the call to the kernel.",
  [SyntaxKind.ForInStatement]:
    "`for…in` is not supported in a kernel. Count with `for (let i = 0; i < a.length; i++)`.",
  [SyntaxKind.EnumDeclaration]: "Declare this enum at the top of the file, outside the kernel.",
};

/** The refusal of syntax that kernels do not have. */
export function unsupported(node: ts.Node): Fault {
  const excerpt = node.getText().split("\n", 1).join("").slice(0, 40);
  const general = `\`${excerpt}\` is not supported in a kernel. Compute it outside, and pass the result in.`;
  return refusal(node, "unsupported", ADVICE[node.kind] ?? general);
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message.includes("call stack");
}

/** Lowering recurses through calls, constants and syntax together, so no limit on one of them can protect the stack. */
export function withinStack<T>(node: ts.Node, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
    const message = "This rests on too long a chain of calls or constants. Use a loop, or a constant table.";
    throw refusal(node, "too-large", message);
  }
}
