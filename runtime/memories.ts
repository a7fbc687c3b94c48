import { ALIGNMENT, Arena, clear, release } from "./arena.js";
import { isShared } from "./arrays.js";
import { MAX_ARRAY_LENGTH } from "./element-types.js";

// The memories of this thread. Each takes gigabytes of address space, whatever its size, and a browser has room for about
// 125 in all. So kernels, array functions and `alloc` share them, and most programs have one or two.

/** Enough for the constant tables of every kernel, and for the copies of most calls. */
const SMALL_BYTES = 2 ** 24;
/** Arrays are used in place only with those of their own arena. The system provides a page when it is first touched. */
const LARGE_BYTES = 0x4000_0000;
/** The most that `alloc` can use, since kernels count in 32 bits, and the most that WebAssembly can address. */
export const LARGEST_LENT_BYTES = 0x7fef_0000;
const LARGEST_BYTES = 0xfff0_0000;

export interface Block {
  readonly arena: Arena;
  readonly address: number;
}

/** Those that users have arrays in. */
export const lenders: Arena[] = [];
let home: Arena | undefined;
/** The engine collects garbage several times before it refuses a memory, so it is not asked twice. */
let refusalOfHome: unknown;
let leastRefusedBytes = Infinity;
/** For copies that fit in no other. No user has a view of it, so it can be dropped for a larger one. */
let spare: Arena | undefined;

/** Where calls on ordinary arrays run. Throws if the host refuses a memory. */
export function homeArena(): Arena {
  if (refusalOfHome && !lenders[0]) throw refusalOfHome;
  try {
    home ??= lenders[0] ?? new Arena(SMALL_BYTES);
  } catch (thrown) {
    refusalOfHome = thrown;
    throw thrown;
  }
  return home;
}

/** Room for the copies of one call, if the host gives it. `admits` says whether the kernel can run in an arena. */
export function blockForCall(bytes: number, admits: (arena: Arena) => boolean): Block | undefined {
  const known = blockIn([home, spare, ...lenders], bytes, admits);
  if (known || bytes > LARGEST_BYTES || bytes >= leastRefusedBytes) return known;
  // Its memory may be what makes room for the next.
  spare = undefined;
  spare = largeArena(bytes, bytes > LARGEST_LENT_BYTES ? LARGEST_BYTES : LARGEST_LENT_BYTES);
  return blockIn([spare], bytes, admits);
}

/** While there are workers, this gives zeros in memory that they share. */
export const lending: { shared?: ((bytes: number) => Block | undefined) | undefined } = {};

/** Zeros for a user's array, if the host gives room. */
export function blockToLend(bytes: number): Block | undefined {
  const known =
    lending.shared?.(bytes) ??
    blockIn(
      lenders.filter(({ buffer }) => !isShared(buffer)),
      bytes,
    );
  if (known) return known;
  const isSuitable = spare && spare.buffer.byteLength <= MAX_ARRAY_LENGTH;
  const block = blockIn(isSuitable ? [spare] : [], bytes) ?? blockIn([largeArena(bytes, LARGEST_LENT_BYTES)], bytes);
  if (block) lenders.push(block.arena);
  if (block?.arena === spare) spare = undefined;
  return block;
}

/** Without `admits`, the block is for a user, and holds zeros. */
export function blockIn(
  arenas: readonly (Arena | undefined)[],
  bytes: number,
  admits?: (arena: Arena) => boolean,
): Block | undefined {
  for (const arena of arenas) {
    const untouched = arena?.untouched ?? 0;
    const address = arena?.reserve(bytes);
    if (!arena || address === undefined) continue;
    if (!admits) clear(arena, address, bytes, untouched);
    if (!admits || admits(arena)) return { arena, address };
    release(arena, address, bytes);
  }
  return undefined;
}

/** For an arena that is to hold so many bytes: with room to spare, so that a series of growing sizes needs few, and then less. */
export function sizesToTry(bytes: number, limit: number): Set<number> {
  const needed = Math.min(bytes + SMALL_BYTES, limit + ALIGNMENT);
  const wanted = Math.min(Math.max(LARGE_BYTES, 4 * bytes), limit);
  return new Set([1, 4, 16, 64].map((divisor) => Math.max(wanted / divisor, needed)));
}

/** A phone may give only a smaller one. */
function largeArena(bytes: number, limit: number): Arena | undefined {
  if (bytes >= leastRefusedBytes) return undefined;
  for (const size of sizesToTry(bytes, limit)) {
    try {
      return new Arena(size);
    } catch {
      // The next size is smaller.
    }
  }
  leastRefusedBytes = bytes;
  return undefined;
}
