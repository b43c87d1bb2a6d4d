import type { Pool, Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import { RepoError } from "@solvkit/repos";
import { evrParts, nevraReadings, packagesFitting, packagesNamed, significantLines } from "@solvkit/repos/internal";
import type { RootFiles } from "../common/root-files.js";
import { Conf } from "./conf.js";
import { readToml, tableOf } from "./toml.js";

interface Condition {
  readonly key: string;
  readonly comparator: string;
  readonly value: string;
}

/** The locks of both versions of dnf. */
export interface VersionLocks {
  /** dnf 4's: SPECs, with `!` before one that excludes. */
  readonly specs: readonly string[];
  /** dnf 5's: a version may be had if it meets all the conditions of any entry for its name. */
  readonly entries: readonly { readonly name: string; readonly conditions: readonly Condition[] }[];
}

const PLUGIN_CONF = "etc/dnf/plugins/versionlock.conf";
const DNF5_LOCKS = "etc/dnf/versionlock.toml";
const COMPARATORS = ["=", "!=", "<", "<=", ">", ">="];

function readSpecs(root: RootFiles): string[] {
  const conf = new Conf(root, [PLUGIN_CONF]);
  const list = conf.last("locklist");
  if (list === undefined || conf.flag("enabled") === false) return [];
  const text = root.text(list.value);
  if (text === undefined) throw new RepoError("INVALID_CONFIG", list.place, `the lock list ${list.value} is missing`);
  return significantLines(text, root.label(list.value)).map(({ text: spec, place }) => {
    if (nevraReadings(spec.replace(/^!/, "")).length > 0 || /^!?\d+:/.test(spec))
      return spec.replace(/^(!?)(\d+:)(.*)-([^-]*-[^-]*)$/, "$1$3-$2$4");
    throw new RepoError("INVALID_CONFIG", place, `"${spec}" is not a package with its version`);
  });
}

async function readEntries(root: RootFiles): Promise<VersionLocks["entries"]> {
  const { packages = [] } = (await readToml(root, DNF5_LOCKS)) ?? {};
  return [packages].flat().map((entry, at) => {
    const invalid = (reason: string): RepoError =>
      new RepoError("INVALID_CONFIG", root.label(DNF5_LOCKS), `package ${at + 1} ${reason}`);
    const { name, conditions = [] } = tableOf(entry);
    if (typeof name !== "string") throw invalid("has no name");
    const checked = [conditions].flat().map((condition) => {
      const [key, comparator, value] = ["key", "comparator", "value"].map(
        (part) => `${tableOf(condition)[part] ?? ""}`,
      );
      if (/^(epoch|evr|arch)$/.test(key) && COMPARATORS.includes(comparator) && value)
        return { key, comparator, value };
      throw invalid("has a condition without epoch, evr or arch as its key, a comparator and a value");
    });
    return { name, conditions: checked };
  });
}

export async function readVersionLocks(root: RootFiles, usesPlugins: boolean): Promise<VersionLocks> {
  return { specs: usesPlugins ? readSpecs(root) : [], entries: await readEntries(root) };
}

function meets(solvable: Solvable, { key, comparator, value }: Condition): boolean {
  const { pool, arch, evr } = solvable;
  const order =
    key === "arch"
      ? Number(arch !== value)
      : pool.compareVersions(key === "evr" ? evr : evrParts(solvable).epoch, value);
  return comparator === "!=" ? order !== 0 : comparator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
}

/** The packages that the locks rule out: other versions of a locked name, and what would obsolete a locked version. */
export function lockedOut(
  pool: Pool,
  { specs, entries }: VersionLocks,
  obsoletersOf: (packages: readonly Solvable[]) => Solvable[],
): Solvable[] {
  const readingsOf = (excludes: boolean) =>
    specs.flatMap((spec) => (spec.startsWith("!") === excludes ? nevraReadings(spec.slice(Number(excludes))) : []));
  const locked = new Set(readingsOf(false).flatMap((reading) => packagesFitting(pool, reading)));
  const concerned = readingsOf(false).flatMap(({ name }) => packagesNamed(pool, name));
  for (const [name, own] of groupBy(entries, (entry) => entry.name)) {
    for (const solvable of packagesNamed(pool, name)) {
      concerned.push(solvable);
      if (own.some(({ conditions }) => conditions.every((condition) => meets(solvable, condition))))
        locked.add(solvable);
    }
  }
  const rivals = [...concerned, ...obsoletersOf([...locked])].filter((solvable) => !locked.has(solvable));
  const excluded = readingsOf(true).flatMap((reading) => packagesFitting(pool, reading));
  return [...rivals, ...excluded].filter(({ isInstalled }) => !isInstalled);
}
