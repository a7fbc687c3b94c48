import type { Lane } from "../../runtime/lanes.js";
import type { Layout, Slot } from "../../templates/testing/protocol.js";
import { present } from "../model/collections.js";
import { bitsOf, isFloat } from "../model/element-types.js";
import { resolveType } from "../model/library.js";
import { type CallShape, passedParameters } from "./call-shapes.js";
import { type Frame, frameAt, isMask, MOST_SKEW, placeArray, writeLanes, writeMask } from "./frames.js";
import type { Random } from "./random.js";
import { edgeInts, HUGE_INTS, type MaskShape, maskShapes, Values } from "./values.js";

export interface CasePlan {
  readonly shape: CallShape;
  readonly layout: Layout;
  /** Of the primitive's own type. */
  readonly lanes: number;
  readonly random: Random;
  /** Floats stay where the order of operations changes only their rounding. */
  readonly tame: boolean;
  /** An `int` may be a count of steps, so it is huge only where a reference states the meaning at once. */
  readonly hugeInts: boolean;
  /** Fewer random cases, for one of many shapes. */
  readonly isBrief: boolean;
}

const STYLES = ["any", "ordinary", "small", "oneEdge", "alike", "any", "edges", "uniform"] as const;
type Style = (typeof STYLES)[number] | "edgePairs";

const RANDOM_CASES = 48;
/** So that narrow vectors see as many values as wide ones. */
const RANDOM_LANES = 160;

/** The frames of all the calls to make: each pair of edge values, then each shape of mask among random values. */
export function makeCases(plan: CasePlan): Uint8Array<ArrayBuffer> {
  const maker = new CaseMaker(plan);
  const { edgeCases, randomCases } = maker;
  const frames = new Uint8Array((edgeCases + randomCases) * plan.layout.frameBytes);
  for (let index = 0; index < edgeCases + randomCases; index++) {
    const frame = frameAt(frames, plan.layout, index);
    if (index < edgeCases) maker.fill(frame, index, "edgePairs");
    else maker.fill(frame, index - edgeCases, plan.random.pick(STYLES));
  }
  return frames;
}

class CaseMaker {
  readonly edgeCases: number;
  readonly randomCases: number;
  private readonly values: ReadonlyMap<Slot, Values>;
  /** The registers and elements. */
  private readonly operands: readonly Slot[];
  private readonly masks: ReadonlyMap<Slot, readonly MaskShape[]>;
  private readonly arrays: readonly Slot[];
  private readonly ints: readonly number[];

  constructor(private readonly plan: CasePlan) {
    const { shape, layout, lanes, random, tame, hugeInts, isBrief } = plan;
    const { params } = layout;
    const types = passedParameters(shape).map(({ of }) => resolveType(shape.instance, of));
    this.values = new Map(params.map((slot, at) => [slot, new Values(present(types[at], "a type"), random, tame)]));
    this.operands = params.filter(({ role }) => role === "register" || role === "element");
    this.masks = new Map(params.filter(isMask).map((slot) => [slot, maskShapes(slot.count)]));
    this.arrays = params.filter(({ role }) => role === "array");
    this.ints = [...edgeInts(lanes, bitsOf(shape.instance.type)), ...(hugeInts ? HUGE_INTS : [])];

    const [first, second] = this.operands.map((slot) => this.valuesOf(slot).edges.length);
    const partners = isBrief ? 1 : (second ?? (params.some(({ role }) => role === "int") ? this.ints.length : 1));
    this.edgeCases = first ? Math.ceil(first / (this.operands[0]?.count ?? 1)) * partners : 0;
    const shapes = Math.max(0, ...Array.from(this.masks.values(), ({ length }) => length));
    const wanted = Math.max(RANDOM_CASES, RANDOM_LANES / lanes) * (this.arrays.length > 0 ? 2 : 1);
    this.randomCases = params.length === 0 ? 1 : isBrief ? 12 : Math.ceil(Math.max(wanted, shapes + RANDOM_CASES / 2));
  }

  fill(frame: Frame, index: number, style: Style): void {
    const { random, layout, lanes } = this.plan;
    // With arrays, most calls must be in range, and so must the integers that may be indexes or strides.
    const length = Math.min(...this.arrays.map((slot) => this.fillArray(frame, slot, style)));
    const staysInside = this.arrays.length > 0 && !random.oneIn(4);
    const [firstMask] = this.masks.keys();
    // While pairs of edges are tried, the first operand runs through its edges, and the second changes after each run.
    const [leader] = this.operands;
    const run = leader && style === "edgePairs" ? Math.ceil(this.valuesOf(leader).edges.length / leader.count) : 1;
    const round = Math.floor(index / run);
    let previous: readonly Lane[] = [];
    for (const slot of layout.params) {
      if (isMask(slot)) {
        const shapes = this.masks.get(slot) ?? [];
        const listed = style !== "edgePairs" && slot === firstMask ? shapes[index] : undefined;
        writeMask(frame, slot, listed ?? (random.oneIn(2) ? random.pick(shapes) : () => random.oneIn(2)));
      } else if (slot.role === "index") {
        const edges = [
          -1,
          -lanes,
          1 - lanes,
          length - 1,
          length,
          length - lanes,
          length - lanes + 1,
          random.pick(HUGE_INTS),
        ];
        writeLanes(frame, slot, () =>
          staysInside ? random.pick([0, random.below(5), random.below(length)]) : random.pick(edges),
        );
      } else if (slot.role === "int") {
        const isListed = slot === layout.params.find(({ role }) => role === "int");
        const value = (isListed ? this.ints[round] : undefined) ?? random.pick(this.ints);
        writeLanes(frame, slot, () => (staysInside ? random.below(6) - 1 : value));
      } else if (slot.role === "boolean") {
        writeLanes(frame, slot, () => random.below(2));
      } else if (slot.role !== "array") {
        const values = this.valuesOf(slot);
        const mayBeIndexes = staysInside && !isFloat(values.type) && !random.oneIn(4);
        const laneAt = mayBeIndexes
          ? this.indexesInto(length, values, slot)
          : style === "edgePairs"
            ? this.edgePairs(slot, (index % run) * slot.count, round)
            : this.randomLanes(slot, style, previous);
        const chosen = Array.from({ length: slot.count }, (_, lane) => laneAt(lane));
        writeLanes(frame, slot, (lane) => chosen[lane] ?? 0);
        previous = chosen;
      }
    }
  }

  private valuesOf(slot: Slot): Values {
    return present(this.values.get(slot), "a slot's values");
  }

  /** Gives its length. What lies around it is never zero, so that a stray read or write shows. */
  private fillArray(frame: Frame, slot: Slot, style: Style): number {
    const { random, lanes } = this.plan;
    for (let at = 8; at < slot.bytes; at += 4) frame.setUint32(slot.offset + at, random.word() | 0x01010101, true);
    const short = [0, 1, lanes - 1, lanes, lanes + 1, random.below(slot.count)];
    const length = random.oneIn(4) ? random.pick(short) : slot.count;
    placeArray(frame, slot, random.below(MOST_SKEW + 1), length);
    const values = this.valuesOf(slot);
    const hasEdges = style === "edges" || style === "edgePairs";
    if (hasEdges || isFloat(slot.element)) {
      writeLanes(frame, slot, () => (hasEdges ? random.pick(values.edges) : values.ordinary()));
    }
    return length;
  }

  private indexesInto(length: number, values: Values, { count }: Slot): (lane: number) => Lane {
    const { random } = this.plan;
    const stray = random.oneIn(4) ? random.below(count) : -1;
    const limit = random.pick([length, length, Math.min(length, 3)]);
    return (lane) => (lane === stray ? random.pick([BigInt(length), random.pick(values.edges)]) : values.small(limit));
  }

  private edgePairs(slot: Slot, start: number, round: number): (lane: number) => Lane {
    const values = this.valuesOf(slot);
    const position = this.operands.indexOf(slot);
    if (position === 0) return (lane) => values.edge(start + lane);
    // Adding the lane keeps the second operand's lanes different from one another, and still reaches every pair.
    if (position === 1) return (lane) => values.edge(round + (slot.count > 1 ? start + lane : 0));
    return () => this.plan.random.pick(values.edges);
  }

  private randomLanes(
    slot: Slot,
    style: Exclude<Style, "edgePairs">,
    previous: readonly Lane[],
  ): (lane: number) => Lane {
    const { random } = this.plan;
    const values = this.valuesOf(slot);
    switch (style) {
      case "any":
        return () => values.any();
      case "ordinary":
        return () => values.ordinary();
      case "edges":
        return () => random.pick(values.edges);
      case "small": {
        const limit = random.pick([2, slot.count, slot.count + 2, 2 * bitsOf(values.type)]);
        return () => values.small(limit);
      }
      case "oneEdge": {
        const special = random.below(slot.count);
        const edge = isFloat(values.type) && random.oneIn(2) ? NaN : random.pick(values.edges);
        return (lane) => (lane === special ? edge : values.ordinary());
      }
      case "alike": {
        const isSameType = this.operands.every((other) => this.valuesOf(other).type === values.type);
        return (lane) => (isSameType && random.oneIn(2) ? previous[lane] : undefined) ?? values.ordinary();
      }
      case "uniform": {
        const value = random.oneIn(2) ? values.edge(random.below(2)) : random.pick(values.edges);
        return () => value;
      }
    }
  }
}
