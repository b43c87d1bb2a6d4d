import type { PageLink, PagePackage } from "../src/data.js";
import { type Child, element, link } from "./dom.js";
import { counted, size } from "./words.js";

export interface Explorer {
  readonly packages: readonly PagePackage[];
  select(entry: PagePackage | undefined): void;
  zoom(entry: PagePackage): void;
}

const VERBS = { requires: "needs", recommends: "recommends", supplementedBy: "is supplemented through" };

export function nameOf(explorer: Explorer, entry: PagePackage): HTMLElement {
  return link(entry.name, () => explorer.select(entry));
}

function linkItem(explorer: Explorer, { from, kind, dep }: PageLink): HTMLElement {
  const subject = typeof from === "string" ? `${from} (installed)` : nameOf(explorer, explorer.packages[from]);
  const verb = element("span", kind === "requires" ? "muted" : "weak-text", ` ${VERBS[kind]} `);
  return element("li", {}, subject, verb, dep);
}

function chain(explorer: Explorer, entry: PagePackage): HTMLElement {
  const items: HTMLElement[] = [];
  let start: PagePackage | undefined = entry;
  while (start?.via) {
    const { from }: PageLink = start.via;
    items.push(linkItem(explorer, start.via));
    start = typeof from === "number" ? explorer.packages[from] : undefined;
  }
  if (start) {
    const other = start.replaces.length > 0 ? "replaces an installed package" : "is needed by the system";
    const origin = element("span", "muted", ` ${start.role === "requested" ? "was asked for" : other}`);
    items.push(element("li", {}, nameOf(explorer, start), origin));
  }
  return element("ol", "chain", ...items.reverse());
}

/** The largest of `entries`, each with a bar. */
function ranking(explorer: Explorer, entries: readonly PagePackage[]): HTMLElement {
  const largest = entries.toSorted((a, b) => b.total - a.total).slice(0, 10);
  const items = largest.map((entry) => {
    const item = element("li", entry.role, nameOf(explorer, entry), element("span", {}, size(entry.total)));
    item.style.setProperty("--share", `${(100 * entry.total) / (largest[0].total || 1)}%`);
    return item;
  });
  return element("ol", "ranking", ...items);
}

/** What the side panel says while no package is selected. */
export function overview(explorer: Explorer): Child[] {
  const { packages } = explorer;
  const isOffered = ({ role, via }: PagePackage): boolean => role === "weak" && via?.kind !== "requires";
  const optional = packages.filter(isOffered);
  const hint = element("p", "muted", "Select a package to see why it is here.");
  if (optional.length === 0) return [element("h2", {}, "The largest"), hint, ranking(explorer, packages)];
  const lead = "Weak dependencies, each with the size that would go with it.";
  return [element("h2", {}, "What you could drop"), element("p", "muted", lead), ranking(explorer, optional), hint];
}

/** All about one package. */
export function details(explorer: Explorer, entry: PagePackage): Child[] {
  const facts = {
    Step: entry.action,
    Version: `${entry.version} (${entry.arch})`,
    Replaces: entry.replaces.join(", "),
    Repository: entry.repo,
    Licence: entry.license,
    "Own size": size(entry.size),
    Download: entry.downloadSize > 0 && size(entry.downloadSize),
  };
  const terms = Object.entries(facts).flatMap(([term, text]) =>
    text ? [element("dt", {}, term), element("dd", {}, text)] : [],
  );
  const head = [
    element(
      "div",
      "bar",
      element("h2", {}, entry.name),
      link("Close", () => explorer.select(undefined)),
    ),
    entry.summary && element("p", "muted", entry.summary),
  ];
  if (entry.role === "erased") return [...head, element("dl", {}, ...terms)];
  const others = entry.count > 1 ? `, counting ${counted(entry.count - 1, "package")} that only it keeps. ` : ". ";
  const verdict = entry.role === "weak" ? " would be saved without it" : " comes with it";
  const zoom = entry.count > 1 && entry.total > 0 && link("Zoom in", () => explorer.zoom(entry));
  return [
    ...head,
    element("p", `callout ${entry.role}`, element("b", {}, size(entry.total)), verdict, others, zoom),
    element("dl", {}, ...terms),
    element("h3", {}, "Why it is here"),
    chain(explorer, entry),
    entry.neededBy.length > 0 && element("h3", {}, `What needs it (${entry.neededBy.length})`),
    element("ul", "plain", ...entry.neededBy.map((edge) => linkItem(explorer, edge))),
  ];
}
