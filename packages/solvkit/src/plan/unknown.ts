import { type Solvable, SolvkitError } from "@solvkit/core";
import { nameIn, partOf, splitTag } from "@solvkit/managers/internal";
import type { Session } from "../catalog/session.js";
import { nearNames } from "./near-names.js";

const MOST_NAMES = 5;
const EVERYTHING = { withDisabled: true, withBadArch: true };

function some(items: readonly string[]): string {
  const distinct = [...new Set(items)];
  return distinct.slice(0, MOST_NAMES).join(", ") + (distinct.length > MOST_NAMES ? ", ..." : "");
}

function describeHidden({ pool, loaded, planner }: Session, spec: string, hidden: readonly Solvable[]): string {
  const accepted = hidden.filter(({ arch }) => pool.isKnownArch(arch));
  if (accepted.length === 0) {
    return `"${spec}" exists only for ${some(hidden.map(({ arch }) => arch))}, not for ${pool.arch}.`;
  }
  const tag = loaded.sources.find(({ name }) => name === accepted[0].repo?.name)?.tag;
  if (tag !== undefined) return `"${spec}" is only in a tagged repository; ask for ${accepted[0].name}@${tag}.`;
  return `"${spec}" ${planner.whyHidden?.(accepted[0]) ?? "is excluded"}.`;
}

function describeUnknown(session: Session, spec: string): { text: string; near: string[] } {
  const { pool } = session;
  const hidden = pool.select(spec, EVERYTHING).solvables();
  if (hidden.length > 0) return { text: describeHidden(session, spec, hidden), near: [] };
  const name = spec.startsWith("@") ? spec : nameIn(splitTag(spec)?.rest ?? spec);
  const namesakes = name === spec ? [] : pool.select(name, { by: ["name"] }).solvables();
  if (namesakes.length > 0) {
    const versions = namesakes.sort((a, b) => b.compareVersion(a)).map(({ evr }) => evr);
    return { text: `No package matches "${spec}". The versions of ${name} are: ${some(versions)}.`, near: [name] };
  }
  const hiddenNamesakes = pool.select(name, { ...EVERYTHING, by: ["name"] }).solvables();
  if (hiddenNamesakes.length > 0) return { text: describeHidden(session, name, hiddenNamesakes), near: [] };
  const near = spec.startsWith("/") ? [] : nearNames(pool, name, MOST_NAMES);
  const what = partOf(spec) === "groups" ? "group or pattern" : "package";
  const hint = near.length > 0 ? ` Did you mean ${near.join(", ")}?` : "";
  return { text: `No ${what} matches "${spec}".${hint}`, near };
}

/** A SPEC that matches nothing. Its code is `UNKNOWN_PACKAGE`. */
export class UnknownPackageError extends SolvkitError {
  override readonly name: string = "UnknownPackageError";
  readonly spec: string;
  /** The names that may have been meant, nearest first. */
  readonly near: readonly string[];

  /** @internal */
  constructor(session: Session, spec: string) {
    const { text, near } = describeUnknown(session, spec);
    super("UNKNOWN_PACKAGE", text);
    this.spec = spec;
    this.near = near;
  }
}
