import type { ResolveRequest } from "solvkit";

export const MANAGERS = ["apt", "dnf", "zypper", "pacman", "apk"] as const;
export type Manager = (typeof MANAGERS)[number];

/** The differences from a tool that are meant: unasked erasing, a search that gives up, and a question. */
export const MEANT_KINDS = ["erasing", "search", "question"] as const;
export type MeantKind = (typeof MEANT_KINDS)[number];

export type Fields = Readonly<Record<string, string>>;

export interface Package {
  readonly name: string;
  readonly version: string;
  readonly arch: string;
  /** Of an installed package, such as `automatic` or `hold`. */
  readonly marks: readonly string[];
  /** In the dialect's own spelling. Commas part the items of a list. */
  readonly fields: Fields;
}

export interface Repository {
  readonly name: string;
  readonly attributes: Fields;
  readonly packages: readonly Package[];
}

/** Options of `resolve`. Any key is passed on. */
export type Request = ResolveRequest & Readonly<Record<string, unknown>>;

/** A plan as sorted lines `+ NAME VERSION ARCH` and `- NAME VERSION ARCH`, or a refusal, whose reason is a remark. */
export type Answer = { readonly changes: readonly string[] } | { readonly refused: string };

export interface Scenario {
  readonly comments: readonly string[];
  readonly manager: Manager;
  /** The machine's own comes first. */
  readonly archs: readonly string[];
  readonly repositories: readonly Repository[];
  readonly installed: readonly Package[];
  /** Text by its path within the root. */
  readonly files: Fields;
  readonly request: Request;
  /** What the real tool answered. */
  readonly answer?: Answer | undefined;
  /** What solvkit answers instead, on purpose. */
  readonly meant?: { readonly kind: MeantKind; readonly answer: Answer } | undefined;
}

type Identity = Pick<Package, "name" | "version" | "arch">;

/** `NAME VERSION ARCH` */
export function labelOf({ name, version, arch }: Identity): string {
  return `${name} ${version} ${arch}`;
}

/** The items of a field that is a list. */
export function itemsOf({ fields }: Package, field: string): string[] {
  return fields[field]?.split(/\s*,\s*/).filter(Boolean) ?? [];
}

/** The answer in which these labels come and go. An upgrade or reinstallation is in both lists. */
export function planOf(added: readonly string[], removed: readonly string[]): Answer {
  const changes = [...added.map((label) => `+ ${label}`), ...removed.map((label) => `- ${label}`)];
  return { changes: [...new Set(changes)].sort() };
}

/** The packages that come (`+`) or go (`-`). */
export function changesOf(answer: Answer, sign: "+" | "-"): Identity[] {
  const lines = "changes" in answer ? answer.changes.map((line) => line.split(" ")) : [];
  return lines.filter(([first]) => first === sign).map(([, name, version, arch]) => ({ name, version, arch }));
}

/** What counts when answers are compared: all but the reason of a refusal. */
export function verdictOf(answer: Answer): readonly string[] {
  return "changes" in answer ? answer.changes : ["refused"];
}

export function isSameAnswer(one: Answer, other: Answer): boolean {
  return verdictOf(one).join("\n") === verdictOf(other).join("\n");
}
