/** Tells what is wrong with the JSON value found at `path`, if anything is. */
export type Shape = (value: unknown, path: string) => string | undefined;

export function expecting(what: string, test: (value: unknown) => boolean): Shape {
  return (value, path) => {
    if (test(value)) return undefined;
    return value === undefined ? `"${path}" is missing` : `"${path}" must be ${what}`;
  };
}

/** Whether a JSON value is an object. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function firstFault(entries: readonly (readonly [Shape, unknown, string])[]): string | undefined {
  return entries.map(([shape, value, path]) => shape(value, path)).find((fault) => fault !== undefined);
}

/** Any object. */
export const anyObject = expecting("an object", isRecord);

/** A string. */
export const text: Shape = expecting("a string", (value) => typeof value === "string");
/** True or false. */
export const flag: Shape = expecting("true or false", (value) => typeof value === "boolean");
/** Any number. */
export const number: Shape = expecting("a number", (value) => typeof value === "number");
/** A whole number that is not negative. */
export const count: Shape = expecting("a whole number", (value) => Number.isSafeInteger(value) && Number(value) >= 0);

/** A string that matches `pattern`, which `what` puts into words. */
export function matching(what: string, pattern: RegExp): Shape {
  return expecting(what, (value) => typeof value === "string" && pattern.test(value));
}

/** One of some strings. */
export function choice(...choices: readonly string[]): Shape {
  return expecting(`one of ${choices.join(", ")}`, (value) => choices.some((known) => known === value));
}

/** `shape`, or nothing. */
export function optional(shape: Shape): Shape {
  return (value, path) => (value === undefined ? undefined : shape(value, path));
}

/** An array of `item`. */
export function listOf(item: Shape): Shape {
  return (value, path) =>
    Array.isArray(value)
      ? firstFault(value.map((entry, index) => [item, entry, `${path}[${index}]`]))
      : expecting("a list", Array.isArray)(value, path);
}

/** An object with any keys, each of whose values is an `item`. */
export function mapOf(item: Shape): Shape {
  return (value, path) =>
    isRecord(value)
      ? firstFault(Object.entries(value).map(([key, entry]) => [item, entry, `${path}.${key}`]))
      : anyObject(value, path);
}

/** An object with these fields. Others are ignored, so that later releases may add some. */
export function fields(shapes: Readonly<Record<string, Shape>>): Shape {
  return (value, path) =>
    isRecord(value)
      ? firstFault(Object.entries(shapes).map(([key, shape]) => [shape, value[key], path ? `${path}.${key}` : key]))
      : anyObject(value, path);
}

/** A function. */
export const callback: Shape = expecting("a function", (value) => typeof value === "function");

/** A list of `item`, or else what `single` accepts. */
export function listOr(single: Shape, item: Shape): Shape {
  return (value, path) => (Array.isArray(value) ? listOf(item) : single)(value, path);
}
