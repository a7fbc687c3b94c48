import { type ArrayRef, type Failure, type KernelFunction, MATH_FUNCTIONS } from "../../compile/ir/nodes.js";
import { routinesUsedBy } from "../../compile/ir/usage.js";
import { isNeverInlined } from "../../compile/size.js";
import type { Target } from "../../model/definitions.js";
import { ARRAY_CONSTRUCTORS } from "../../model/element-types.js";
import { helpersFor } from "../text.js";
import { symbolOf, tall, WatModule } from "./context.js";
import { printFunction } from "./functions.js";
import { SUPPORT_FUNCTIONS } from "./support.js";

export interface KernelWat {
  readonly text: string;
  /** What each code that the module passes to `fail` means. */
  readonly failures: readonly Failure[];
  /** How much memory its constant tables and local arrays need. */
  readonly tableBytes: number;
}

const NEVER_INLINE = String.raw`(@binaryen.inline "\00")`;

/** A module for one kernel, which it exports as `run`. */
export function printKernelModule(kernel: KernelFunction, target: Target): KernelWat {
  const module = new WatModule(target);
  const functions = [
    ...routinesUsedBy([kernel]).map((routine) => {
      const text = printFunction({ symbol: symbolOf(routine), shape: routine }, module);
      return isNeverInlined(routine) ? `${NEVER_INLINE}\n${text}` : text;
    }),
    printFunction({ symbol: "kernel.run", exportName: "run", shape: kernel, takesAllLengths: true }, module),
  ];
  const text = `${tall("module", [...printPreamble(module, functions), ...functions])}\n`;
  return {
    text,
    failures: [...module.failures.values()],
    tableBytes: layOutTables(module).bytes.length + module.localBytes,
  };
}

/** The imports, tables and helpers that the printed functions need. */
export function printPreamble(module: WatModule, functions: readonly string[]): readonly string[] {
  const importIf = (isUsed: boolean, name: string, description: string): string[] =>
    isUsed ? [`(import "lanesmith" "${name}" ${description})`] : [];
  const usesRemainder = functions.some((text) => /\$lanesmith\.remainder(OfNumbers)?\b/.test(text));
  const values = [...module.failures.values()].flatMap((failure) => failure.shown ?? []);
  const shown = new Set(values.map(({ type }) => module.typeName(type)));
  return [
    ...importIf(true, "memory", "(memory 1)"),
    ...importIf(module.tables.size + module.localBytes > 0, "tables", "(global $tables i32)"),
    ...importIf(module.failures.size > 0, "fail", "(func $lanesmith.fail (param i32))"),
    ...importIf(shown.has("f64"), "show", "(func $lanesmith.show_f64 (param f64))"),
    ...importIf(shown.has("i32"), "show", "(func $lanesmith.show_i32 (param i32))"),
    ...importIf(shown.has("i64"), "show", "(func $lanesmith.show_i64 (param i64))"),
    ...importIf(usesRemainder, "remainder", "(func $lanesmith.remainder (param f64 f64) (result f64))"),
    ...[...module.mathImports]
      .sort()
      .map(
        (name) =>
          `(import "Math" "${name}" (func $Math.${name} (param${" f64".repeat(MATH_FUNCTIONS[name])}) (result f64)))`,
      ),
    ...Array.from(module.failures.keys(), printGlobal),
    ...(module.localBytes > 0 ? [printGlobal("$_locals", layOutTables(module).bytes.length)] : []),
    ...(module.tables.size > 0 ? printTables(module) : []),
    ...helpersFor({ helpers: SUPPORT_FUNCTIONS }, functions),
    ...helpersFor(module.target, functions),
  ];
}

const printGlobal = (name: string, value: number): string => `(global ${name} i32 (i32.const ${value}))`;

/** Each table starts at a multiple of 16 bytes. */
export function layOutTables({ tables }: WatModule): { readonly bytes: Buffer; readonly globals: readonly string[] } {
  let bytes = Buffer.alloc(0);
  const globals = Array.from(tables, ([name, table]) => {
    const [offset, own] = [bytes.length, bytesOfTable(table)];
    bytes = Buffer.concat([bytes, own], offset + Math.ceil(own.length / 16) * 16);
    return printGlobal(name, offset);
  });
  return { bytes, globals };
}

function printTables(module: WatModule): readonly string[] {
  const { bytes, globals } = layOutTables(module);
  const lines =
    bytes
      .toString("hex")
      .replace(/../g, "\\$&")
      .match(/.{1,96}/g) ?? [];
  return [
    ...globals,
    tall(
      "data (global.get $tables)",
      lines.map((line) => `"${line}"`),
    ),
  ];
}

function bytesOfTable({ element, values = [] }: ArrayRef): Uint8Array {
  return new Uint8Array(Object.assign(new ARRAY_CONSTRUCTORS[element](values.length), values).buffer);
}
