import type { Pool, Selection, SelectionKind, SelectOptions } from "@solvkit/core";
import { hasGlob, invalidArgument, storeOf } from "@solvkit/core/internal";
import type { Source } from "@solvkit/repos";
import type { System } from "../manager.js";
import { selectGroup } from "./groups.js";
import { unionOf } from "./selections.js";
import { isPackageFile, isPseudoName, splitTag } from "./spec-syntax.js";

const ORDER: readonly SelectionKind[] = ["name", "provides", "canonical", "file"];

/** apk's `name~1.2`, Debian's `a (>= 1)` and rpm's `(a or b)`, which are dependencies and not selections. */
function selectAsDependency(pool: Pool, spec: string): Selection {
  if (!storeOf(pool).dialect.compoundDep?.test(spec)) return pool.selection();
  const dep = pool.parseDep(spec);
  const isFuzzy = dep.relation?.right.name.startsWith("~");
  const selections = [...(isFuzzy ? [pool.selection({ name: dep })] : []), pool.selection({ provides: dep })];
  return selections.find((selection) => selection.solvables().length > 0) ?? pool.selection();
}

/** A wildcard stands for real packages, unless the SPEC starts with a kind such as `pattern:`. */
function withoutPseudo(selection: Selection, spec: string): Selection {
  if (!hasGlob(spec) || isPseudoName(spec)) return selection;
  const oneOf = selection.solvables().filter(({ name }) => isPseudoName(name));
  return oneOf.length > 0 ? selection.difference(selection.pool.selection({ oneOf })) : selection;
}

/** Reads text as a name, then as a provided name, a full name and a path. Only text with a slash can be a path. */
export function selectText(pool: Pool, spec: string, options: SelectOptions = {}): Selection {
  for (const kind of ORDER) {
    if (options.by?.includes(kind) === false || (kind === "file" && !spec.includes("/"))) continue;
    // The index knows only some paths, so a wildcard over it would miss others.
    if (kind === "provides" && spec.startsWith("/") && hasGlob(spec)) continue;
    const selection = withoutPseudo(pool.select(spec, { ...options, by: [kind] }), spec);
    if (!selection.isEmpty) return selection;
  }
  return selectAsDependency(pool, spec);
}

/** The packages of a selection that lie in the sources which pass the test. */
export function narrowToSources(
  { pool, loaded }: System,
  found: Selection,
  test: (source: Source) => boolean,
): Selection {
  const names = loaded.sources.filter(test).map(({ name }) => name);
  const selections = found.elements.flatMap(({ target }) => {
    const candidates = pool.selection(target).solvables();
    const oneOf = candidates.filter(({ repo }) => names.includes(repo?.name ?? ""));
    return oneOf.length > 0 ? [pool.selection({ oneOf }, { set: ["evr", "vendor", "repo"] })] : [];
  });
  return unionOf(pool, selections);
}

function selectPackageFile({ pool, packageFiles }: System, path: string): Selection {
  const solvable = packageFiles.get(path);
  if (solvable !== undefined) return pool.selection({ solvable });
  throw invalidArgument(`${path}: name this file in "specs" when opening the catalog`);
}

/** The SPECs that mean the same to every manager: a package file, `@group`, `name@tag`, and text. */
export function selectCommon(system: System, spec: string, options: SelectOptions = {}): Selection {
  const { pool, loaded } = system;
  if (isPackageFile(spec)) return selectPackageFile(system, spec);
  if (spec.startsWith("@")) return selectGroup(pool, spec.slice(1));
  const tagged = loaded.sources.some(({ tag }) => tag !== undefined) ? splitTag(spec) : undefined;
  if (!tagged) return selectText(pool, spec, options);
  return narrowToSources(system, selectText(pool, tagged.rest, options), ({ tag }) => tag === tagged.tag);
}

/** As {@link selectCommon}, and also `name/place` or `place/name`, where the place is a repository or a suite. */
export function selectWithPlace(
  system: System,
  spec: string,
  options: SelectOptions | undefined,
  placeIs: "first" | "last",
): Selection {
  const selection = selectCommon(system, spec, options);
  const parts = selection.isEmpty ? /^([^/]+)\/([^/]+)$/.exec(spec)?.slice(1) : undefined;
  if (parts === undefined) return selection;
  const [text, place] = placeIs === "first" ? parts.reverse() : parts;
  return narrowToSources(
    system,
    selectText(system.pool, text, options),
    ({ name, suite }) => name === place || suite === place,
  );
}
