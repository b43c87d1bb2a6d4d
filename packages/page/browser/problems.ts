import type { CheckPage, FailurePage, PageCause } from "../src/data.js";
import { type Child, element, figures, fill, firstOf, fold } from "./dom.js";
import { number } from "./words.js";

const OPEN_LEVELS = 8;

function causeTree(causes: readonly PageCause[], depth = 0): HTMLElement {
  const items = causes.map(({ kind, text, causes: below }) => {
    if (below.length === 0) return element("li", {}, element("span", `cause ${kind}`, text));
    const summary = element("summary", {}, text);
    return element("li", {}, element("details", { open: depth < OPEN_LEVELS }, summary, causeTree(below, depth + 1)));
  });
  return element("ul", "tree", ...items);
}

export function failureView({ problems }: FailurePage): Child[] {
  return problems.map(({ summary, causes, solutions }) =>
    element(
      "section",
      "card problem",
      element("h2", {}, summary),
      causeTree(causes),
      solutions.length > 0 && element("h3", {}, "Ways out"),
      element("ol", "ways", ...solutions.map((text) => element("li", {}, text))),
    ),
  );
}

export function checkView({ checked, broken, groups }: CheckPage): Child[] {
  const headline = figures(
    [number(checked), "checked"],
    [number(broken.length), "cannot be installed", broken.length > 0 ? "bad" : ""],
    [number(groups.length), groups.length === 1 ? "root cause" : "root causes"],
  );
  if (broken.length === 0) return [headline];
  const list = element("div");
  const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter", oninput: draw });

  function draw(): void {
    const has = (text: string): boolean => text.toLowerCase().includes(filter.value.trim().toLowerCase());
    const found = groups
      .map(({ cause, members }) => ({
        cause,
        shown: members.map((at) => broken[at]).filter(({ name }) => has(cause) || has(name)),
      }))
      .filter(({ shown }) => shown.length > 0);
    const folds = firstOf(found, 50, ({ cause, shown }) => {
      const group = fold([element("b", "count", number(shown.length)), cause], () =>
        firstOf(shown, 20, ({ name, causes }) => fold([name], () => [causeTree(causes)])),
      );
      group.className = "group";
      group.style.setProperty("--share", `${(100 * shown.length) / groups[0].members.length}%`);
      return group;
    });
    fill(list, found.length > 0 ? folds : ["Nothing matches."]);
  }

  draw();
  return [
    headline,
    element("section", "card", element("div", "bar", element("h2", {}, "By root cause"), filter), list),
  ];
}
