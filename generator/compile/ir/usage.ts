import type { ArrayRef, Call, FunctionShape, Routine, Statement } from "./nodes.js";
import { forEachExpression, forEachStatement } from "./walk.js";

/** The routines that the function itself calls, once for each call. */
export function calleesOf({ statements }: FunctionShape): readonly Routine[] {
  const callees: Routine[] = [];
  forEachExpression(statements, (node) => {
    if (node.kind === "call") callees.push(node.routine);
  });
  return callees;
}

/** Every routine that the functions reach, each after those that it calls. */
export function routinesUsedBy(functions: readonly FunctionShape[]): readonly Routine[] {
  const found = new Set<Routine>();
  const visit = (caller: FunctionShape): void => {
    for (const callee of calleesOf(caller)) {
      if (found.has(callee)) continue;
      visit(callee);
      found.add(callee);
    }
  };
  functions.forEach(visit);
  return [...found];
}

export interface ArrayUse {
  readonly used: ReadonlySet<ArrayRef>;
  /** Directly, or through a view. */
  readonly written: ReadonlySet<ArrayRef>;
  /** Those whose length the statements need. */
  readonly measured: ReadonlySet<ArrayRef>;
}

export function arrayUseOf(statements: readonly Statement[]): ArrayUse {
  const [used, written, measured] = [new Set<ArrayRef>(), new Set<ArrayRef>(), new Set<ArrayRef>()];
  forEachStatement(statements, (statement) => {
    if (statement.kind === "write") written.add(statement.array);
    if (statement.kind === "check") measured.add(statement.array);
    if (statement.kind === "view") used.add(statement.array.base);
  });
  forEachExpression(statements, (node) => {
    if (node.kind === "length") measured.add(node.array);
    if (node.kind === "read" || node.kind === "address") used.add(node.array);
    if (node.kind !== "call") return;
    for (const [position, arg] of node.args.entries()) {
      if (arg.kind !== "array") continue;
      used.add(arg);
      if (isWritable(node.routine, position)) written.add(arg);
    }
  });
  for (const { base } of written) if (base) written.add(base);
  return { used: new Set([...used, ...written]), written, measured };
}

export function takesArray({ args }: Call): boolean {
  return args.some(({ kind }) => kind === "array");
}

/** Whether the argument at a position of a call is an index into the array before it. */
export function isIndexAt({ instance, params }: Routine, position: number): boolean {
  return instance.primitive.params.some(({ name, role }) => role === "index" && name === params[position]?.name);
}

export function isWritable(routine: Routine, position: number): boolean {
  const param = routine.params[position];
  if (param?.kind !== "array") return false;
  if (!routine.native) return arrayUseOf(routine.statements).written.has(param);
  return routine.instance.primitive.params.some(({ name, writable }) => writable && name === param.name);
}

export function tablesUsedBy(functions: readonly FunctionShape[]): readonly ArrayRef[] {
  const arrays = new Set(functions.flatMap(({ statements }) => [...arrayUseOf(statements).used]));
  return [...arrays].filter((array) => array.values !== undefined);
}
