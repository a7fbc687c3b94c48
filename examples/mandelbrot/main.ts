import { ENGINES, type Engine } from "./engines.js";
import { Picture, type View } from "./picture.js";

const HOME: View = { re: -0.65, im: 0, width: 3.4 };
const ZOOM = 4;
/** Below this width, neighbouring pixels are the same 32-bit float. */
const NARROWEST = 2e-4;
const FRAMES = 3;

function find<T extends Element>(selector: string, type: new () => T, within: ParentNode = document): T {
  const element = within.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`The page has no ${selector}.`);
}

const canvas = find("canvas", HTMLCanvasElement);
const list = find("fieldset", HTMLFieldSetElement);
const picture = new Picture(canvas);
const frameTimes = new Map<Engine, number>();
const rows = new Map(ENGINES.map((engine) => [engine, addRow(engine)]));
let view = HOME;
let chosen = ENGINES.findLast(({ run }) => run) ?? ENGINES[0];
let latestRace = 0;

function addRow(engine: Engine): HTMLElement {
  const row = find("label", HTMLElement, document.importNode(find("template", HTMLTemplateElement).content, true));
  const input = find("input", HTMLInputElement, row);
  Object.assign(input, { value: engine.name, disabled: !engine.run });
  input.addEventListener("click", () => {
    chosen = engine;
    race([engine]);
  });
  find(".name", HTMLElement, row).textContent = engine.name;
  find(".note", HTMLElement, row).textContent = engine.note;
  return list.appendChild(row);
}

function showTimes(): void {
  const [plain, slowest] = [frameTimes.get(ENGINES[0]), Math.max(...frameTimes.values())];
  for (const [engine, row] of rows) {
    const time = frameTimes.get(engine);
    find("input", HTMLInputElement, row).checked = engine === chosen;
    find(".time", HTMLElement, row).textContent = time ? `${time.toFixed(1)} ms` : "";
    find(".ratio", HTMLElement, row).textContent = time && plain ? `${(plain / time).toFixed(1)}×` : "";
    row.style.setProperty("--share", String(time ? time / slowest : 0));
  }
}

/** Draws a few frames with each engine, and keeps its best time. A newer race ends this one. */
async function race(engines: readonly Engine[]): Promise<void> {
  const own = ++latestRace;
  list.ariaBusy = "true";
  for (const engine of engines) {
    const times: number[] = [];
    while (engine.run && times.length < FRAMES) {
      await new Promise(requestAnimationFrame);
      if (own !== latestRace) return;
      times.push(picture.draw(engine.run));
      frameTimes.set(engine, Math.min(...times));
      showTimes();
    }
  }
  list.ariaBusy = "false";
}

function show(next: View): void {
  view = next;
  picture.aimAt(view);
  frameTimes.clear();
  race([...ENGINES.filter((engine) => engine !== chosen).reverse(), chosen]);
}

canvas.addEventListener("click", ({ offsetX, offsetY }) => {
  const centre = picture.pointAt(view, offsetX / canvas.clientWidth, offsetY / canvas.clientHeight);
  show({ ...centre, width: Math.max(view.width / ZOOM, NARROWEST) });
});
find("button", HTMLButtonElement).addEventListener("click", () => show(HOME));
show(HOME);
