import { REQUIRES } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";

/** How well a package's companion fits, best first. */
const CHOSEN = 0;
const INSTALLED = 1;
const ENGLISH = 2;
const NONE_NEEDED = 3;
const MISSING = 4;

/** The kernel that a `kernel-*-devel-*` or `*-kernel-VERSION-FLAVOUR-RELEASE` package is built for. */
function kernelNameOf(name: string): string | undefined {
  const devel = /^(kernel-.*)-devel(-.*)$/.exec(name);
  if (devel) return devel[1] + devel[2];
  const module = /-kernel-(\d[^-]*)-(.+)-(\d[^-]*)$/.exec(name);
  return module ? `kernel-${module[2]}-${module[1]}-${module[3]}` : undefined;
}

/** urpmi's preference for the package whose locale or kernel is there already; lower is better. */
export function companionRank({ store, index }: SolveContext, values: Int32Array, p: number): number {
  const { strings, rels, solvables } = store;
  const presence = (dep: number, otherwise: number): number => {
    const providers = index.list(dep);
    if (providers.some((q) => values[q] > 0)) return CHOSEN;
    return providers.some((q) => values[q] === 0 && store.isInstalled(q)) ? INSTALLED : otherwise;
  };
  const kernel = kernelNameOf(strings.text(solvables.name[p]));
  if (kernel !== undefined) return presence(strings.intern(kernel), NONE_NEEDED);
  const locale = solvables.depList(p, REQUIRES).find((dep) => strings.startsWith(rels.nameOf(dep), "locales-"));
  if (locale === undefined) return NONE_NEEDED;
  return presence(locale, strings.text(rels.nameOf(locale)) === "locales-en" ? ENGLISH : MISSING);
}
