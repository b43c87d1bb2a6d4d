import { type HierarchyRectangularNode, hierarchy, treemap, treemapSquarify } from "d3-hierarchy";
import type { PagePackage } from "../src/data.js";
import { element, fill, link, moveByArrows } from "./dom.js";
import { counted, size } from "./words.js";

/** A package with all that it keeps, or the space of its own files within that. The top has no package. */
interface Box {
  readonly entry?: PagePackage | undefined;
  readonly isOwn?: true;
}

const HEAD = 20;
const hasHead = ({ x0, x1, y0, y1 }: HierarchyRectangularNode<Box>): boolean => x1 - x0 > 56 && y1 - y0 > 44;

/** Installed size as area. A package's box holds the packages that would go with it. */
export class Treemap {
  readonly trail = element("nav", { className: "trail", ariaLabel: "Zoom" });
  readonly area = element("div", { className: "map", role: "group", ariaLabel: "Installed size; arrow keys move" });
  private readonly kept = new Map<PagePackage | undefined, PagePackage[]>();
  private readonly cells = new Map<PagePackage, HTMLElement>();
  private top: PagePackage | undefined;
  private selected: PagePackage | undefined;

  constructor(
    private readonly packages: readonly PagePackage[],
    private readonly onSelect: (entry: PagePackage) => void,
  ) {
    for (const entry of packages.filter(({ role, total }) => role !== "erased" && total > 0)) {
      const siblings = this.kept.get(this.keeperOf(entry)) ?? [];
      siblings.push(entry);
      this.kept.set(this.keeperOf(entry), siblings);
    }
    moveByArrows(this.area, "button");
    new ResizeObserver(() => this.draw()).observe(this.area);
  }

  get isEmpty(): boolean {
    return this.kept.size === 0;
  }

  zoom(top: PagePackage | undefined): void {
    this.top = top;
    this.draw();
    this.area.querySelector("button")?.focus();
  }

  mark(entry: PagePackage | undefined): void {
    this.selected = entry;
    for (const [other, cell] of this.cells) cell.classList.toggle("selected", other === entry);
  }

  private keeperOf({ keeper }: PagePackage): PagePackage | undefined {
    return keeper === undefined ? undefined : this.packages[keeper];
  }

  private boxesIn({ entry, isOwn }: Box): Box[] | undefined {
    if (entry === undefined && this.top) return [{ entry: this.top }];
    const inside = isOwn ? undefined : this.kept.get(entry)?.map((other) => ({ entry: other }));
    return inside && entry ? [...inside, { entry, isOwn: true }] : inside;
  }

  private draw(): void {
    const root = hierarchy<Box>({}, (box) => this.boxesIn(box))
      .sum(({ entry, isOwn }) => (entry && (isOwn || !this.kept.has(entry)) ? entry.size : 0))
      .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
    const layout = treemap<Box>()
      .tile(treemapSquarify.ratio(1.3))
      .size([this.area.clientWidth, this.area.clientHeight])
      .paddingInner((node) => ((node.children?.length ?? 0) > 150 ? 1 : 2))
      .paddingOuter((node) => (node.depth > 0 ? 3 : 0))
      .paddingTop((node) => (node.depth > 0 ? HEAD : 0))
      .round(true);
    this.cells.clear();
    const pending = [...(layout(root).children ?? [])];
    for (const node of pending) {
      const { entry, isOwn } = node.data;
      if (!entry || isOwn || node.x1 - node.x0 < 2 || node.y1 - node.y0 < 2) continue;
      this.cells.set(entry, this.cell(entry, node));
      if (hasHead(node)) pending.push(...(node.children ?? []));
    }
    fill(this.area, [...this.cells.values()]);
    this.mark(this.selected);
    const steps: HTMLElement[] = [];
    for (let at = this.top; at; at = this.keeperOf(at)) steps.push(link(at.name, this.zoom.bind(this, at)));
    fill(this.trail, this.top ? [link("Whole plan", () => this.zoom(undefined)), ...steps.reverse()] : []);
  }

  private cell(entry: PagePackage, node: HierarchyRectangularNode<Box>): HTMLElement {
    const [width, height] = [node.x1 - node.x0, node.y1 - node.y0];
    const title = `${entry.name}: ${size(entry.total)} in ${counted(entry.count, "package")}`;
    const shape = node.children && hasHead(node) ? "holder" : "leaf";
    const cell = element("button", {
      className: `cell ${entry.role} ${shape} depth${Math.min(node.depth, 5)}`,
      title,
      ariaLabel: title,
      tabIndex: this.cells.size === 0 ? 0 : -1,
      onclick: () => this.onSelect(entry),
      ondblclick: () => this.zoom(entry),
    });
    const hasSize = shape === "holder" ? width > 76 + 8 * entry.name.length : height > 36 && width > 68;
    if (width > 42 && height > 18)
      fill(cell, [element("b", {}, entry.name), hasSize && element("span", {}, size(entry.total))]);
    Object.assign(cell.style, {
      left: `${node.x0}px`,
      top: `${node.y0}px`,
      width: `${width}px`,
      height: `${height}px`,
    });
    return cell;
  }
}
