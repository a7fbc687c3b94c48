export interface SearchItem {
  readonly name: string;
  readonly functor: string;
  readonly family: string;
  readonly parameters: string;
  readonly summary: string;
  readonly href: string;
  /** An array function comes after all the overloads of the primitive whose name it shares. */
  readonly onArrays: boolean;
}

const MOST_RESULTS = 30;

/** Lower is better. Infinity if the word is nowhere in the item. */
function rankOf({ name, functor, family, summary, onArrays }: SearchItem, word: string): number {
  const names = [functor.toLowerCase(), name.toLowerCase()];
  const rank = [
    names[0] === word && !onArrays,
    names[1] === word,
    names.some((one) => one.startsWith(word)),
    names.some((one) => one.includes(word)),
    `${family} ${summary}`.toLowerCase().includes(word),
  ].indexOf(true);
  return rank < 0 ? Infinity : rank;
}

function matchesOf(items: readonly SearchItem[], query: string): readonly SearchItem[] {
  const words = query
    .toLowerCase()
    .replace(/\b[iuf]\d+\./g, "")
    .split(/\s+/)
    .filter(Boolean);
  return items
    .map((item) => ({ item, rank: words.reduce((sum, word) => sum + rankOf(item, word), 0) }))
    .filter(({ rank }) => rank < Infinity)
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        Number(a.item.onArrays) - Number(b.item.onArrays) ||
        a.item.functor.length - b.item.functor.length,
    )
    .slice(0, MOST_RESULTS)
    .map(({ item }) => item);
}

/** Children that are strings become text, never markup. */
function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function optionOf({ name, parameters, summary, href }: SearchItem, index: number): HTMLAnchorElement {
  const link = element("a", element("code", element("b", name), parameters), element("span", summary));
  return Object.assign(link, { href, id: `result-${index}`, role: "option" });
}

export function startSearch(items: readonly SearchItem[]): void {
  const input = document.querySelector<HTMLInputElement>("#search");
  const list = document.querySelector<HTMLElement>("#results");
  if (!input || !list) return;
  let options: readonly HTMLAnchorElement[] = [];
  let current = 0;

  const select = (index: number): void => {
    current = (index + options.length) % options.length || 0;
    for (const [at, option] of options.entries()) option.ariaSelected = String(at === current);
    input.setAttribute("aria-activedescendant", options[current]?.id ?? "");
    options[current]?.scrollIntoView({ block: "nearest" });
  };
  const show = (isOpen: boolean): void => {
    list.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
  };
  const update = (): void => {
    options = matchesOf(items, input.value).map(optionOf);
    list.replaceChildren(...(options.length > 0 ? options : [element("p", "Nothing matches.")]));
    show(input.value.trim() !== "");
    select(0);
  };

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      select(current + (event.key === "ArrowDown" ? 1 : -1));
    } else if (event.key === "Enter" && !list.hidden) {
      options[current]?.click();
    } else if (event.key === "Escape") {
      show(false);
    }
  });
  document.addEventListener("click", ({ target }) => {
    if (target !== input) show(false);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === input) return;
    event.preventDefault();
    input.select();
    input.focus();
  });
}
