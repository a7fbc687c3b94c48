import { alloc } from "lanesmith/array";
import type { escapeTimes } from "./mandelbrot.simd.js";

export interface View {
  readonly re: number;
  readonly im: number;
  readonly width: number;
}

const STEP_LIMIT = 256;
const INSIDE = [7, 9, 18, 255];
const SHADES_PER_STEP = 16;
const COLOURS = [
  [8, 12, 34],
  [24, 58, 128],
  [86, 176, 222],
  [244, 248, 240],
  [255, 186, 66],
  [176, 62, 44],
  [44, 16, 52],
];

function colourOf(time: number): number[] {
  const position = 0.62 * Math.sqrt(time);
  const [from, to] = [0, 1].map((ahead) => COLOURS[(Math.floor(position) + ahead) % COLOURS.length]);
  return [...from.map((channel, i) => channel + (to[i] - channel) * (position % 1)), 255];
}

/** Whole pixels. The first is for the set itself. */
const PALETTE = new Uint32Array(
  Uint8Array.from(
    [
      INSIDE,
      ...Array.from({ length: (STEP_LIMIT + 1) * SHADES_PER_STEP }, (_, i) => colourOf(i / SHADES_PER_STEP)),
    ].flat(),
  ).buffer,
);

/** A canvas, and the point that each of its pixels stands for. */
export class Picture {
  private readonly image: ImageData;
  // Arrays from `alloc` are in WebAssembly's memory, so no call copies them.
  private readonly re: Float32Array;
  private readonly im: Float32Array;
  private readonly times: Float32Array;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.image = new ImageData(canvas.width, canvas.height);
    [this.re, this.im, this.times] = [0, 1, 2].map(() => alloc(Float32Array, canvas.width * canvas.height));
  }

  /** The point at a place in the picture, which is given in fractions of its width and height. */
  pointAt({ re, im, width }: View, across: number, down: number): Pick<View, "re" | "im"> {
    const height = (width * this.canvas.height) / this.canvas.width;
    return { re: re + (across - 0.5) * width, im: im - (down - 0.5) * height };
  }

  aimAt(view: View): void {
    const { width, height } = this.canvas;
    for (let i = 0; i < this.times.length; i++) {
      ({ re: this.re[i], im: this.im[i] } = this.pointAt(view, (i % width) / width, Math.floor(i / width) / height));
    }
  }

  /** Gives the milliseconds that `run` took. Colouring is the same for every engine, and is not counted. */
  draw(run: typeof escapeTimes): number {
    const { times, image } = this;
    times.fill(0);
    const start = performance.now();
    run(times, this.re, this.im, STEP_LIMIT);
    const elapsed = performance.now() - start;
    const pixels = new Uint32Array(image.data.buffer);
    for (let i = 0; i < pixels.length; i++) {
      pixels[i] = PALETTE[times[i] < 0 ? 0 : 1 + Math.floor(times[i] * SHADES_PER_STEP)];
    }
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
    return elapsed;
  }
}
