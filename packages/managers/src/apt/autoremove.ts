import { release } from "node:os";
import { RECOMMENDS, SUGGESTS } from "@solvkit/core/internal";
import { alternativesOf } from "@solvkit/solver/internal";
import { needsOf } from "./weights.js";
import type { Apt } from "./wishes.js";

/** The running kernel and the newest one stay; or else the two newest. */
const KEPT_KERNELS = 2;

/** Recognises the packages that belong to the kernels that stay. */
function keptKernels({ packages, settings, system }: Apt): RegExp | undefined {
  const { kernelPackages } = settings.autoremove;
  const images = packages.store.installedIds().flatMap((p) => {
    const uname = /^(?:linux|kfreebsd|gnumach)-image-(?:unsigned-)?(\d+\.\d.*)$/.exec(packages.name(p))?.[1];
    return uname === undefined || /-dbg(sym)?$/.test(uname) ? [] : { p, uname };
  });
  if (images.length === 0 || kernelPackages.length === 0) return undefined;
  const running = system.root.path === "/" ? images.filter(({ uname }) => uname === release()) : [];
  const inOrder = [...running, ...images.sort((a, b) => packages.compare(b.p, a.p))];
  const versions = [...new Set(inOrder.map(({ p }) => packages.version(p)))].slice(0, KEPT_KERNELS);
  const unames = images
    .filter(({ p }) => versions.includes(packages.version(p)))
    .map(({ uname }) => uname.replace(/[.+]/g, "\\$&"));
  return new RegExp(`^(${kernelPackages.join("|")})-(${unames.join("|")})$`);
}

/** The versions among `present` that `roots` lead to, the roots included. */
export function neededBy(
  { packages, settings }: Apt,
  present: readonly number[],
  roots: readonly number[],
): Set<number> {
  const { store } = packages;
  const { byRecommends, bySuggests } = settings.autoremove;
  const lists = [...(byRecommends ? [RECOMMENDS] : []), ...(bySuggests ? [SUGGESTS] : [])];
  const isPresent = new Set(present);
  const needed = new Set(roots);
  for (const p of needed) {
    const deps = [...packages.hardDeps(p), ...lists.flatMap((list) => store.solvables.depList(p, list))];
    for (const alternative of deps.flatMap((dep) => alternativesOf(store, dep))) {
      const providers = packages.providers(p, alternative).filter((q) => isPresent.has(q));
      // Of the providers that one source has built, only those of its newest version are needed.
      const isSuperseded = (q: number): boolean =>
        providers.some(
          (other) =>
            packages.sourceName(other) === packages.sourceName(q) &&
            packages.pool.compareVersions(packages.sourceVersion(other), packages.sourceVersion(q)) > 0,
        );
      for (const q of providers) if (providers.length === 1 || !isSuperseded(q)) needed.add(q);
    }
  }
  return needed;
}

/** What the metapackages among `gone` need or recommend. That stays when they go without having been named. */
export function heirsOf({ packages, settings, system }: Apt, gone: readonly number[]): number[] {
  const { metaSections } = settings.autoremove;
  const sections = new Map<string, string>();
  const status = metaSections.length > 0 && gone.length > 0 ? system.root.text("var/lib/dpkg/status") : undefined;
  for (const [, name, section] of status?.matchAll(/^Package: *(\S+).*\n(?:.+\n)*?Section: *(?:\S+\/)?(\S+)/gm) ?? [])
    sections.set(name, section);
  const isMeta = (p: number): boolean => metaSections.includes(sections.get(packages.name(p)) ?? "");
  return gone.filter(isMeta).flatMap((p) => needsOf(packages, p).flatMap((dep) => packages.providers(p, dep)));
}

/** The versions among `present` that nothing wanted leads to. */
export function unneeded(apt: Apt, present: readonly number[], isWanted: (p: number) => boolean): number[] {
  const { packages, settings } = apt;
  const kept = [...settings.autoremove.never, keptKernels(apt)];
  const staysAnyway = (p: number): boolean =>
    packages.isVital(p) ||
    packages.store.isDisabled(p) ||
    (packages.installed(p) !== undefined && packages.rank(p) === "required") ||
    kept.some((pattern) => pattern?.test(packages.name(p)));
  const needed = neededBy(
    apt,
    present,
    present.filter((p) => isWanted(p) || staysAnyway(p)),
  );
  return present.filter((p) => !needed.has(p));
}
