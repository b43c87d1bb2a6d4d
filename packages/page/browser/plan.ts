import type { PagePackage, PlanPage } from "../src/data.js";
import { details, type Explorer, nameOf, overview } from "./details.js";
import { type Child, element, figures, fill } from "./dom.js";
import { type Column, table } from "./table.js";
import { Treemap } from "./treemap.js";
import { counted, number, size } from "./words.js";

function headline({ packages, downloadSize, installSizeChange: change }: PlanPage): HTMLElement {
  const weak = packages.filter(({ role }) => role === "weak");
  const saving = size(weak.reduce((sum, entry) => sum + entry.size, 0));
  const entries: Parameters<typeof figures> = [
    [number(packages.length), packages.length === 1 ? "package" : "packages"],
    [size(Math.abs(change)), change < 0 ? "freed on disk" : "more on disk"],
    [size(downloadSize), "to download"],
  ];
  if (weak.length > 0)
    entries.push([saving, `in ${counted(weak.length, "package")} that only weak dependencies bring`, "weak"]);
  return figures(...entries);
}

function packageTable(explorer: Explorer): HTMLElement {
  const sizes = (title: string, key: "size" | "total"): Column<PagePackage> => ({
    title,
    value: (entry) => entry[key],
    cell: (entry) => size(entry[key]),
    className: key === "size" ? "number wide" : "number",
  });
  const total = sizes("With what it keeps", "total");
  const columns: Column<PagePackage>[] = [
    { title: "Package", value: ({ name }) => name, cell: (entry) => nameOf(explorer, entry) },
    { title: "Version", value: ({ version }) => version, className: "wide muted" },
    { title: "Step", value: ({ action }) => action, className: "wide word" },
    { title: "Why", value: ({ role }) => role, cell: ({ role }) => element("span", `tag ${role}`, role) },
    sizes("Own size", "size"),
    total,
  ];
  return table(explorer.packages, columns, total);
}

export function planView(page: PlanPage): Child[] {
  const { packages } = page;
  if (packages.length === 0) return [element("p", "card", "There is nothing to do.")];
  const panel = element("aside", { className: "card", tabIndex: -1, ariaLabel: "Details" });
  let opener: Element | null = null;
  const explorer: Explorer = {
    packages,
    select(entry) {
      if (!panel.contains(document.activeElement)) opener = document.activeElement;
      fill(panel, entry ? details(explorer, entry) : overview(explorer));
      panel.classList.toggle("open", entry !== undefined);
      panel.scrollTop = 0;
      map.mark(entry);
      (!entry && opener instanceof HTMLElement ? opener : panel).focus({ preventScroll: true });
    },
    zoom: (entry) => map.zoom(entry),
  };
  const map = new Treemap(packages, explorer.select);
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    if (panel.classList.contains("open")) explorer.select(undefined);
    else if (map.area.contains(document.activeElement)) map.zoom(undefined);
  });
  fill(panel, overview(explorer));
  const legend = ["requested", "required", "weak"].map((role) => element("span", `tag ${role}`, role));
  const chart = element(
    "section",
    "card",
    element("div", "bar", element("h2", {}, "What keeps what"), element("div", "legend", ...legend)),
    element(
      "p",
      "muted",
      "Area is installed size. A box holds the packages that would go with it. Double-click to zoom.",
    ),
    map.trail,
    map.area,
  );
  const list = element("section", "card", element("h2", {}, "Packages"), packageTable(explorer));
  return [headline(page), element("div", "explorer", !map.isEmpty && chart, panel, list)];
}
