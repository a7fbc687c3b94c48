import { readdirSync } from "node:fs";
import { join } from "node:path";
import Handlebars from "handlebars";
import type { SearchItem } from "../../templates/site/search.js";
import { describeArrayFunctions } from "../arrays/describe.js";
import { acrossTargets, type Collision } from "../collisions/collision.js";
import { readAlgorithms } from "../compile/source/algorithms.js";
import { readText } from "../load/text.js";
import { groupBy, present, sortBy, uniqueBy } from "../model/collections.js";
import { describeTypes, ELEMENT_TYPES } from "../model/element-types.js";
import { MARKERS } from "../model/markers.js";
import { isBuiltIn, lanesmithVersion, TEMPLATES } from "../model/paths.js";
import { transpile } from "../render/distribution.js";
import type { TextFile } from "../render/files.js";
import type { CheckedLibrary } from "../render/package.js";
import { countProvisions, PROVISIONS } from "../render/provision.js";
import type { Oracle } from "../verify/oracle.js";
import {
  ARRAYS_PAGE,
  type Entry,
  entryOfArrayFunction,
  entryOfForm,
  entryOfPrimitive,
  isOfPrimitive,
} from "./entries.js";
import { proseOf } from "./prose.js";
import { samplesOf } from "./samples.js";

export interface SiteSource extends CheckedLibrary {
  readonly title: string;
  readonly collisions: readonly Collision[];
  readonly oracle: Oracle;
}

const BANNER = `${MARKERS.site}. Do not edit.`;
const FOLDER = join(TEMPLATES, "site");
const read = (name: string): string => readText(join(FOLDER, name)).text;

/** The reference site. It has no module, request or absolute link, so it works from `file://`. */
export function renderSite(source: SiteSource): readonly TextFile[] {
  const { library, title } = source;
  const entries = entriesOf(source);
  const families = Array.from(
    groupBy(entries, ({ page }) => page),
    ([page, own]) => ({ page, name: own[0].family, entries: own }),
  );
  const overviews = [
    {
      page: "index.html",
      name: "Overview",
      template: "index",
      data: { targets: targetsOf(source), custom: entries.filter(({ isCustom }) => isCustom) },
    },
    { page: "coverage.html", name: "Coverage", template: "coverage", data: coverageOf(source, entries) },
    {
      page: "collisions.html",
      name: "Collisions",
      template: "collisions",
      data: { groups: collisionsOf(source, entries) },
    },
  ];
  const pages = [
    ...overviews,
    ...families.map((family) => ({
      ...family,
      template: "family",
      data: { entries: family.entries, hasGrids: family.entries.some(isOfPrimitive) },
    })),
  ];
  const render = createRenderer();
  const shared = {
    banner: BANNER,
    title,
    version: lanesmithVersion(),
    types: ELEMENT_TYPES,
    families: families.map((family) => ({
      ...family,
      names: uniqueBy(family.entries, ({ name }) => name),
    })),
    counts: { functors: entries.filter(isOfPrimitive).length, targets: library.targets.length },
  };
  return [
    ...pages.map(({ page, name, template, data }) => {
      const linkTo = (other: { page: string; name: string }) => ({
        page: other.page,
        name: other.name,
        isCurrent: other.page === page,
      });
      const navigation = { overviews: overviews.map(linkTo), families: families.map(linkTo) };
      return { path: page, content: render(template, { ...shared, ...data, heading: name, navigation }) };
    }),
    { path: "style.css", content: `/* ${BANNER} */\n${read("style.css")}` },
    renderSearch(entries),
  ];
}

/** Unlike the templates of code, these escape all that they interpolate. */
function createRenderer(): (template: string, data: object) => string {
  const handlebars = Handlebars.create();
  const templates = new Map<string, HandlebarsTemplateDelegate>();
  for (const file of readdirSync(FOLDER).filter((name) => name.endsWith(".html.hbs"))) {
    const name = file.replace(".html.hbs", "");
    // Indenting a partial would indent the code inside its `pre` too.
    const template = handlebars.compile(read(file), { strict: true, preventIndent: true });
    templates.set(name, template);
    handlebars.registerPartial(name, template);
  }
  return (name, data) => {
    const main = present(templates.get(name), `the template ${name}`)(data);
    return present(templates.get("layout"), "the layout")({ ...data, main });
  };
}

function entriesOf({ library, reference, printed, collisions, oracle }: SiteSource): readonly Entry[] {
  const byPrimitive = groupBy(
    library.instances.filter(({ primitive }) => !primitive.internal),
    ({ primitive }) => primitive,
  );
  const ordered = sortBy(byPrimitive, ([{ family, name, functor }]) =>
    `${family.name} ${name} ${functor === name ? "" : functor}`.toLowerCase(),
  );
  const forms = sortBy(readAlgorithms(library.algorithms).forms, ([name]) => name).flatMap(([, same]) => same);
  return [
    ...ordered.map(([primitive, instances]) => {
      const samples = samplesOf(
        primitive,
        instances.filter((instance) => reference.routines.has(instance)),
        oracle,
      );
      return entryOfPrimitive(primitive, instances, samples, { library, code: printed, collisions });
    }),
    ...forms.map((form) => entryOfForm(form, !isBuiltIn(form.algorithm.source.locate(0)))),
    ...sortBy(describeArrayFunctions(library), ({ name }) => name.toLowerCase()).map(entryOfArrayFunction),
  ];
}

function targetsOf({ library }: SiteSource): readonly object[] {
  return library.targets.map(({ name, summary, language, bits }) => ({
    name,
    summary: proseOf(summary),
    language: { typescript: "TypeScript", wat: "WAT", c: "C" }[language],
    bits: bits === "lane" ? "one lane" : bits,
  }));
}

function coverageOf({ library, printed: columns }: SiteSource, entries: readonly Entry[]): object {
  const totals = columns.map((one) => {
    const counts = countProvisions(library, one);
    return { target: one.target.name, parts: PROVISIONS.map((state) => ({ state, count: counts[state] })) };
  });
  const groups = groupBy(entries.filter(isOfPrimitive), ({ family }) => family);
  return { totals, span: columns.length + 1, groups: Array.from(groups, ([name, own]) => ({ name, entries: own })) };
}

function collisionsOf({ collisions }: SiteSource, entries: readonly Entry[]): readonly object[] {
  return acrossTargets(sortBy(collisions, ({ name }) => name)).map(
    ({ name, kind, functors, targets, types, outcome }) => ({
      name,
      kind,
      members: entries.filter(isOfPrimitive).filter(({ functor }) => functors.includes(functor)),
      targets: targets.join(", "),
      types: describeTypes(types),
      outcome: proseOf(outcome),
    }),
  );
}

/** A classic script that carries its index: a page from `file://` can neither fetch a file nor import a module. */
function renderSearch(entries: readonly Entry[]): TextFile {
  const items = entries.map(({ name, functor, family, parameters, summaryText, page, anchor }): SearchItem => {
    return {
      name,
      functor,
      family,
      parameters,
      summary: summaryText,
      href: `${page}#${anchor}`,
      onArrays: page === ARRAYS_PAGE,
    };
  });
  const code = transpile({ path: "search.ts", content: read("search.ts") }).value.replace(/^export /gm, "");
  const index = items.map((item) => JSON.stringify(item).replaceAll("<", "\\u003c"));
  return { path: "search.js", content: `// ${BANNER}\n${code}\nstartSearch([\n${index.join(",\n")}\n]);\n` };
}
