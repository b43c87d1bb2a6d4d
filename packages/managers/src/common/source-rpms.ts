import type { Dep, Pool, Solvable } from "@solvkit/core";
import { groupBy, invalidArgument } from "@solvkit/core/internal";
import type { Planner, System } from "../manager.js";
import { isPackageFile } from "./spec-syntax.js";

export function isSourceRpm({ arch }: Solvable): boolean {
  return arch === "src" || arch === "nosrc";
}

/** The name of the source package that a package was built from. */
function sourceNameOf(solvable: Solvable): string {
  return /^(.+)-[^-]+-[^-]+$/.exec(solvable.lookupSourcePackage() ?? "")?.[1] ?? solvable.name;
}

function newestOfEachName(solvables: readonly Solvable[]): Solvable[] {
  return [...groupBy(solvables, ({ name }) => name).values()].map((versions) =>
    versions.reduce((newest, other) => (other.compareVersion(newest) > 0 ? other : newest)),
  );
}

function sourcesNamed(pool: Pool, name: string): Solvable[] {
  return pool.select(name, { by: ["name"], sourceOnly: true, glob: false }).solvables();
}

/** The source packages that a SPEC means: a `.src.rpm`, the newest that it names, or those of the packages that it names. */
export function sourceRpmsOf({ pool }: System, planner: Planner, spec: string): Solvable[] {
  if (spec.endsWith(".spec")) throw invalidArgument(`${spec}: a spec file is not read; name its .src.rpm instead`);
  if (isPackageFile(spec)) {
    const packages = planner.select(spec).solvables();
    if (packages.every(isSourceRpm)) return packages;
    throw invalidArgument(`${spec}: this is not a source package`);
  }
  const named = planner.select(spec, { sourceOnly: true, by: ["name", "canonical"] }).solvables();
  if (named.length > 0) return newestOfEachName(named);
  const names = new Set(planner.select(spec).solvables().map(sourceNameOf));
  return newestOfEachName([...names].flatMap((name) => sourcesNamed(pool, name)));
}

/** What must be installed to build a source package. rpm itself meets `rpmlib(...)`. */
export function buildRequirementsOf(source: Solvable): Dep[] {
  return source.lookupDeps("solvable:requires", "all").filter(({ name }) => !/^(rpmlib\(|solvable:)/.test(name));
}
