import { z } from "zod";
import { WIDTHS } from "../../runtime/widths.js";
import { BASE_OF_C, LANGUAGES, RESULT_ROLES, ROLES } from "../model/definitions.js";
import { TYPE_WORDS } from "../model/element-types.js";

const oneOrMore = <T extends z.ZodType>(item: T) => z.union([item, z.array(item).min(1)]);

const identifier = z.string().regex(/^[A-Za-z][A-Za-z0-9_]*$/, "Use letters, digits and `_`, and start with a letter.");
const fileSafeName = z.string().regex(/^[A-Za-z][\w-]*$/, "Use letters, digits, `_` and `-`, and start with a letter.");
const text = z.string().regex(/\S/, "This must not be empty.");
const types = oneOrMore(z.enum(TYPE_WORDS)).describe("Element types and groups of them.");
const targets = oneOrMore(z.string());

const role = z.enum([...ROLES, ...RESULT_ROLES.map((name) => `${name}...` as const)]);
const of = z
  .string()
  .describe("Its element type, if not the primitive's: a `type` parameter, a fixed type, or a relative such as Wide.");

const parameter = z.union([
  role,
  z.strictObject({
    role,
    of: of.optional(),
    default: z.union([z.number(), z.boolean()]).optional(),
    writable: z.boolean().optional().describe("For an array: the definitions write to it."),
    halves: z.boolean().optional().describe("For an array of u16: it takes a Float16Array too, as its bits."),
    below: z
      .union([z.enum(["lanes", "lanes+1", "bits"]), z.int().min(1).max(256)])
      .optional()
      .describe("For an immediate: it is at least 0 and less than this."),
    types: types.optional().describe("For a type: the element types that it may be."),
    width: z.enum(["any", "same", "double", "half"]).optional().describe("For a type: its width against the first."),
  }),
]);

const coverage = { types: types.optional(), to: types.optional().describe("The second types that this covers.") };

const referenceClause = z.strictObject({
  ...coverage,
  lane: text.optional().describe("An expression for one lane of the result."),
  body: text.optional().describe("Statements over whole vectors, as arrays of lanes."),
});

/** Where a primitive with several results has a list. It is split before it is validated, so only editors see that. */
export const PER_RESULT = z.registry();

const widths = oneOrMore(z.literal([...WIDTHS, "lane"]))
  .optional()
  .describe("The register widths that this is for. There it comes before an entry for every width.");

const bodies = {
  definitions: z
    .array(
      z.strictObject({
        target: targets,
        ...coverage,
        bits: widths,
        laneByLane: z.boolean().optional().describe("It handles the lanes one at a time, so kernels are warned of it."),
        requires: oneOrMore(z.string())
          .optional()
          .describe("Optional features of the target. It is used only where they were asked for."),
        override: z.boolean().optional().describe("It replaces the definition for the same target and type."),
        implementation: text.describe("A Handlebars template, in the target's language.").register(PER_RESULT),
      }),
    )
    .optional()
    .describe("Bodies in the targets' own languages."),
  unsupported: z
    .array(z.strictObject({ target: targets, ...coverage, bits: widths, reason: text }))
    .optional()
    .describe("Targets that cannot have this primitive, and why."),
};

/** Text stands for what JSON has no number for: "NaN", "-Infinity", "-0", and integers beyond 2^53. */
const exampleValue = oneOrMore(z.union([z.number(), z.boolean(), z.string()]));

const example = z.strictObject({
  types: types.optional(),
  bits: z.literal(WIDTHS).optional().describe("The register width, if the result depends on it."),
  args: z.array(exampleValue).describe("A list is a vector, repeated to fill the lanes, or an array."),
  result: exampleValue.clone().register(PER_RESULT),
});

const primitiveSchema = z.strictObject({
  name: identifier.describe("What callers write. Several primitives may share it."),
  functor: identifier.optional().describe("A unique name. It defaults to `name`."),
  alias: identifier.optional().describe("Another name, which reaches only the overloads that have it."),
  summary: text.describe("One sentence, for editors and docs."),
  types,
  params: z.record(identifier, parameter).optional().describe("Each parameter's name and role, in order."),
  returns: z
    .union([z.enum([...RESULT_ROLES, "void"]), z.strictObject({ role: z.enum(RESULT_ROLES), of: of.optional() })])
    .register(PER_RESULT)
    .optional(),
  resultOf: identifier.optional().describe("Set by Lanesmith on each part of a primitive with several results."),
  priority: z.int().optional().describe("Settles collisions: the highest owns the name. It defaults to 0."),
  internal: z.boolean().optional().describe("Only other primitives' bodies may call it."),
  inline: z.boolean().optional().describe("Compile `portable` at each call, so that constant arguments fold."),
  cold: z.boolean().optional().describe("It is large and rarely runs, so kernels call one copy of it."),
  reference: z
    .union([text, referenceClause, z.array(referenceClause).min(1)])
    .optional()
    .describe("The meaning, in plain TypeScript. A string is an expression for one lane."),
  bounds: text.optional().describe("Kernel TypeScript that checks the array accesses before any body runs."),
  atMost: text.optional().describe("Kernel TypeScript: the greatest lane of the result, given those of the operands."),
  portable: text.optional().describe("Kernel TypeScript over other primitives, with `V` for the element type."),
  ...bodies,
  tolerance: z
    .union([
      z.enum(["fused", "reassociated"]),
      z.strictObject({ ulps: z.number().positive() }),
      z.strictObject({ relative: z.number().positive() }),
    ])
    .optional()
    .describe("How a float result may differ from the reference. Without it, the bits are the same."),
  caution: z
    .strictObject({ when: text.describe("Kernel TypeScript that returns a constant."), say: text })
    .optional()
    .describe("A warning for the calls whose result depends on the target in a way that surprises."),
  examples: z.array(example).optional().describe("Inputs and results, which become tests and docs."),
});

/** A primitive, or an override of one, which need not repeat its keys. */
const entry = primitiveSchema
  .partial({ name: true, summary: true, types: true })
  .extend({ override: z.boolean().optional().describe("Its bodies replace those of the functor of this name.") })
  .meta({
    anyOf: [{ required: ["name", "summary"] }, { required: ["override"] }, { required: ["definitions"] }],
  });

const extension = z.strictObject({
  functor: identifier.describe("A functor that is defined elsewhere."),
  override: z
    .boolean()
    .optional()
    .describe("These definitions replace those that it has for the same target and type."),
  ...bodies,
});

export const familySchema = z.strictObject({
  family: fileSafeName,
  uses: z.array(fileSafeName).optional().describe("Other families whose helpers this file's bodies may call."),
  helpers: text.optional().describe("Kernel TypeScript functions and constants for this file's portable bodies."),
  primitives: z.array(entry).nullish(),
  extensions: z.array(extension).nullish().describe("More definitions for functors from other files."),
});

const template = z.union([z.string(), z.number()]);
const byType = z.union([template, z.partialRecord(z.enum(TYPE_WORDS), template)]);

const TARGET_WORD = /^[a-z][a-z0-9_]*$/;
const TARGET_WORD_RULE = "Use lower-case letters, digits and `_`, and start with a letter.";
const targetWord = z.string().regex(TARGET_WORD, TARGET_WORD_RULE);

const macro = z.string().regex(/^\w+$/, "Use the name of a macro.");

const optionalFeature = z.strictObject({
  features: z.array(z.string()).describe("The compiler's flags that enable it."),
  macro: macro.describe("The macro that those flags define."),
  probe: text.describe("A C expression that is true on a machine that has it."),
});

const toolchain = z.strictObject({
  macro: macro.describe("What a compiler for these processors defines. It defaults to __ARCHITECTURE__."),
  triple: text.describe("What cross-compilers are named for. It defaults to ARCHITECTURE-linux-gnu."),
  node: text.describe("Node's process.arch there. It defaults to the architecture."),
  emulator: text.describe("The program that runs their code elsewhere. It defaults to qemu-ARCHITECTURE."),
  cpu: text.describe("The processor that the emulator is given, after -cpu."),
});

const constraint = z.string().regex(/^\w+$/, "Use the letters of a constraint of inline assembly.");

export const targetSchema = z.strictObject({
  target: z.string().regex(new RegExp(`${TARGET_WORD.source}|^${BASE_OF_C}$`), TARGET_WORD_RULE),
  summary: text,
  extends: z.string().optional().describe("The target whose definitions and settings this one inherits."),
  abstract: z.boolean().optional().describe("It is never built: it holds what the targets that extend it share."),
  language: z.enum(LANGUAGES).optional(),
  rank: z.int().optional().describe("Dispatch prefers a higher rank. It defaults to one above the extended target's."),
  bits: z.literal([...WIDTHS, "lane"]).optional(),
  representation: z.strictObject({ register: byType, mask: byType, imask: byType }).partial().optional(),
  variables: z.record(identifier, byType).optional().describe("Template variables: one value, or one for each type."),
  helpers: z.record(identifier, text).optional().describe("Declarations, emitted wherever a body mentions their name."),
  features: z.array(z.string()).optional().describe("What the toolchain must enable, beyond the extended target's."),
  probe: text
    .optional()
    .describe("WAT that runs only on a machine that has this target, or a C expression true there."),
  architecture: targetWord.optional().describe("For C: the processor family, as `uname -m` names it."),
  toolchain: toolchain.partial().optional().describe("For C: what tools call that family."),
  constraints: z
    .strictObject({ register: constraint, mask: constraint, float: constraint })
    .partial()
    .optional()
    .describe("For C: how inline assembly asks for a register for each of these. Without one, memory is used."),
  predicates: z.boolean().optional().describe("For C: a mask is neither a vector nor an integer."),
  includes: z.array(text).optional().describe("For C: the system headers that its bodies need."),
  optional: z.record(targetWord, optionalFeature).optional().describe("For C: features that definitions may require."),
});

export type PrimitiveData = z.infer<typeof primitiveSchema>;
export type EntryData = z.infer<typeof entry>;
export type FamilyData = z.infer<typeof familySchema>;
export type TargetData = z.infer<typeof targetSchema>;
export type ByTypeData = z.infer<typeof byType>;
export type ExtensionData = z.infer<typeof extension>;
