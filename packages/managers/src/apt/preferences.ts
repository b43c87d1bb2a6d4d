import { RepoError } from "@solvkit/repos";
import type { IndexOrigin } from "@solvkit/repos/internal";
import { pinMatcher } from "./patterns.js";

/** What a pin asks of a version: its number, or something of the index that offers it. */
export type PinTest =
  { readonly version: (version: string) => boolean } | { readonly index: (origin: IndexOrigin) => boolean };

/** The packages that a pin names. */
export interface PinSubject {
  readonly matches: (name: string) => boolean;
  /** Whether the name is that of the source package. */
  readonly isSource: boolean;
  /** Default: the machine's own. */
  readonly arch: string | undefined;
}

/** One record of a preferences file. */
export interface Pin {
  /** Undefined for `Package: *`, which ranks whole indexes. */
  readonly subjects: readonly PinSubject[] | undefined;
  readonly test: PinTest;
  readonly priority: number;
  readonly place: string;
}

type ReleaseField = Exclude<keyof IndexOrigin, "isNotAutomatic">;

const RELEASE_FIELDS: Readonly<Record<string, ReleaseField>> = {
  a: "suite",
  n: "codename",
  v: "version",
  o: "origin",
  l: "label",
  c: "component",
  b: "arch",
};
const MAX_PRIORITY = 32_767;

/** The priority `never`, which no pin of a single package overrides. */
export const NEVER: number = -MAX_PRIORITY - 1;

type Fail = (reason: string) => never;

function matcherOf(pattern: string, fail: Fail): (text: string) => boolean {
  return pinMatcher(pattern) ?? fail(`${pattern} is not a valid regular expression`);
}

/** `a=stable, c=main`; or a bare suite, codename or version. */
export function releaseTest(text: string, fail: Fail): (origin: IndexOrigin) => boolean {
  if (text === "*") return () => true;
  const has = (field: ReleaseField, pattern: string) => {
    const matches = matcherOf(pattern, fail);
    return (origin: IndexOrigin): boolean => origin[field] !== undefined && matches(origin[field]);
  };
  if (!text.includes("=")) {
    const tests = /^\d/.test(text) ? [has("version", text)] : [has("suite", text), has("codename", text)];
    return (origin) => tests.some((test) => test(origin));
  }
  const wanted = new Map<ReleaseField, string>();
  for (const part of text.split(",")) {
    const [, letter = "", value] = /^\s*(\w)=(.*\S)\s*$/.exec(part) ?? [];
    // Of two conditions on one field, the last counts.
    if (Object.hasOwn(RELEASE_FIELDS, letter.toLowerCase())) wanted.set(RELEASE_FIELDS[letter.toLowerCase()], value);
  }
  const tests = [...wanted].map(([field, pattern]) => has(field, pattern));
  return (origin) => tests.length > 0 && tests.every((test) => test(origin));
}

function testOf(kind: string, text: string, fail: Fail): PinTest | undefined {
  if (kind === "version") return { version: matcherOf(text, fail) };
  if (kind === "release") return { index: releaseTest(text, fail) };
  if (kind !== "origin") return undefined;
  const matches = matcherOf(text.replace(/^"(.*)"$/, "$1"), fail);
  return { index: (origin) => origin !== INSTALLED && matches(origin.host) };
}

/** What pins see of the installed packages. */
export const INSTALLED: IndexOrigin = { host: "", suite: "now", component: "now" };

function subjectOf(word: string, fail: Fail): PinSubject {
  const [, source, pattern, arch] = /^(src:)?(.*?)(?::([^:/\]]*))?$/s.exec(word) ?? [];
  return { matches: matcherOf(pattern, fail), isSource: source !== undefined, arch: arch || undefined };
}

/** The pins of one file, in order. */
export async function parsePreferences(
  bytes: Uint8Array,
  file: string,
  warn: (message: string) => void,
): Promise<Pin[]> {
  const { parseDeb822 } = await import("@solvkit/readers/deb");
  return parseDeb822(bytes, { file }).flatMap((stanza): Pin[] => {
    if (stanza.fields.every(({ name }) => name.toLowerCase() === "explanation")) return [];
    const place = `${file}:${stanza.line}`;
    const fail: Fail = (reason) => {
      throw new RepoError("INVALID_CONFIG", place, reason);
    };
    const names = stanza.get("Package")?.match(/\S+/g) ?? fail('the record has no "Package"');
    const [, kind = "", text] = /^(\S+)\s*(.*)$/s.exec(stanza.get("Pin") ?? "") ?? [];
    const subjects = names.join() === "*" ? undefined : names.map((word) => subjectOf(word, fail));
    const test = testOf(kind.toLowerCase(), text, fail);
    if (test === undefined || (subjects === undefined && "version" in test)) {
      warn(
        `${place}: the record is ignored, as by apt, because its "Pin" is not a release, an origin or the version of a package`,
      );
      return [];
    }
    const written = stanza.get("Pin-Priority") ?? "";
    const priority = written === "never" && !subjects ? NEVER : Number.parseInt(written, 10);
    if (!priority) fail('"Pin-Priority" must be a number other than 0');
    if (priority > MAX_PRIORITY || priority < -MAX_PRIORITY - 1)
      fail(`"Pin-Priority" must lie between -32768 and ${MAX_PRIORITY}`);
    return [{ subjects, test, priority, place }];
  });
}
