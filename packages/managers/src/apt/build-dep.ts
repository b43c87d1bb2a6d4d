import type { Dep, Pool } from "@solvkit/core";
import { invalidArgument } from "@solvkit/core/internal";
import { RepoError } from "@solvkit/repos";
import { refusal } from "../common/outcome.js";
import type { Request } from "../manager.js";
import { archMatches } from "./patterns.js";
import { findSource } from "./source-packages.js";
import type { Apt, Wishes } from "./wishes.js";

/** One alternative of a build dependency: `name:qualifier (>= version) [architectures] <profiles>`. */
const ALTERNATIVE =
  /^([^\s:(<[]+)(?::([\w-]+))?\s*(?:\(\s*(<[<=]?|>[>=]?|=)\s*([^\s)<=>]+)\s*\))?\s*(?:\[([^\]]*)\])?\s*((?:<[^<>]*>\s*)*)$/;

/** What a build is for. */
interface Build {
  readonly hostArch: string;
  readonly profiles: readonly string[];
}

interface Alternative {
  readonly dep: Dep;
  readonly qualifier: string | undefined;
}

function applies(archs: string | undefined, profiles: string, build: Build): boolean {
  const listed = archs?.match(/\S+/g) ?? [];
  const isNegated = (arch: string): boolean => arch.startsWith("!");
  const first = listed.find((arch) => archMatches(arch.replace(/^!/, ""), build.hostArch));
  if (first === undefined ? listed.length > 0 && !listed.some(isNegated) : isNegated(first)) return false;
  const formulas = [...profiles.matchAll(/<([^>]*)>/g)].map(([, terms]) => terms.match(/\S+/g) ?? []);
  const holds = (term: string): boolean => build.profiles.includes(term.replace(/^!/, "")) !== term.startsWith("!");
  return formulas.length === 0 || formulas.some((terms) => terms.every(holds));
}

/** The entries of a field that apply to the build, each a list of alternatives. */
function entriesOf(pool: Pool, text: string, place: string, build: Build): Alternative[][] {
  const entries = text.split(",").map((entry) =>
    entry.split("|").flatMap((written): Alternative[] => {
      // The variables of debian/control are filled in only when the source package is built.
      if (/^\s*(\$\{.*\}\s*)?$/.test(written)) return [];
      const match = ALTERNATIVE.exec(written.trim());
      if (!match) throw new RepoError("INVALID_SOURCE", place, `"${written.trim()}" is not a build dependency`);
      const [, name, qualifier, sign, version, archs, profiles] = match;
      const comparison = sign === undefined ? "" : ` ${/^[<>]$/.test(sign) ? `${sign}=` : sign} ${version}`;
      return applies(archs, profiles, build)
        ? [{ dep: pool.parseDep(name.toLowerCase() + comparison), qualifier }]
        : [];
    }),
  );
  return entries.filter((alternatives) => alternatives.length > 0);
}

/** The versions that meet an alternative. In a cross build, a bare name means the architecture that is built for. */
function providersOf({ packages }: Apt, { dep, qualifier }: Alternative, { hostArch }: Build): number[] {
  const arch = qualifier === "native" ? packages.pool.arch : (qualifier ?? hostArch);
  const serves = (p: number): boolean =>
    qualifier === "any"
      ? packages.multiArchIs(p, "allowed")
      : packages.arch(p) === arch || packages.multiArchIs(p, "foreign");
  const standing = (p: number): number => Number(packages.name(p) !== dep.name) * 2 + Number(!packages.isNative(p));
  return packages.store.index
    .list(dep.id)
    .filter(serves)
    .sort((a, b) => standing(a) - standing(b) || packages.compare(b, a));
}

/** Asks for what a source package needs to be built, and against what it cannot be built with. */
export async function addBuildDeps(apt: Apt, wishes: Wishes, request: Request): Promise<void> {
  const { packages, settings } = apt;
  const { pool } = packages;
  const hostArch = request.hostArch ?? settings.build.hostArch ?? pool.arch ?? "";
  if (!pool.isKnownArch(hostArch))
    throw invalidArgument(`No packages for ${hostArch} are loaded; give the architecture as ${pool.arch}:${hostArch}`);
  const build = {
    hostArch,
    profiles: request.buildProfiles.length > 0 ? request.buildProfiles : settings.build.profiles,
  };
  const { only, essential } = settings.build;
  const suffixes = ["", ...(only === "indep" ? [] : ["-Arch"]), ...(only === "arch" ? [] : ["-Indep"])];
  const need = (alternatives: readonly Alternative[]): void => {
    const ids = alternatives.flatMap((alternative) => providersOf(apt, alternative, build));
    const isUpgrade = (p: number): number => Number(packages.installed(p) !== undefined);
    const oneOf = [...new Set(ids)].sort((a, b) => isUpgrade(b) - isUpgrade(a)).map((p) => pool.solvable(p));
    const { dep, qualifier = hostArch } = alternatives[0];
    const lacking = dep.pool.whatProvides(dep).length > 0 ? pool.dep(`${dep.name}:${qualifier}`) : dep;
    wishes.choices.push(pool.job("install", oneOf.length > 0 ? { oneOf } : { provides: lacking }));
  };
  const crossTools = `crossbuild-essential-${hostArch}`;
  const isCross = hostArch !== pool.arch && essential.includes("build-essential") && apt.specs.find(crossTools);
  for (const name of isCross ? [...essential, crossTools] : essential)
    need([{ dep: pool.dep(name), qualifier: "native" }]);
  for (const spec of request.buildDep) {
    const found = await findSource(apt, spec, request.targetRelease ?? settings.defaultRelease?.value);
    if (found === undefined) {
      wishes.refusals.push(
        refusal(`No source package matches "${spec}".`, [
          'Add a "deb-src" source that has it.',
          "Name its .dsc or debian/control file.",
        ]),
      );
      continue;
    }
    const entries = (field: string): Alternative[][] =>
      suffixes.flatMap((suffix) => {
        const written = found.stanza.field(field + suffix);
        return written ? entriesOf(pool, written.value, `${found.file}:${written.line}`, build) : [];
      });
    entries("Build-Depends").forEach(need);
    for (const { dep } of entries("Build-Conflicts").flat()) wishes.bans.push(pool.job("erase", { provides: dep }));
  }
}
