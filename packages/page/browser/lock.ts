import type { LockPage, PageMove } from "../src/data.js";
import { type Child, element, figures } from "./dom.js";
import { type Column, table } from "./table.js";
import { number } from "./words.js";

type Locked = LockPage["locked"][number];

const NAME: Column<Locked> = { title: "Package", value: ({ name }) => name, className: "name" };
const ARCH: Column<Locked> = { title: "For", value: ({ arch }) => arch, className: "muted word" };
const chainText = ({ chain }: Locked): string => chain.join(" › ");

const MOVES: Column<PageMove>[] = [
  NAME,
  ARCH,
  { title: "Change", value: ({ kind }) => kind, cell: ({ kind }) => element("span", `tag ${kind}`, kind) },
  { title: "From", value: ({ from }) => from, className: "muted version from" },
  { title: "To", value: ({ to }) => to, className: "version" },
  {
    title: "Why",
    value: (move) => `${move.why} ${chainText(move)}`,
    cell: (move) => element("div", {}, move.why, move.chain.length > 1 && element("div", "muted", chainText(move))),
    className: "why",
  },
];

const chainColumn: Column<Locked> = { title: "Chain from the request", value: chainText, className: "muted why" };

const HELD: Column<PageMove>[] = [
  NAME,
  ARCH,
  { title: "Locked", value: ({ from }) => from, className: "from" },
  { title: "Available", value: ({ to }) => to, className: "muted" },
  chainColumn,
];

function section<Row>(title: string, rows: readonly Row[], columns: Column<Row>[], first?: Column<Row>): Child {
  return rows.length > 0 && element("section", "card stacks", element("h2", {}, title), table(rows, columns, first));
}

export function lockView(page: LockPage): Child[] {
  const held = page.moves.filter(({ kind }) => kind === "newer");
  const moves = page.moves.filter(({ kind }) => kind !== "newer");
  const tallies = new Map<string, number>();
  for (const { kind, name } of moves) if (name) tallies.set(kind, (tallies.get(kind) ?? 0) + 1);
  tallies.set("held back", held.length).set("locked", page.locked.length);
  const shown = [...tallies].filter(([, count]) => count > 0);
  return [
    figures(...shown.map(([label, count]): [string, string] => [number(count), label])),
    section("What moves", moves, MOVES),
    section("Held back by their pins", held, HELD),
    section("In the lock", page.locked, [NAME, ARCH, { title: "Version", value: ({ to }) => to }, chainColumn], NAME),
  ];
}
