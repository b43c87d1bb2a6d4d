import type { Repo, Solvable } from "@solvkit/core";
import {
  depsOfPart,
  KEY_PROVIDES,
  lookupIds,
  PRE_REQUIRES,
  REQUIRES,
  type Store,
  storeOf,
} from "@solvkit/core/internal";
import { spellDep } from "../spelling/dep.js";
import { versionWord } from "../spelling/names.js";
import { asWord } from "../spelling/words.js";
import { DEP_ARRAY_TAGS, LIST_TAGS, VALUE_TAGS } from "./tags.js";

/** A value that starts with a slash is read as a plain path, so the slash of any other is escaped. */
function spellEscaped(store: Store, dep: number): string {
  const text = spellDep(store, dep);
  return dep < 0 || text.includes("\\") ? text.replace(/^\//, "\\2f") : text;
}

function depValue(store: Store, dep: number): string {
  const path = dep > 0 ? store.strings.text(dep) : "";
  return /^\/[^\r\n]*$/.test(path) ? path : spellEscaped(store, dep);
}

function packageLines(store: Store, solvable: Solvable): string[] {
  const lines: string[] = [];
  const oneLine = (text: string): string => text.replace(/[\r\n]/g, " ");
  const single = (tag: string, value: string | number | undefined): void => {
    if (value) lines.push(`=${tag}: ${oneLine(String(value))}`);
  };
  const list = (tag: string, values: readonly string[]): void => {
    if (values.length === 0) return;
    lines.push(`+${tag}:`);
    // Such a value would close the list.
    for (const value of values) lines.push(value.startsWith(`-${tag}:`) ? `\\2d${value.slice(1)}` : oneLine(value));
    lines.push(`-${tag}:`);
  };
  const version = versionWord(solvable);
  const parts = /^(.+)-([^-]+)$/.exec(version)?.slice(1) ?? [version, "-"];
  single("Pkg", [asWord(solvable.name), ...parts, asWord(solvable.arch) || "-"].join(" "));
  single("Sum", solvable.lookupStr("solvable:summary"));
  for (const [tag, kind] of LIST_TAGS) {
    const part = kind === PRE_REQUIRES ? "marked" : kind === REQUIRES ? "plain" : "all";
    const deps = depsOfPart(store, solvable.id, KEY_PROVIDES + (kind === PRE_REQUIRES ? REQUIRES : kind), part);
    const values = deps.map((dep) => depValue(store, dep));
    list(tag, values);
  }
  for (const [tag, key] of DEP_ARRAY_TAGS) {
    // Only Ipr takes a path whole.
    const spell = tag === "Ipr" ? depValue : spellEscaped;
    const values = lookupIds(store, solvable.id, store.strings.find(key)).map((dep) => spell(store, dep));
    list(tag, values);
  }
  single("Vnd", solvable.vendor);
  for (const [tag, { key, type }] of VALUE_TAGS) {
    if (type === "ids") for (const entry of solvable.lookupIdArray(key)) single(tag, entry.name);
    else single(tag, type === "text" ? solvable.lookupStr(key) : solvable.lookupNum(key));
  }
  list("Fls", solvable.lookupFiles());
  return lines;
}

/** The lines of {@link writeTesttags}. */
export function testtagsLines(repo: Repo): string[] {
  const store = storeOf(repo.pool);
  return ["=Ver: 3.0", ...repo.solvables().flatMap((solvable) => packageLines(store, solvable))];
}

/** A repository in the testtags format: what the solver looks at, with summaries and file lists. */
export function writeTesttags(repo: Repo): string {
  return `${testtagsLines(repo).join("\n")}\n`;
}
