import type { ts } from "ts-morph";
import { convert, literal, numberOf } from "../../ir/build.js";
import { type Expression, type Failure, MOST_SHOWN, type Statement } from "../../ir/nodes.js";
import { isVectorType } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import {
  type Argument,
  type CallSite,
  describeValue,
  expectNumber,
  isExpression,
  type Tuple,
  type Value,
  VOID,
} from "../core/values.js";
import { builtinFunction } from "../library/globals.js";
import { emitCheck, lowerWholeIndex } from "./arrays.js";

// A kernel has constant strings, and messages for errors, which may show values that are known only at run time.

type Text = Value & { kind: "string" | "message" };

export function isText(value: Value): value is Text {
  return value.kind === "string" || value.kind === "message";
}

export function memberOfString(text: string, name: string): Value | undefined {
  if (name === "length") return literal(text.length);
  if (name === "split") return builtinFunction(name, (site) => split(text, site));
  return name === "charCodeAt" ? builtinFunction(name, (site) => codeAt(text, site)) : undefined;
}

function tupleOf(texts: readonly string[]): Tuple {
  return { kind: "tuple", items: texts.map((text) => ({ kind: "string", text })) };
}

export function charactersOf(text: string): Tuple {
  return tupleOf([...text]);
}

function split(text: string, { args: [separator, limit], node }: CallSite): Tuple {
  if (separator?.value.kind === "string" && !limit) return tupleOf(text.split(separator.value.text));
  throw refusal(node, "call", "`split` takes one constant string in a kernel.");
}

/** `text[position]`. */
export function characterAt(text: string, position: Argument, lowering: Lowering): Value {
  const index = expectNumber(position, "An index");
  const known = numberOf(index) ?? (lowering.unrollFor(index) ? 0 : undefined);
  const character = known === undefined ? undefined : text[known];
  if (known !== undefined) return character === undefined ? VOID : { kind: "string", text: character };
  throw refusal(
    position.node,
    "not-constant",
    "A character cannot be chosen at run time. For its code, use `charCodeAt(index)`.",
  );
}

function codeAt(text: string, { args: [position], lowering }: CallSite): Value {
  const { builder, environment } = lowering;
  const known = position ? numberOf(expectNumber(position, "An index")) : 0;
  if (known !== undefined || !position) return literal(text.charCodeAt(known ?? 0));
  const codes = Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
  const array = environment.table({ element: codes.every((code) => code < 256) ? "u8" : "u16" }, codes);
  const index = lowerWholeIndex(position, lowering);
  emitCheck(array, index, literal(1), lowering);
  return builder.compute({ kind: "read", type: array.item, array, index }, "code");
}

/** The pieces of a template, or the operands of `+`, as one text. */
export function joinText(pieces: readonly Argument[], { builder }: Lowering): Text {
  const parts: (string | Expression)[] = [""];
  for (const part of pieces.flatMap(partsOf)) {
    if (typeof part === "string") parts.push(`${parts.pop()}${part}`);
    else parts.push(builder.fixExpression(part), "");
  }
  const [text] = parts;
  return parts.length === 1 && typeof text === "string" ? { kind: "string", text } : { kind: "message", parts };
}

function partsOf({ value, node }: Argument): readonly (string | Expression)[] {
  if (value.kind === "string") return [value.text];
  if (value.kind === "message") return value.parts;
  if (value.kind === "constant" || value.kind === "wide bigint") return [String(value.value)];
  if (value.kind === "void") return ["undefined"];
  if (isExpression(value) && !isVectorType(value.type)) return [value];
  throw refusal(node, "type", `A message cannot show a ${describeValue(value)}. Show a number from it.`);
}

/** The statement that throws an error with this message. */
export function failWith(error: Failure["error"], text: Text, node: ts.Node, lowering: Lowering): Statement {
  const parts = text.kind === "string" ? [text.text] : text.parts;
  const [message = "", ...after] = parts.filter((part) => typeof part === "string");
  const failure = lowering.isInLibrary ? lowering.failure(error, message) : { error, message };
  const given = parts.filter((part) => typeof part !== "string");
  if (given.length === 0) return { kind: "fail", failure };
  if (lowering.isInPrimitive)
    throw refusal(node, "unsupported", "A primitive throws with a fixed message. Leave the values out.");
  if (given.length > MOST_SHOWN)
    throw refusal(node, "too-large", `A message shows at most ${MOST_SHOWN} values. Leave some out.`);
  const shown = given.map((value, position) => {
    const type = value.type === "i64" || value.type === "u64" || value.type === "bool" ? value.type : "f64";
    return { type, text: after[position] ?? "", value: convert(value, type) } as const;
  });
  return {
    kind: "fail",
    failure: { ...failure, shown: shown.map(({ type, text }) => ({ type, text })) },
    values: shown.map(({ value }) => value),
  };
}
