import type { Distribution } from "@solvkit/core";

type Spellings = Readonly<Record<Distribution, string>>;

function spelt(deb: string, rpm: string, arch = rpm, apk = rpm): Spellings {
  return { deb, rpm, arch, apk };
}

/** By Node.js's name for the processor. */
const MACHINES: Readonly<Record<string, Spellings>> = {
  x64: spelt("amd64", "x86_64"),
  arm64: spelt("arm64", "aarch64"),
  ia32: spelt("i386", "i686", "i686", "x86"),
  arm: spelt("armhf", "armv7hl", "armv7h", "armv7"),
  ppc64: spelt("ppc64el", "ppc64le"),
  loong64: spelt("loong64", "loongarch64", "loong64"),
};

/** The 32-bit names are left out: `i386` and `armhf` mean other things to rpm and apk than to Debian. */
const TRANSLATED = [MACHINES.x64, MACHINES.arm64, MACHINES.ppc64, MACHINES.loong64];

/** This machine's architecture, as the distribution spells it. */
export function nativeArch(dist: Distribution): string {
  return MACHINES[process.arch]?.[dist] ?? process.arch;
}

/** An architecture in the distribution's spelling: `x86_64` is `amd64` to Debian. */
export function spellArch(arch: string, dist: Distribution): string {
  return TRANSLATED.find((names) => Object.values(names).includes(arch))?.[dist] ?? arch;
}

/** The family that rpm repositories are named for, as in `$basearch`. */
export function baseArch(arch: string): string {
  if (/^(i[3-6]86|athlon)$/.test(arch)) return "i386";
  return /^armv\dh/.test(arch) ? "armhfp" : arch.replace(/^x86_64_v\d$/, "x86_64");
}
