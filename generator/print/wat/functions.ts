import { arraysDeclaredIn } from "../../compile/ir/arrays.js";
import { lengthOf, numberOf, unary } from "../../compile/ir/build.js";
import { failureCondition } from "../../compile/ir/checks.js";
import type {
  ArrayRef,
  Check,
  Expression,
  Failure,
  FunctionShape,
  Routine,
  Statement,
} from "../../compile/ir/nodes.js";
import { bytesOf, type Type } from "../../compile/ir/types.js";
import { arrayUseOf } from "../../compile/ir/usage.js";
import { forEachStatement, splitExitTest } from "../../compile/ir/walk.js";
import { asLines } from "../text.js";
import { form, tall, type WatModule } from "./context.js";
import { accessInstruction, printAddress, printExpression } from "./expressions.js";
import { wideStoreAt } from "./wide-accesses.js";

export interface WatFunction {
  readonly symbol: string;
  readonly exportName?: string;
  readonly shape: FunctionShape | Routine;
  /** A kernel takes every array's length after its address. A routine takes only the lengths that it reads. */
  readonly takesAllLengths?: boolean;
}

export function printFunction({ symbol, exportName, shape, takesAllLengths }: WatFunction, module: WatModule): string {
  const hasArrays = shape.params.some(({ kind }) => kind === "array");
  const measured = hasArrays ? arrayUseOf(shape.statements).measured : undefined;
  const params = shape.params.flatMap((param) => {
    if (param.kind === "variable") return [`(param $${param.name} ${module.typeName(param.type)})`];
    const length = takesAllLengths || measured?.has(param) ? [`(param $${param.name}.length i32)`] : [];
    return [`(param $${param.name} i32)`, ...length];
  });
  const result = shape.result ? [`(result ${module.typeName(shape.result)})`] : [];
  const head = [`func $${symbol}`, ...(exportName ? [`(export "${exportName}")`] : []), ...params, ...result].join(" ");
  return tall(head, "native" in shape && shape.native ? [shape.native.text] : new BodyPrinter(module).print(shape));
}

/** In bytes. `memory.fill` is a call, which costs more than this many stores. */
const MOST_STORED_ZEROS = 256;

class BodyPrinter {
  /** The failures that this function can have, by the globals that hold their codes. */
  private readonly codes = new Map<string, Failure>();
  private readonly locals = new Set<string>();
  /** Code that sets each local which holds how many places an access of some size can start at. */
  private readonly limits = new Map<string, { readonly array: ArrayRef; readonly code: string }>();

  constructor(private readonly module: WatModule) {}

  print({ statements, result }: FunctionShape): readonly string[] {
    const { locals } = this;
    forEachStatement(statements, (one) => {
      if (one.kind === "declare")
        locals.add(`(local $${one.variable.name} ${this.module.typeName(one.variable.type)})`);
      if (one.kind === "check") this.planLimit(one);
    });
    for (const { name, base } of arraysDeclaredIn(statements))
      if (base) locals.add(`(local $${name} i32) (local $${name}.length i32)`);
    const body = this.list(statements);
    const last = statements.at(-1);
    if (last?.kind !== "return" && (result || this.codes.size > 0)) body.push(result ? "(unreachable)" : "(return)");
    // Failures jump out to the end of the function, so that no loop contains a call.
    const guarded = [...this.codes].reduce(
      (inner, [code, { shown = [] }]) => [
        tall(`block ${code}`, inner),
        ...shown.map(
          ({ type }, position) =>
            `(call $lanesmith.show_${this.module.typeName(type)} (local.get ${this.shownName(type, position)}))`,
        ),
        `(call $lanesmith.fail (global.get ${code}))`,
        "(unreachable)",
      ],
      body,
    );
    return [
      ...locals,
      ...Array.from(this.limits.keys(), (name) => `(local ${name} i32)`),
      ...this.limitsOf((array) => !array.base),
      ...guarded,
    ];
  }

  private list(statements: readonly Statement[]): string[] {
    let next = 0;
    return statements.flatMap((statement, position) => {
      if (position < next) return [];
      const store = wideStoreAt(statements, position);
      if (!store) return asLines(this.statement(statement));
      next = position + store.count;
      const address = printAddress(store.array, store.index, this.module);
      return form(`${accessInstruction("store", store.element)} align=1`, address, this.expression(store.value));
    });
  }

  /** The local that takes a value to the place where a failure is reported. */
  private shownName(type: Type, position: number): string {
    const name = `$_shown${position}.${type}`;
    this.locals.add(`(local ${name} ${this.module.typeName(type)})`);
    return name;
  }

  private expression(expression: Expression): string {
    return printExpression(expression, this.module);
  }

  private labelOf(failure: Failure): string {
    const code = this.module.codeOf(failure);
    this.codes.set(code, failure);
    return code;
  }

  private statement(statement: Statement): string | readonly string[] {
    switch (statement.kind) {
      case "declare":
      case "assign":
        return statement.value ? form(`local.set $${statement.variable.name}`, this.expression(statement.value)) : [];
      case "write": {
        const { array, index, value } = statement;
        return form(
          accessInstruction("store", array.element),
          printAddress(array, index, this.module),
          this.expression(value),
        );
      }
      case "perform": {
        const call = printExpression(statement.call, this.module);
        return statement.call.routine.result ? form("drop", call) : call;
      }
      case "check":
        return form(`br_if ${this.labelOf(statement.failure)}`, this.failureTest(statement));
      case "view": {
        const { array, start, length } = statement;
        return [
          form(`local.set $${array.name}`, printAddress(array.base, start, this.module)),
          form(`local.set $${array.name}.length`, this.expression(length)),
          ...this.limitsOf((one) => one === array),
        ];
      }
      case "if": {
        const otherwise = statement.ifFalse.length > 0 ? [tall("else", this.list(statement.ifFalse))] : [];
        return tall("if", [
          this.expression(statement.condition),
          tall("then", this.list(statement.ifTrue)),
          ...otherwise,
        ]);
      }
      case "block":
        return tall(`block $${statement.label.name}`, this.list(statement.body));
      case "loop":
        return this.loop(statement);
      case "break":
        return `(br $${statement.label.name})`;
      case "return":
        return statement.value ? form("return", this.expression(statement.value)) : "(return)";
      case "fail":
        return [
          ...(statement.values ?? []).map((value, position) =>
            form(`local.set ${this.shownName(value.type, position)}`, this.expression(value)),
          ),
          `(br ${this.labelOf(statement.failure)})`,
        ];
      case "allocate": {
        const { array } = statement;
        const bytes = (array.size ?? 0) * bytesOf(array.element);
        const address = printAddress(array, undefined, this.module);
        if (bytes > MOST_STORED_ZEROS) return form("memory.fill", address, "(i32.const 0)", `(i32.const ${bytes})`);
        // Its place is padded.
        return Array.from({ length: Math.ceil(bytes / 8) }, (_, word) =>
          form(`i64.store offset=${8 * word}`, address, "(i64.const 0)"),
        );
      }
    }
  }

  /** The test is repeated at the bottom, so that each round takes one jump instead of two. */
  private loop(loop: Statement & { kind: "loop" }): string {
    const { exitWhen, body } = splitExitTest(loop);
    const [exit, again] = [`$${loop.label.name}`, `$${loop.label.name}.again`];
    const repeat = exitWhen ? form(`br_if ${again}`, this.expression(unary("not", exitWhen))) : `(br ${again})`;
    const entry = exitWhen ? [form(`br_if ${exit}`, this.expression(exitWhen))] : [];
    return tall(`block ${exit}`, [...entry, tall(`loop ${again}`, [...this.list(body), repeat])]);
  }

  /** For a constant count, one unsigned comparison also catches a negative start. */
  private failureTest(check: Check): string {
    const count = numberOf(check.count) ?? 0;
    if (count <= 0) return this.expression(failureCondition(check));
    const limit = count === 1 ? this.expression(lengthOf(check.array)) : `(local.get ${limitName(check.array, count)})`;
    return form("i32.ge_u", this.expression(check.start), limit);
  }

  private planLimit({ array, count }: Check): void {
    const known = numberOf(count) ?? 0;
    if (known <= 1) return;
    const name = limitName(array, known);
    const room = form("i32.sub", this.expression(lengthOf(array)), `(i32.const ${known - 1})`);
    const code = form(`local.set ${name}`, form("call $lanesmith.i32_max_s", room, "(i32.const 0)"));
    this.limits.set(name, { array, code });
  }

  private limitsOf(isWanted: (array: ArrayRef) => boolean): readonly string[] {
    return [...this.limits.values()].filter(({ array }) => isWanted(array)).map(({ code }) => code);
  }
}

const limitName = (array: ArrayRef, count: number): string => `$${array.name}.starts${count}`;
