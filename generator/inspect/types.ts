import { Project, ts } from "ts-morph";
import { remember } from "../cache/cache.js";
import { originOf } from "../expand/origin.js";
import { uniqueBy } from "../model/collections.js";
import { isVectorRole, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { labelOf } from "../model/library.js";
import { asStatements, helpersFor } from "../print/text.js";
import { printParameter, typeName } from "../print/typescript/functions.js";
import { declareParameter } from "../render/api-types.js";
import { laneTypeOf } from "../render/reference.js";
import type { NativeRoutine } from "./inspect.js";

/** A result of the wrong type, or none; and a number that meets a `bigint`, which throws. Other slips may run well. */
const [NOT_ASSIGNABLE, NO_RETURN, WRONG_OPERANDS] = [2322, 2355, 2365];
/** The reference converts these to the result's type. */
const LANE = "number | bigint | boolean";

interface Finding {
  readonly offset: number;
  readonly message: string;
}

/** Hands bodies in TypeScript to its checker, each as a function with the types that its target gives it. */
export function inspectTypes(routines: readonly NativeRoutine[], target: Target): Diagnostic[] {
  const functions = uniqueBy(
    routines.map((routine) => {
      const body = asStatements(routine.native.text, routine.result !== undefined);
      const lead = body === routine.native.text ? "" : "return ";
      const head = `void function ${printSignature(routine, target)} {\n`;
      return { routine, start: head.length + lead.length, text: `${head}${body}\n};\n` };
    }),
    ({ text }) => text,
  );
  if (functions.length === 0) return [];
  const texts = functions.map(({ text }) => text);
  const source = [...texts, ...helpersFor(target, texts), "\nexport {};"].join("");
  const findings = remember([import.meta.url, "ts-morph"], [source], () => findIn(source));
  let end = 0;
  return functions.flatMap(({ routine: { instance, native }, start, text }) => {
    const from = end;
    end += text.length;
    const found = findings.find(({ offset }) => offset >= from && offset < end);
    if (!found) return [];
    const offset = Math.min(Math.max(0, found.offset - from - start), native.text.length - 1);
    const message = `${found.message} (In \`${labelOf(instance)}\` on ${target.name}.)`;
    return error("kernel/type", message, originOf(native.definition.body, native.text, offset));
  });
}

/** A body with no result gets no result type, since nobody reads what it may return. */
function printSignature({ instance, params, result, native }: NativeRoutine, target: Target): string {
  if (target.name !== REFERENCE_TARGET) {
    const list = `(${params.map((param) => printParameter(param, target)).join(", ")})`;
    return result ? `${list}: ${typeName(result, target)}` : list;
  }
  const { perLane } = native.definition;
  const { primitive } = instance;
  const declared = primitive.params.map((param) => declareParameter(param, laneTypeOf(instance, param, perLane)));
  const list = `(${declared.join(", ")})`;
  const isList = primitive.returns && isVectorRole(primitive.returns.role) && !perLane;
  return result ? `${list}: ${isList ? `readonly (${LANE})[]` : LANE}` : list;
}

let project: Project | undefined;

function findIn(source: string): readonly Finding[] {
  // It is kept, since reading the standard library takes longer than checking.
  project ??= new Project({
    useInMemoryFileSystem: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, lib: ["lib.es2022.d.ts"], types: [], strict: false },
  });
  const file = project.createSourceFile("bodies.ts", source, { overwrite: true });
  return project
    .getProgram()
    .getSemanticDiagnostics(file)
    .flatMap(({ compilerObject: { code, start = 0, messageText } }) => {
      const message = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n", 1).join("");
      const isOfResult =
        code === NO_RETURN || (code === NOT_ASSIGNABLE && isReturned(file.getDescendantAtPos(start)?.compilerNode));
      const isMixed = code === WRONG_OPERANDS && /'(bigint|-?\d+n)'/.test(message);
      return isOfResult
        ? { offset: start, message: `The result has the wrong type. ${message}` }
        : isMixed
          ? { offset: start, message }
          : [];
    });
}

/** Whether the node is part of what a body itself returns, and not a function inside it. */
function isReturned(node: ts.Node | undefined): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  return (
    statement !== undefined &&
    ts.isReturnStatement(statement) &&
    owner !== undefined &&
    ts.isVoidExpression(owner.parent)
  );
}
