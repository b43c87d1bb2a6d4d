import type { Distribution } from "@solvkit/core";
import { checkDistribution, DIALECTS, DISTRIBUTIONS, type Processor } from "@solvkit/core/internal";

/** The 32-bit names are left out: `i386` and `armhf` mean other things to rpm and apk than to Debian. */
const TRANSLATED: readonly Processor[] = ["x64", "arm64", "ppc64", "loong64"];

function archNames(dist: Distribution): Readonly<Partial<Record<string, string>>> {
  return DIALECTS[dist].native.archNames;
}

/** This machine's architecture, as the distribution spells it. */
export function nativeArch(dist: Distribution): string {
  return archNames(checkDistribution(dist))[process.arch] ?? process.arch;
}

/** An architecture in the distribution's spelling: `x86_64` is `amd64` to Debian. */
export function spellArch(arch: string, dist: Distribution): string {
  const processor = TRANSLATED.find((one) => DISTRIBUTIONS.some((speller) => archNames(speller)[one] === arch));
  return (processor && archNames(dist)[processor]) ?? arch;
}
