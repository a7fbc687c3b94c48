import type { Track } from "../walk.js";

/** An index, and the steps from column to column and from row to row. */
type Layout = readonly [start: number, along: number, down: number];

/** Some elements of a block, as the kernel that moves them takes them. */
export interface Rectangle {
  readonly inBlock: Layout;
  readonly inData: Layout;
  readonly size: readonly [width: number, height: number];
}

/** A call for fewer elements than this, on average, takes longer to plan than the caller takes to copy them. */
const LEAST_ELEMENTS = 1024;
/** The kernel goes row by row, so narrower rectangles are turned on their side. */
const NARROW = 8;

/** The rectangles that `count` elements of a track make up. Gives nothing if they would be many and small. */
export function rectanglesOf(track: Track, start: number, count: number): readonly Rectangle[] | undefined {
  const { lengths, steps } = track;
  const [[width = 1, height = 1], [along = 0, down = 0]] = [lengths, steps];
  if (lengths.length > 2 && width * height < Math.min(LEAST_ELEMENTS, count / 2)) return undefined;
  const rectangles: Rectangle[] = [];
  for (let done = 0; done < count; ) {
    const [column, row] = [(start + done) % width, Math.floor((start + done) / width) % height];
    const wide = Math.min(width - column, count - done);
    const tall = wide < width ? 1 : Math.min(Math.floor((count - done) / width), height - row);
    const first = track.indexOf(start + done);
    rectangles.push(
      wide < NARROW && tall > wide
        ? { inBlock: [done, wide, 1], inData: [first, down, along], size: [tall, wide] }
        : { inBlock: [done, 1, wide], inData: [first, along, down], size: [wide, tall] },
    );
    done += wide * tall;
  }
  return rectangles;
}
