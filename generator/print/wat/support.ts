// What the IR means that no single instruction does. Each is emitted only where it is used.

function totalDivision(type: "i32" | "i64", instruction: "div_s" | "div_u" | "rem_s" | "rem_u"): [string, string] {
  const overflow =
    instruction === "div_s"
      ? `\n  (if (${type}.eq (local.get $b) (${type}.const -1)) (then (return (${type}.sub (${type}.const 0) (local.get $a)))))`
      : "";
  const text = `(func $lanesmith.${type}_${instruction} (param $a ${type}) (param $b ${type}) (result ${type})
  (if (${type}.eqz (local.get $b)) (then (return (${type}.const 0))))${overflow}
  (${type}.${instruction} (local.get $a) (local.get $b)))`;
  return [`${type}_${instruction}`, text];
}

function extremum(name: "i32_min_s" | "i32_max_s", comparison: string): [string, string] {
  const text = `(func $lanesmith.${name} (param $a i32) (param $b i32) (result i32)
  (select (local.get $a) (local.get $b) (i32.${comparison} (local.get $a) (local.get $b))))`;
  return [name, text];
}

const WRAP_TO_I64 = `;; Truncates, modulo 2^64. NaN and the infinities give 0, as they do for JavaScript's bit operators.
(func $lanesmith.wrapToI64 (param $x f64) (result i64)
  (if (f64.ge (f64.abs (local.get $x)) (f64.const 0x1p63))
    (then
      (local.set $x
        (f64.sub (local.get $x)
          (f64.mul (f64.nearest (f64.mul (local.get $x) (f64.const 0x1p-64))) (f64.const 0x1p64))))
      (if (f64.eq (local.get $x) (f64.const 0x1p63)) (then (local.set $x (f64.const -0x1p63))))))
  (i64.trunc_sat_f64_s (local.get $x)))`;

const REMAINDER_OF_INTS = `;; JavaScript's % on 32-bit integers: NaN for a zero divisor, and the dividend's sign even on a zero.
(func $lanesmith.remainderOfInts (param $a f64) (param $b i32) (result f64)
  (if (i32.eqz (local.get $b)) (then (return (f64.const nan))))
  (f64.copysign (f64.convert_i32_s (i32.rem_s (i32.trunc_sat_f64_s (local.get $a)) (local.get $b))) (local.get $a)))`;

const REMAINDER_OF_NUMBERS = `;; JavaScript's %. Only operands that are not both safe integers need JavaScript itself.
(func $lanesmith.remainderOfNumbers (param $a f64) (param $b f64) (result f64)
  (if (i32.and
        (i32.and (f64.eq (f64.trunc (local.get $a)) (local.get $a)) (f64.eq (f64.trunc (local.get $b)) (local.get $b)))
        (i32.and
          (f64.lt (f64.add (f64.abs (local.get $a)) (f64.abs (local.get $b))) (f64.const 0x1p53))
          (f64.ne (local.get $b) (f64.const 0))))
    (then
      (return (f64.copysign
        (f64.convert_i64_s (i64.rem_s (i64.trunc_f64_s (local.get $a)) (i64.trunc_f64_s (local.get $b))))
        (local.get $a)))))
  (call $lanesmith.remainder (local.get $a) (local.get $b)))`;

const ROUND = `;; Halves round up, and the sign of zero is kept: ceil does both, unless it went more than half a step.
(func $lanesmith.round (param $x f64) (result f64)
  (local $up f64)
  (local.set $up (f64.ceil (local.get $x)))
  (f64.sub (local.get $up) (f64.convert_i32_s (f64.gt (f64.sub (local.get $up) (f64.const 0.5)) (local.get $x)))))`;

export const SUPPORT_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ...(["i32", "i64"] as const).flatMap((type) =>
    (["div_s", "div_u", "rem_s", "rem_u"] as const).map((instruction) => totalDivision(type, instruction)),
  ),
  extremum("i32_min_s", "lt_s"),
  extremum("i32_max_s", "gt_s"),
  ["remainderOfNumbers", REMAINDER_OF_NUMBERS],
  ["round", ROUND],
  ["wrapToI64", WRAP_TO_I64],
  ["remainderOfInts", REMAINDER_OF_INTS],
]);
