import { isUtf8 as nodeIsUtf8 } from "node:buffer";
import { alloc } from "lanesmith/array";
import { type Contender, runContest } from "../harness.js";
import { decodeBase64, encodeBase64 } from "../kernels/base64.simd.js";
import { crc32 } from "../kernels/crc32.simd.js";
import { indexCsv } from "../kernels/csv.simd.js";
import { dot4Bit } from "../kernels/quantized.simd.js";
import { transformAll } from "../kernels/transforms.simd.js";
import { isUtf8 } from "../kernels/utf8.simd.js";
import * as plain from "../peers/plain-codecs.js";

const SIZE = 3 * 2 ** 14;

interface Kernel<Args extends unknown[]> {
  readonly target: string;
  on(target: string): (...args: Args) => unknown;
}

const noise = (i: number): number => Math.imul(i + 1, 0x9e3779b1) >>> 24;

function bytesOf(source: ArrayLike<number>): Uint8Array {
  const bytes = alloc(Uint8Array, source.length);
  bytes.set(source);
  return bytes;
}

const sumOf = (array: ArrayLike<number>) => (): number => Array.from(array).reduce((sum, x) => sum + x, 0);

/** The kernel on `simd128` and on the best target against a plain loop, and then the best against Node's own. */
async function race<Args extends unknown[]>(
  title: string,
  loop: (...args: Args) => unknown,
  kernel: Kernel<Args>,
  args: NoInfer<Args>,
  { digest, node }: { digest?: () => number; node?: () => unknown } = {},
): Promise<void> {
  const contender = (name: string, run: (...args: Args) => unknown): Contender => ({
    name,
    run: () => run(...args),
    digest,
  });
  const compiled = [...new Set(["simd128", kernel.target])].map((target) => contender(target, kernel.on(target)));
  await runContest({ title, tolerance: 1e-5, contenders: [contender("plain loop", loop), ...compiled] });
  if (!node) return;
  await runContest({
    title: `${title}, against Node`,
    tolerance: 0,
    contenders: [{ name: "Node", run: node, digest }, ...compiled],
  });
}

export async function run(): Promise<void> {
  const bytes = bytesOf(Array.from({ length: SIZE }, (_, i) => noise(i)));
  const string = Buffer.from(bytes).toString("base64");
  const [text, decoded] = [bytesOf(Buffer.from(string)), alloc(Uint8Array, SIZE)];
  const buffer = Buffer.from(decoded.buffer, decoded.byteOffset, SIZE);
  await race("base64 encoding, 48 KB", plain.encodeBase64, encodeBase64, [text, bytes], { digest: sumOf(text) });
  await race("base64 decoding, 48 KB", plain.decodeBase64, decodeBase64, [decoded, text], {
    digest: sumOf(decoded),
    node: () => buffer.write(string, "base64"),
  });

  const prose = bytesOf(Buffer.from("Grüße aus Köln, привет, 你好世界 😀. ".repeat(1000)));
  await race("UTF-8 validation, mixed scripts", plain.isUtf8, isUtf8, [prose], { node: () => nodeIsUtf8(prose) });

  const rows = Array.from(
    { length: 1000 },
    (_, i) => `${i * 7919},"Surname${noise(i)}, Name",${"street ".repeat(1 + (noise(i) % 4))},${noise(i) / 8}\n`,
  );
  await race("CSV index, 1,000 rows", plain.indexCsv, indexCsv, [
    alloc(Int32Array, 4000),
    bytesOf(Buffer.from(rows.join(""))),
  ]);
  await race("CRC-32, 48 KB", plain.crc32, crc32, [bytes]);

  const [inputs, scales] = [alloc(Int8Array, 4096), alloc(Uint16Array, 128).fill(0x3800)];
  inputs.set(bytes.subarray(100, 4196));
  await race("4-bit dot product, 4,096 weights", plain.dot4Bit, dot4Bit, [
    bytesOf(bytes.subarray(0, 2048)),
    scales,
    inputs,
    scales,
  ]);

  const [out, parent, locals] = [4096, 16, 4096].map((length) => alloc(Float32Array, length));
  for (const matrices of [parent, locals]) matrices.set(bytes.subarray(0, matrices.length));
  await race("4×4 transforms, 256 matrices", plain.transformAll, transformAll, [out, parent, locals], {
    digest: sumOf(out),
  });
}
