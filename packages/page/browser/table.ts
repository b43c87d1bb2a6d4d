import { type Child, element, fill, link, moveByArrows } from "./dom.js";
import { number } from "./words.js";

export interface Column<Row> {
  readonly title: string;
  /** What it is sorted and filtered by. Numbers sort downwards first. */
  readonly value: (row: Row) => string | number;
  readonly cell?: (row: Row) => Child;
  readonly className?: string;
}

/** Laying out thousands of rows would take most of the time that the page has to open. */
const FIRST_ROWS = 100;

/** A table with a filter, which sorts by the column whose head is pressed. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[], first?: Column<Row>): HTMLElement {
  const collator = new Intl.Collator("en", { numeric: true });
  const filter = element("input", {
    type: "search",
    placeholder: "Filter",
    ariaLabel: "Filter",
    oninput: () => draw(),
  });
  const tally = element("span", { className: "muted", role: "status" });
  const body = element("tbody");
  const more = element("p");
  let order = { column: first, sign: 1 };

  const heads = columns.map((column) => {
    const sort = (): void => {
      order = { column, sign: order.column === column ? -order.sign : 1 };
      draw();
    };
    return element("th", column.className, link(column.title, sort));
  });

  function compare(a: Row, b: Row): number {
    const [x, y] = [a, b].map((row) => order.column?.value(row) ?? 0);
    return order.sign * (typeof x === "number" ? Number(y) - x : collator.compare(x, String(y)));
  }

  function draw(limit = FIRST_ROWS): void {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const has = (row: Row, word: string): boolean =>
      columns
        .map(({ value }) => value(row))
        .some((text) => typeof text === "string" && text.toLowerCase().includes(word));
    const found = rows.filter((row) => words.every((word) => has(row, word))).sort(compare);
    const cells = (row: Row) =>
      columns.map(({ cell, value, className }) => element("td", className, cell ? cell(row) : String(value(row))));
    fill(
      body,
      found.slice(0, limit).map((row) => element("tr", {}, ...cells(row))),
    );
    for (const [at, button] of body.querySelectorAll("button").entries()) button.tabIndex = at === 0 ? 0 : -1;
    for (const [at, column] of columns.entries()) {
      const isNumeric = rows.length > 0 && typeof column.value(rows[0]) === "number";
      heads[at].ariaSort = column !== order.column ? null : isNumeric === order.sign > 0 ? "descending" : "ascending";
    }
    tally.textContent = `${number(found.length)} of ${number(rows.length)}`;
    fill(more, [found.length > limit && link(`Show all ${number(found.length)}`, () => draw(found.length))]);
  }

  moveByArrows(body, "button");
  draw();
  const grid = element("table", {}, element("thead", {}, element("tr", {}, ...heads)), body);
  return element("div", {}, element("div", "bar", filter, tally), element("div", "scrolls", grid), more);
}
