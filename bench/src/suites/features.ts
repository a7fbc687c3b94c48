import { runContest } from "../harness.js";
import { encodeBase64 } from "../kernels/base64.simd.js";
import { crc32 } from "../kernels/crc32.simd.js";
import { reverseBytes, reverseWords, rotate, shiftSigned, toBF16 } from "../kernels/features.simd.js";

const SIZE = 3 * 2 ** 12;

interface Kernel<Args extends unknown[]> {
  readonly target: string;
  on(target: string): (...args: Args) => unknown;
}

const noise = (i: number): number => Math.imul(i + 1, 0x9e3779b1) >>> 24;

/** The target that `native` gave the kernel, against the same one without optional features. */
async function race<Args extends [ArrayLike<number>, ...unknown[]]>(
  title: string,
  kernel: Kernel<Args>,
  ...args: NoInfer<Args>
): Promise<void> {
  const [plain, ...features] = kernel.target.split("+");
  if (features.length === 0) return console.log(`\n${title}: skipped, since this processor has no feature for it.`);
  const digest = (): number => Array.from(args[0]).reduce((sum, x) => sum + x, 0);
  const contenders = [plain, kernel.target].map((target) => {
    const run = kernel.on(target);
    return { name: target === plain ? plain : "with features", run: () => run(...args), digest };
  });
  await runContest({ title, tolerance: 0, contenders });
}

export async function run(): Promise<void> {
  const bytes = Uint8Array.from({ length: SIZE }, (_, i) => noise(i));
  const [words, signed] = [new Uint32Array(bytes.buffer), new Int8Array(bytes.buffer)];
  const floats = Float32Array.from(words, (x) => x / 7);
  await race("base64 encoding, 12 KB", encodeBase64, new Uint8Array((4 * SIZE) / 3), bytes);
  await race("CRC-32, 12 KB", crc32, bytes);
  await race("reverseBits of bytes", reverseBytes, new Uint8Array(SIZE), bytes);
  await race("reverseBits of words", reverseWords, new Uint32Array(words.length), words);
  await race("two rotations of bytes", rotate, new Uint8Array(SIZE), bytes);
  await race("two shifts of signed bytes", shiftSigned, new Int8Array(SIZE), signed);
  await race("storeBF16", toBF16, new Uint16Array(floats.length), floats);
}
