import { isDeepStrictEqual } from "node:util";
import type { Dump, Values } from "./dump.js";

const shown = (values: unknown): string => JSON.stringify(values)?.slice(0, 200) ?? "nothing";

const isStruct = (value: unknown): value is Values => typeof value === "object" && !Array.isArray(value);

function differingKeys(own: Values, peer: Values): string[] {
  const keys = new Set([...Object.keys(own), ...Object.keys(peer)]);
  return [...keys].flatMap((key) => {
    const [a = [], b = []] = [own[key], peer[key]];
    if (isDeepStrictEqual(a, b)) return [];
    const at = [...a, undefined].findIndex((value, index) => !isDeepStrictEqual(value, b[index]));
    if (isStruct(a[at]) && isStruct(b[at])) return differingKeys(a[at], b[at]).map((line) => `${key}[${at}] ${line}`);
    return `${key}[${at}] is ${shown(a[at])} in solvkit and ${shown(b[at])} in libsolv`;
  });
}

/** One line for each solvable that differs, and one if the repository's size or own attributes do. */
export function differences(own: Dump, peer: Dump): string[] {
  if (own.size !== peer.size) return [`solvkit has ${own.size} solvables and libsolv ${peer.size}`];
  const pairs = [[own.meta, peer.meta], ...own.solvables.map((values, at) => [values, peer.solvables[at]])];
  return pairs.flatMap(([a, b]) => {
    const found = differingKeys(a, b);
    return found.length === 0 ? [] : `${a["solvable:name"] ?? "the repository"}: ${found.join("; ")}`;
  });
}

/** A dump with `change` applied to the values of the repository and of each solvable. */
export function adjusted(dump: Dump, change: (values: Values) => Values): Dump {
  return { size: dump.size, meta: change(dump.meta), solvables: dump.solvables.map(change) };
}

/** Leaves out some keys. */
export function without(...keys: string[]): (values: Values) => Values {
  return (values) => Object.fromEntries(Object.entries(values).filter(([key]) => !keys.includes(key)));
}

/** Sorts the lists whose key matches. */
export function withSorted(keys: RegExp, values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).map(([key, list]) => [key, keys.test(key) ? list.toSorted() : list]),
  );
}
