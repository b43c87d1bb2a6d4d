import { type Pool, type Selection, type SelectOptions, SolvkitError } from "@solvkit/core";
import type { Session } from "../catalog/session.js";
import { selectGroup } from "./groups.js";
import { isPackageFile, splitTag } from "./syntax.js";

/** apk's `name~1.2` and Debian's `a (>= 1)` or `a | b`, which are dependencies and not selections. */
function selectAsDependency(pool: Pool, spec: string): Selection {
  const hasRelation = { apk: /.~./, deb: /\(.+\)|.\|./, rpm: /^\(.+\)$/, arch: undefined }[pool.dist]?.test(spec);
  if (!hasRelation) return pool.selection();
  const dep = pool.parseDep(spec);
  const selections = [pool.selection({ name: dep }), pool.selection({ provides: dep })];
  const candidates = pool.dist === "apk" ? selections : selections.slice(1);
  return candidates.find((selection) => selection.solvables().length > 0) ?? pool.selection();
}

function selectText(pool: Pool, spec: string, options: SelectOptions): Selection {
  const selection = pool.select(spec, options);
  return selection.isEmpty ? selectAsDependency(pool, spec) : selection;
}

/** The packages of `spec` that lie in the repositories with these names. */
function selectFrom(pool: Pool, spec: string, names: readonly string[], options: SelectOptions): Selection {
  const { elements } = selectText(pool, spec, options);
  const selections = elements.flatMap(({ target }) => {
    const candidates = pool.selection(target).solvables();
    const oneOf = candidates.filter(({ repo }) => names.includes(repo?.name ?? ""));
    return oneOf.length > 0 ? [pool.selection({ oneOf }, { set: ["evr", "vendor", "repo"] })] : [];
  });
  return selections.reduce((all, selection) => all.union(selection), pool.selection());
}

function selectPackageFile({ pool, packageFiles }: Session, path: string): Selection {
  const solvable = packageFiles.get(path);
  if (solvable !== undefined) return pool.selection({ solvable });
  throw new SolvkitError("INVALID_ARGUMENT", `${path}: name this file in "specs" when opening the catalog`);
}

/** The packages that a SPEC stands for; empty if there are none. */
export function selectSpec(session: Session, spec: string, options: SelectOptions = {}): Selection {
  const { pool, loaded } = session;
  if (isPackageFile(spec)) return selectPackageFile(session, spec);
  if (spec.startsWith("@")) return selectGroup(pool, spec.slice(1));
  const tagged = pool.dist === "apk" ? splitTag(spec) : undefined;
  if (tagged) {
    const names = loaded.sources.filter(({ tag }) => tag === tagged.tag).map(({ name }) => name);
    return selectFrom(pool, tagged.rest, names, options);
  }
  const selection = selectText(pool, spec, options);
  if (!selection.isEmpty || pool.policy === "libsolv") return selection;
  // apt's `name/suite` and pacman's `repo/name`.
  const parts = /^([^/]+)\/([^/]+)$/.exec(spec)?.slice(1);
  if (parts === undefined) return pool.dist === "arch" ? selectGroup(pool, spec) : selection;
  const [text, place] = pool.dist === "arch" ? parts.reverse() : parts;
  const names = loaded.sources.filter(({ name, suite }) => name === place || suite === place).map(({ name }) => name);
  return selectFrom(pool, text, names, options);
}
