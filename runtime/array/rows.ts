import { holdsBigInt, type TypedArray } from "../element-types.js";
import type { Rows } from "./declaration.js";
import type { Exported } from "./function.js";
import { checkAs, readFloats, WHOLE_VECTORS } from "./halves.js";
import { type ArrayKernel, LONGEST_CALL } from "./kernel.js";
import { type Caller, type Operand, type Options, readOperand, readOptions } from "./operands.js";
import { apartFrom } from "./overlap.js";
import { Pass } from "./pass.js";
import { type Plan, planFor } from "./plan.js";
import { asType, commonType, convert } from "./promotion.js";
import { readOut, resultFor } from "./sequences.js";
import { mismatch } from "./shapes.js";
import { SLOT_BYTES } from "./stage.js";
import { threads } from "./team.js";
import { flattened, type Track, walk } from "./walk.js";

const [QUERY_SLOT, ROWS_SLOT, SCORES_SLOT, ROW_SLOT] = [0, 1, 2, 3];

/** A call with its arguments checked, whose rows the kernel can take. */
export interface Scoring {
  readonly kernel: ArrayKernel;
  readonly query: Track;
  readonly rows: Track;
  readonly scores: TypedArray;
  readonly width: number;
  /** If the kernel reads halves itself. */
  readonly halves: { readonly isBF16: boolean } | undefined;
}

function scoreInBlocks({ kernel, query, rows, scores, width, halves }: Scoring, pass: Pass): void {
  const room = pass.isInPlace(rows, width) ? LONGEST_CALL : pass.slotLength;
  const most = Math.min(SLOT_BYTES / 8, Math.floor(room / width));
  const staged = pass.read(query, QUERY_SLOT, 0, width);
  for (let first = 0; first < scores.length; first += most) {
    const some = pass.stage.slot(SCORES_SLOT, "f64", Math.min(most, scores.length - first));
    const arrays = [some, staged, pass.read(rows, ROWS_SLOT, first * width, some.length * width)];
    if (halves) arrays.push(pass.stage.slot(ROW_SLOT, "f32", width));
    kernel.call(pass.stage, arrays, halves?.isBF16);
    convert(scores, some, first);
  }
}

/** The rows with two dimensions, the second of which is the query's. */
function asMatrix(caller: Caller, query: Operand, rows: Operand): Operand {
  const [width = 0] = query.shape;
  if (query.shape.length !== 1) throw new RangeError(`${caller.name}: \`query\` must have one dimension.`);
  if (rows.kind === "view") {
    if (rows.shape.length === 2 && rows.shape[1] === width) return rows;
    throw mismatch(caller, "`rows` must have two dimensions, the second as long as the query", query, rows);
  }
  const height = rows.data.length === 0 ? 0 : rows.data.length / width;
  if (!Number.isInteger(height)) throw mismatch(caller, "the rows are not as long as the query", query, rows);
  return { ...rows, kind: "view", shape: [height, width], stride: [width, 1] };
}

/** The kind of function that scores one query against many rows. */
export function rows(declared: Rows<Exported>): Plan {
  const general: Plan["general"] = (dispatcher, args, options) => {
    const allowed: (keyof Options)[] = declared.takesHalves ? ["out", "as"] : ["out"];
    const { as } = readOptions(dispatcher, options, allowed);
    const read = (name: string, value: unknown): Operand =>
      declared.takesHalves ? readFloats(dispatcher, name, value, as) : readOperand(dispatcher, name, value);
    const given = [read("query", args[0]), read("rows", args[1])] as const;
    checkAs(dispatcher, as, given);
    const type = commonType(given);
    const givenQuery = asType(given[0], type);
    const matrix = asMatrix(dispatcher, givenQuery, asType(given[1], type));
    const [height = 0, width = 0] = matrix.shape;
    const readsHalves = matrix.recode && width >= WHOLE_VECTORS && width <= SLOT_BYTES / 4;
    const ofHalves = readsHalves ? dispatcher.find("halves", type) : undefined;
    // The exact sums of 64-bit integers have no kernel for rows.
    const kernel =
      ofHalves ?? (holdsBigInt(type) ? dispatcher.find("main", type) : dispatcher.kernel("main", type, "query"));
    const out = readOut(dispatcher, options, "f64", allowed);
    const scores = resultFor(dispatcher, out, "f64", height);
    const query = out ? apartFrom(out, givenQuery, false) : givenQuery;
    const rows = out ? apartFrom(out, matrix, false) : matrix;
    const [queryTrack] = walk(query.shape, [query], "row-major");
    const { recode, ...bits } = rows;
    const [rowsTrack] = walk(rows.shape, [ofHalves ? asType(bits, "u16") : rows], "row-major");
    const pass = kernel && new Pass([kernel], [rowsTrack, queryTrack]);
    if (
      !kernel ||
      !pass ||
      width === 0 ||
      width > (pass.longestBlock === LONGEST_CALL ? LONGEST_CALL : pass.slotLength)
    ) {
      const score = dispatcher.pinned === undefined ? declared.pair : declared.pair.on(dispatcher.pinned);
      const [rowStep = 0, step = 0] = rows.stride;
      const plain = (operand: Operand): unknown => (operand.recode ? flattened(operand) : operand);
      const asked = plain(query);
      for (let i = 0; i < height; i++) {
        const row = { ...rows, shape: [width], stride: [step], offset: rows.offset + i * rowStep };
        scores[i] = Number(score(asked, plain(row)));
      }
      return scores;
    }
    const halves = ofHalves && { isBF16: recode?.kernel === dispatcher.find("bf16", "f32") };
    const scoring = { kernel, query: queryTrack, rows: rowsTrack, scores, width, halves };
    if (!threads.team?.score(scoring)) scoreInBlocks(scoring, pass);
    return scores;
  };
  const roomFor: Plan["roomFor"] = (width, all) => (Number(all) % width === 0 ? Number(all) / width : 0);
  return planFor(declared, { general, roomFor });
}
