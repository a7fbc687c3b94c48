import { Arena } from "../../arena.js";
import { bytesOf } from "../../instantiate.js";
import type { WasmVariant } from "../../kernel-format.js";
import { type Block, blockIn, homeArena, LARGEST_LENT_BYTES, lenders, sizesToTry } from "../../memories.js";
import { packed } from "../../packed.js";

const HEADER_BYTES = 8;
const IMPORT_SECTION = 2;
/** Kinds of import. */
const MEMORY = 2;
const GLOBAL = 3;
/** The limits of a memory: a flag, and one page. Then those of a shared one, which has a maximum too, of 65,536 pages. */
const OWN_LIMITS = [0, 1];
const SHARED_LIMITS = [3, 1, 0x80, 0x80, 4];

/** A number in LEB128, and where it ends. */
function numberAt(bytes: Uint8Array, start: number): readonly [value: number, end: number] {
  const byte = bytes[start] ?? 0;
  if (byte < 0x80) return [byte, start + 1];
  const [above, end] = numberAt(bytes, start + 1);
  return [above * 0x80 + (byte - 0x80), end];
}

function encoded(value: number): readonly number[] {
  return value < 0x80 ? [value] : [0x80 + (value % 0x80), ...encoded(Math.floor(value / 0x80))];
}

/** A module says whether the memory that it imports is shared. One that never touches memory imports none. */
function importingShared(bytes: Uint8Array): Uint8Array {
  const endOfSized = (start: number): number => numberAt(bytes, start).reduce((size, end) => size + end);
  let section = HEADER_BYTES;
  while (section < bytes.length && bytes[section] !== IMPORT_SECTION) section = endOfSized(section + 1);
  const [size, contents] = numberAt(bytes, section + 1);
  // After their number, each import has two names and its kind. A function then has a type, and a global has one more byte.
  let [, limits] = numberAt(bytes, contents);
  for (;;) {
    if (limits >= contents + size) return bytes;
    limits = endOfSized(endOfSized(limits));
    const kind = bytes[limits++];
    if (kind === MEMORY) break;
    limits = numberAt(bytes, limits)[1] + Number(kind === GLOBAL);
  }
  return Uint8Array.from([
    ...bytes.subarray(0, section + 1),
    ...encoded(size - OWN_LIMITS.length + SHARED_LIMITS.length),
    ...bytes.subarray(contents, limits),
    ...SHARED_LIMITS,
    ...bytes.subarray(limits + OWN_LIMITS.length),
  ]);
}

const adaptations = /* @__PURE__ */ new WeakMap<WasmVariant, WasmVariant>();

/** A memory that workers use too. */
export class SharedArena extends Arena {
  /** By worker, and then by module. A module's tables include its local arrays, so no two threads can share them. */
  private readonly tablesOfWorkers: Map<string, number>[] = [];

  constructor(bytes: number) {
    super(bytes, true);
  }

  override adapted(variant: WasmVariant): WasmVariant {
    const adapted = adaptations.get(variant) ?? { ...variant, wasm: packed(importingShared(bytesOf(variant.wasm))) };
    adaptations.set(variant, adapted);
    return adapted;
  }

  /** The address of a worker's tables, unless the memory is full. */
  tablesFor(worker: number, { wasm, tableBytes }: WasmVariant): number | undefined {
    this.tablesOfWorkers[worker] ??= new Map();
    const known = this.tablesOfWorkers[worker];
    const address = known.get(wasm) ?? (tableBytes ? this.reserve(tableBytes) : 0);
    if (address !== undefined) known.set(wasm, address);
    return address;
  }
}

/** They outlive any workers, as the arrays in them do. */
export const sharedArenas: SharedArena[] = [];
let leastRefusedBytes = Infinity;

/** One more, with room for so many bytes, if the host gives it. */
export function addSharedArena(bytes: number): SharedArena | undefined {
  if (bytes >= leastRefusedBytes) return undefined;
  for (const size of sizesToTry(bytes, LARGEST_LENT_BYTES)) {
    try {
      // Copies into shared memory are slower, so calls on ordinary arrays must not settle in it.
      homeArena();
      const arena = new SharedArena(size);
      sharedArenas.push(arena);
      return arena;
    } catch {
      // The next size is smaller.
    }
  }
  leastRefusedBytes = bytes;
  return undefined;
}

/** Zeros for a user's array. */
export function sharedBlockToLend(bytes: number): Block | undefined {
  const block = blockIn(sharedArenas, bytes) ?? blockIn([addSharedArena(bytes)], bytes);
  if (block && !lenders.includes(block.arena)) lenders.push(block.arena);
  return block;
}
