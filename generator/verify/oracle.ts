import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Lane } from "../../runtime/lanes.js";
import type { AnyNamespaces, Operation, Overload } from "../../runtime/operations.js";
import type { Tagged } from "../../runtime/vectors.js";
import { type Layout, type Slot, STATUS } from "../../templates/testing/protocol.js";
import type { LibraryCode } from "../compile/library-code.js";
import { cached, present } from "../model/collections.js";
import { error, Fault } from "../model/diagnostic.js";
import type { ElementType } from "../model/element-types.js";
import { type Instance, type Library, labelOf, resolveType } from "../model/library.js";
import { messageOf } from "../model/wording.js";
import { renderReferencePackage } from "../render/package.js";
import { renderReference } from "../render/reference.js";
import { argumentsOf, type CallShape, passedParameters } from "./call-shapes.js";
import { elementsIn, type Format, type Frame, isMask, readLanes, readMask, writeLanes, writeMask } from "./frames.js";
import { writeScripts } from "./scripts.js";

/** Makes the call in a frame, in place, as a host would. Throws whatever the code throws, but for a `RangeError`. */
export type Evaluate = (frame: Frame) => void;

/** Which of a primitive's bodies to run: the one that states its meaning, or `portable`, as plain JavaScript. */
export type Meaning = "reference" | "portable";

interface Loaded {
  readonly createReference: (bits: Format["bits"]) => AnyNamespaces;
  readonly Overload: typeof Overload;
  readonly Tagged: typeof Tagged;
  readonly operations: Readonly<Record<Meaning, readonly Operation[]>>;
}

const FAMILY_FOLDER = /^src\/reference\//;

/** The library's reference target, generated and imported. It is the same code that `/simd` runs. */
export async function loadOracle(library: Library, code: LibraryCode, folder: string): Promise<Oracle> {
  const files = renderReferencePackage(library, code);
  const withoutMeanings = Array.from(code.routines, ([instance, routines]) => {
    const own = instance.primitive.portable ? routines.map((routine) => ({ ...routine, native: undefined })) : [];
    return [instance, own] as const;
  });
  const portable = renderReference(library, { ...code, routines: new Map(withoutMeanings) })
    .filter(({ path }) => FAMILY_FOLDER.test(path))
    .map((file) => ({ ...file, path: file.path.replace(FAMILY_FOLDER, "src/portable/") }));
  writeScripts(folder, [...files, ...portable]);

  const load = (path: string) =>
    import(pathToFileURL(join(folder, path.replace(/\.ts$/, ".js"))).href).catch((thrown: unknown) => {
      throw new Fault(
        error("render/typescript", `The reference does not load: ${messageOf(thrown)}.`, code.target.location),
      );
    });
  const operationsIn = async (families: typeof files): Promise<Operation[]> =>
    (await Promise.all(families.map(({ path }) => load(path)))).flatMap((module) => module.operations);
  return new Oracle({
    createReference: (await load("src/reference.ts")).createReference,
    Overload: (await load("src/runtime/operations.ts")).Overload,
    Tagged: (await load("src/runtime/vectors.ts")).Tagged,
    operations: {
      reference: await operationsIn(files.filter(({ path }) => FAMILY_FOLDER.test(path))),
      portable: await operationsIn(portable),
    },
  });
}

export class Oracle {
  private readonly namespaces = new Map<Format["bits"], AnyNamespaces>();

  constructor(private readonly loaded: Loaded) {}

  evaluator(shape: CallShape, layout: Layout, bits: Format["bits"], meaning: Meaning = "reference"): Evaluate {
    const { instance } = shape;
    const namespaces = cached(this.namespaces, bits, () => this.loaded.createReference(bits));
    const overload = new this.loaded.Overload(
      this.operationOf(instance, meaning),
      namespaces,
      instance.type,
      instance.to,
    );
    const types = passedParameters(shape).map(({ of }) => resolveType(instance, of));
    const fixed = (value: number | "type"): unknown =>
      value === "type" ? namespaces[resolveType(instance, "second")] : value;
    return (frame) => {
      const passed = layout.params.map((slot, at) => this.argumentIn(overload, frame, slot, types[at] ?? slot.element));
      try {
        const result = overload.call(argumentsOf(shape, passed, fixed));
        if (layout.result) this.writeResult(frame, layout.result, result);
      } catch (thrown) {
        // JavaScript also throws this for a division of bigints by zero, which is a fault in the reference.
        const isOutOfRange = thrown instanceof RangeError && layout.params.some(({ role }) => role === "array");
        if (!isOutOfRange) throw thrown;
        frame.setUint32(0, STATUS.RangeError, true);
      }
    };
  }

  private operationOf(instance: Instance, meaning: Meaning): Operation {
    const { primitive, type, to } = instance;
    const operation = this.loaded.operations[meaning].find(
      (one) => one.names.at(-1) === primitive.functor && one.types.includes(type) && (!to || one.to?.includes(to)),
    );
    return present(operation, `the ${meaning} of ${labelOf(instance)}`);
  }

  private argumentIn(overload: Overload, frame: Frame, slot: Slot, type: ElementType): unknown {
    const { role } = slot;
    if (isMask(slot)) return overload.vectorOf(role, type, readMask(frame, slot));
    if (role === "register") return overload.vectorOf(role, type, readLanes(frame, slot));
    const elements = elementsIn(frame, slot);
    return role === "array" ? elements : role === "boolean" ? elements[0] !== 0 : elements[0];
  }

  private writeResult(frame: Frame, slot: Slot, result: unknown): void {
    const lanes: readonly unknown[] = result instanceof this.loaded.Tagged ? result.values : [result];
    const laneAt = (lane: number): Lane => {
      const value = lanes[lane];
      return typeof value === "bigint" ? value : Number(value);
    };
    if (isMask(slot)) writeMask(frame, slot, (lane) => Boolean(lanes[lane]));
    else writeLanes(frame, slot, laneAt);
  }
}
