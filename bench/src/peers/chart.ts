import { type Result, speedOf } from "./results.js";

export interface Series {
  readonly name: string;
  readonly colour: string;
}

const WIDTH = 760;
const [LEFT, RIGHT, TOP] = [120, 60, 84];
const [BAR, GAP] = [11, 14];
const INK = "#57606a";

const text = (x: number, y: number, content: string, attributes = ""): string =>
  `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${content}</text>`;

/** Bars of speed against `peer`, one group for each result. The scale is logarithmic, and bars start at 1×. */
export function drawChart(title: string, results: readonly Result[], series: readonly Series[], peer: string): string {
  const speeds = results.map((result) => series.map(({ name }) => speedOf(result, name, peer)?.median));
  const powers = speeds.flat().map((speed) => Math.log2(speed ?? 1));
  const [least, most] = [Math.floor(Math.min(0, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const xOf = (speed: number): number => LEFT + ((Math.log2(speed) - least) / (most - least)) * (WIDTH - LEFT - RIGHT);
  const groupHeight = series.length * BAR + GAP;
  const bottom = TOP + results.length * groupHeight;

  const legend = series.map(({ name, colour }, position) => {
    const [x, y] = [LEFT + (position % 3) * 200, 36 + Math.floor(position / 3) * 18];
    return `<rect x="${x}" y="${y}" width="10" height="10" fill="${colour}"/>${text(x + 15, y + 9, name)}`;
  });
  const grid = Array.from({ length: most - least + 1 }, (_, step) => {
    const speed = 2 ** (least + step);
    const line = `<path d="M${xOf(speed).toFixed(1)} ${TOP - 6}V${bottom}" stroke="${speed === 1 ? INK : "#e1e4e8"}"/>`;
    return line + text(xOf(speed), bottom + 14, `${speed}×`, 'text-anchor="middle"');
  });
  const groups = results.flatMap(({ workload }, row) => {
    const top = TOP + row * groupHeight;
    const bars = speeds[row].flatMap((speed, position) => {
      if (speed === undefined) return [];
      const [from, to, y] = [xOf(Math.min(1, speed)), xOf(Math.max(1, speed)), top + position * BAR];
      const size = `width="${(to - from).toFixed(1)}" height="${BAR - 1}"`;
      const bar = `<rect x="${from.toFixed(1)}" y="${y}" ${size} fill="${series[position].colour}"/>`;
      return bar + text(to + 4, y + BAR - 2, speed.toFixed(1), 'font-size="10"');
    });
    return [text(LEFT - 10, top + (series.length * BAR) / 2 + 4, workload.title, 'text-anchor="end"'), ...bars];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 26}" font-family="sans-serif" font-size="12" fill="${INK}">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 22, title, 'font-size="14" font-weight="bold"'),
    ...legend,
    ...grid,
    ...groups,
    "</svg>\n",
  ].join("\n");
}
