export type Child = Node | string | false | undefined;

/** An element. Strings become text nodes, which is why metadata can never become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  Object.assign(node, typeof properties === "string" ? { className: properties } : properties);
  fill(node, children);
  return node;
}

export function fill(node: Element, children: readonly Child[]): void {
  node.replaceChildren();
  for (const child of children) if (child) node.append(child);
}

export function link(text: string, onclick: () => void): HTMLElement {
  return element("button", { className: "link", onclick }, text);
}

/** A fold whose content is made when it is first opened. */
export function fold(summary: readonly Child[], content: () => Child[]): HTMLDetailsElement {
  const details = element("details", {}, element("summary", {}, ...summary));
  details.addEventListener("toggle", () => details.append(element("div", "folded", ...content())), { once: true });
  return details;
}

/** The row of headline figures. */
export function figures(...entries: [value: string, label: string, tone?: string][]): HTMLElement {
  const items = entries.map(([value, label, tone = ""]) => element("li", tone, element("b", {}, value), label));
  return element("ul", "figures", ...items);
}

/** Makes `container` one stop for the Tab key, within which the arrow keys move between the `selector`s. */
export function moveByArrows(container: HTMLElement, selector: string): void {
  container.addEventListener("keydown", (event) => {
    const items = [...container.querySelectorAll<HTMLElement>(selector)];
    const at = items.indexOf(event.target as HTMLElement);
    const steps = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, Home: -at, End: items.length - 1 - at };
    const next = items[at + steps[event.key as keyof typeof steps]];
    if (at < 0 || next === undefined) return;
    event.preventDefault();
    for (const item of items) item.tabIndex = item === next ? 0 : -1;
    next.focus();
  });
}

/** The first `limit` items, and a link that makes the rest in its own place. */
export function firstOf<Item>(items: readonly Item[], limit: number, make: (item: Item) => HTMLElement): Child[] {
  const more = link(`Show ${items.length - limit} more`, () => {
    const rest = element("div");
    fill(rest, items.slice(limit).map(make));
    more.replaceWith(rest);
    rest.querySelector("summary")?.focus();
  });
  return [...items.slice(0, limit).map(make), items.length > limit && more];
}
