import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, openPage } from "../support/browser.js";
import { makeSite, SUMMARY } from "../support/site.js";

describe.skipIf(!CHROMIUM)("the reference site, from file://", () => {
  let project;
  const urlOf = (name) => pathToFileURL(project.path("site", name)).href;

  beforeAll(async () => {
    const made = await makeSite(undefined, { builtin: true, title: "<Ours>" });
    expect(made.diagnostics).toEqual([]);
    project = made.project;
  });

  test("search finds primitives by name and by summary, from the keyboard", async () => {
    const { page, errors } = await openPage();
    await page.goto(urlOf("index.html"));
    await page.keyboard.press("/");
    await page.keyboard.type("f32.muladd");
    await page.keyboard.press("Enter");
    await page.waitForURL(/#fn-mulAdd$/);
    expect(await page.textContent("article:target h2")).toBe("mulAdd(a: Vec<T>, b: Vec<T>, c: Vec<T>): Vec<T>");

    await page.fill("#search", "same");
    await page.keyboard.press("ArrowDown");
    expect(await page.textContent("[aria-selected=true] span")).toBe("Keeps a selection.");
    await page.fill("#search", "keeps selection");
    await page.click("#results a[href$=sameIMask]");
    await page.waitForURL(/family-demo.html#fn-sameIMask$/);
    await page.fill("#search", "zzz");
    expect(await page.textContent("#results")).toBe("Nothing matches.");
    expect(errors).toEqual([]);
  });

  test("authors' text stays text, and the grid says where code comes from", async () => {
    const { page, errors } = await openPage();
    await page.goto(urlOf("index.html"));
    expect(await page.locator(".summary").first().textContent()).toBe(SUMMARY);
    await page.goto(urlOf("family-demo.html"));
    await page.fill("#search", "constructor");
    expect(await page.title()).toBe("demo · <Ours>");
    expect(await page.textContent("#results span")).toBe(SUMMARY);
    expect(await page.textContent("#fn-constructor .summary")).toBe(SUMMARY);
    expect(await page.locator("#fn-constructor pre").allTextContents()).toContain("(local.get $a) (; <i>kept</i> ;)");
    expect(await page.evaluate(() => [window.ran, document.querySelectorAll("img, u, pre i").length])).toEqual([
      undefined,
      0,
    ]);

    const cells = await page
      .locator("#fn-constructor .grid td[title]:not(.none)")
      .evaluateAll((all) => all.map(({ title }) => title));
    expect(cells).toEqual([
      ...["i32 on scalar: hole", "f32 on scalar: portable", "i32 on simd128: portable", "f32 on simd128: own"],
      ...["i32 on relaxed: portable", "f32 on relaxed: inherited"],
    ]);
    expect(errors).toEqual([]);
  });

  test("every link leads somewhere, and every page fits a phone", async () => {
    const { page, errors } = await openPage({ viewport: { width: 390, height: 800 } });
    const [places, links, tooWide] = [new Set(), new Set(), []];
    for (const name of readdirSync(project.path("site")).filter((file) => file.endsWith(".html"))) {
      await page.goto(urlOf(name));
      const found = await page.evaluate(() => ({
        ids: Array.from(document.querySelectorAll("[id]"), ({ id }) => `#${id}`),
        hrefs: Array.from(document.links, ({ href }) => href),
        width: document.documentElement.scrollWidth,
      }));
      for (const id of ["", ...found.ids]) places.add(urlOf(name) + id);
      for (const href of found.hrefs) links.add(href);
      if (found.width > 390) tooWide.push(name);
    }
    expect(links.size).toBeGreaterThan(200);
    expect([[...links].filter((link) => !places.has(link)), tooWide, errors]).toEqual([[], [], []]);
  });
});
