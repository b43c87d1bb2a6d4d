import { invalidArgument } from "@solvkit/core/internal";
import { printable } from "@solvkit/errors/internal";
import type { CatalogOptions } from "../catalog/options.js";
import type { ResolveRequest } from "../plan/request.js";
import { CATALOG, REQUEST, RESOLVE } from "./options.js";
import type { Shape } from "./shape.js";
import { anyObject } from "./shape.js";

type Warn = (message: string) => void;

/** Throws `INVALID_ARGUMENT` unless the value, which messages call `name`, has the shape. */
export function checkArgument(name: string, value: unknown, shape: Shape): void {
  const fault = shape(value, name);
  if (fault !== undefined) throw invalidArgument(printable(fault));
}

/** A mistake in a program should be seen even where nobody listens for warnings. */
export function warnerOf(...candidates: readonly object[]): Warn {
  const listeners = candidates.map((options) => ("onWarning" in options ? options.onWarning : undefined));
  const listener = listeners.find((one) => typeof one === "function");
  return (message) =>
    listener ? listener(printable(message)) : process.emitWarning(printable(message), "SolvkitWarning");
}

/** Names that other tools and the command line have for a key. */
const OTHER_NAMES: Readonly<Record<string, string>> = { erase: "remove", upgrade: "update", timeLimit: "timeLimitMs" };

async function suggestion(key: string, known: readonly string[]): Promise<string> {
  const { distance } = await import("fastest-levenshtein");
  const fold = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");
  const negated = known.find((name) => fold(key) === `no${fold(name)}`);
  if (negated !== undefined) return `; did you mean "${negated}: false"?`;
  const wanted = fold(Object.hasOwn(OTHER_NAMES, key) ? OTHER_NAMES[key] : key);
  const gap = (name: string): number => distance(wanted, fold(name));
  const nearest = known.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  return gap(nearest) <= Math.max(1, wanted.length / 3) ? `; did you mean "${nearest}"?` : "";
}

/**
 * The options without the nulls that JSON has for "not given". A wrong type is an error. An unknown key is only a
 * warning, since programs pass objects that hold more.
 */
export async function checkOptions<T extends object>(
  given: T,
  shapes: Readonly<Record<string, Shape>>,
  fallback: object = {},
): Promise<T> {
  checkArgument("options", given, anyObject);
  const options = { ...given };
  for (const [key, shape] of Object.entries(shapes)) {
    const value: unknown = Reflect.get(given, key);
    if (value === undefined || (value === null && shape(value, key) !== undefined))
      Reflect.deleteProperty(options, key);
    else {
      checkArgument(key, value, shape);
      Reflect.set(options, key, value);
    }
  }
  for (const [key, value] of Object.entries(options)) {
    if (Object.hasOwn(shapes, key) || value === undefined) continue;
    warnerOf(
      given,
      fallback,
    )(`The option "${key}" is unknown and has no effect${await suggestion(key, Object.keys(shapes))}`);
  }
  return options;
}

/** As {@link checkOptions}, for a request to a catalog that was opened with `catalog`. */
export async function checkRequest(given: ResolveRequest, catalog: CatalogOptions): Promise<ResolveRequest> {
  const request = await checkOptions(given, RESOLVE, catalog);
  const warn = warnerOf(request, catalog);
  const spell = (options: object, key: string): string | undefined => JSON.stringify(Reflect.get(options, key));
  for (const key of Object.keys(CATALOG)) {
    const isIgnored = !Object.hasOwn(REQUEST, key) && spell(request, key) !== undefined;
    if (isIgnored && spell(request, key) !== spell(catalog, key))
      warn(`The option "${key}" has no effect on a request; give it to openCatalog()`);
  }
  for (const key of Object.keys(REQUEST)) {
    if (!Object.hasOwn(CATALOG, key) && spell(catalog, key) !== undefined && spell(request, key) === undefined)
      warn(`The option "${key}" has no effect on a catalog; give it with each request`);
  }
  return request;
}
