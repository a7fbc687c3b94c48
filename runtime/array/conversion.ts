import { describe, isClamped } from "../arrays.js";
import type { ElementType } from "../element-types.js";
import { mapOperands, type Storage } from "./elementwise.js";
import { classNameOf, type Dispatcher, typeOfTag } from "./function.js";
import { bitsOfHalves, checkAs, readFloats, recoder } from "./halves.js";
import { isTypedArray, type Operand, type Options, readOperand, readOptions } from "./operands.js";
import type { Plan } from "./plan.js";
import { asType, CLAMPED_BYTES } from "./promotion.js";

/** The kind of `cast`. */
export function conversion(): Plan {
  return { general, arity: 1, arrays: 1 };
}

function general(dispatcher: Dispatcher, [a, type]: readonly unknown[], given: unknown): unknown {
  const options = readOptions(dispatcher, given, ["out", "where", "as"]);
  const input = readFloats(dispatcher, "a", a, options.as);
  checkAs(dispatcher, options.as, [input]);
  if (type === "f16" || type === "bf16") return toHalves(dispatcher, input, type, options);
  if (typeof type === "function" && type.name === "Float16Array") {
    const bits = toHalves(dispatcher, input, "f16", options);
    const halvesOf = (data: unknown): unknown => Reflect.construct(type, [Object(data).buffer]);
    return (
      options.out ?? (isTypedArray(bits) ? halvesOf(bits) : { ...Object(bits), data: halvesOf(Object(bits).data) })
    );
  }
  if (typeof type === "function" && type.name === "Uint8ClampedArray") {
    if (options.out !== undefined && !isClamped(readOperand(dispatcher, "out", options.out).data))
      throw new TypeError("cast: `out` must be a Uint8ClampedArray, as `type` is.");
    return castTo(dispatcher, input, input.type, options, { Array: CLAMPED_BYTES });
  }
  const to = typeof type === "function" ? typeOfTag(type.name) : undefined;
  if (to) return castTo(dispatcher, input, to, options);
  if (typeof type === "string") throw new TypeError(`cast: \`type\` must be a class, "f16" or "bf16", not "${type}".`);
  throw new TypeError(`cast: \`type\` must be a typed array class such as Float32Array, not ${describe(type)}.`);
}

/** Anything but `f32` is rounded from `f64`, so that it is rounded only once. */
function toHalves(dispatcher: Dispatcher, input: Operand, format: "f16" | "bf16", options: Options): unknown {
  const type = input.type === "f32" ? "f32" : "f64";
  const recode = recoder(dispatcher.kernel(format === "f16" ? "toF16" : "toBF16", type, "a"));
  const out = (format === "f16" && bitsOfHalves(options.out)) || options.out;
  const result = castTo(
    dispatcher,
    asType(input, type),
    type,
    { out, where: options.where },
    { Array: Uint16Array, recode },
  );
  return options.out ?? result;
}

function castTo(dispatcher: Dispatcher, input: Operand, to: ElementType, options: Options, storage?: Storage): unknown {
  const kernel = dispatcher.find("main", `${input.type}_${to}`);
  if (kernel) return mapOperands(dispatcher, kernel, [input], options, storage);
  const [from, wanted] = [input.type, to].map(classNameOf);
  throw new TypeError(`cast: this package has no conversion of \`a\` from ${from} to ${wanted}.`);
}
