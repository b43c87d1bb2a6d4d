import { ARCH_ALL, ARCH_ANY, ARCH_NOARCH } from "../attributes/known-ids.js";
import type { StringTable } from "../columns/string-table.js";

/** A machine runs the packages of its own architecture and of those after it in the first chain that names it. */
const CHAINS = [
  "x86_64_v4:x86_64_v3:x86_64_v2:x86_64:i686:i586:i486:i386",
  "ia64:i686:i586:i486:i386",
  "s390x:s390",
  "ppc64p7:ppc64:ppc",
  "armv8hl:armv7hl:armv6hl",
  "armv8hcnl:armv8hnl:armv8hl:armv7hnl:armv7hl:armv6hl",
  "armv8l:armv7l:armv6l:armv5tejl:armv5tel:armv5tl:armv5l:armv4tl:armv4l:armv3l",
  "sparc64:sparcv9:sparcv8:sparc",
  "sparc64v:sparc64:sparcv9v:sparcv9:sparcv8:sparc",
  "sh4a:sh4",
  "e2kv6:e2kv5:e2kv4:e2k",
];

/** The built-in policy of an architecture. */
export function archPolicyOf(arch: string): string {
  for (const chain of CHAINS) {
    const members = chain.split(":");
    if (members.includes(arch)) return members.slice(members.indexOf(arch)).join(":");
  }
  return arch;
}

export const SCORE_NOARCH = 1;
const FAMILY = 0x10000;

/**
 * Which architectures are accepted and how they rank. A score is 0 if refused and 1 for noarch; otherwise its high
 * half is the family and its low half the rank within it, and lower is better.
 */
export class ArchPolicy {
  /** Such as `x86_64:i686=athlon>i586`; without one, everything is accepted. */
  readonly text: string | undefined;
  /** The best architecture, or 0 without a policy. */
  readonly primary: number = 0;
  private readonly scores = new Map<number, number>();
  private readonly strings: StringTable;

  constructor(strings: StringTable, text: string | undefined, noarch: number) {
    this.strings = strings;
    this.text = text;
    if (text === undefined) return;
    let score = FAMILY + 1;
    for (const [, separator, name] of text.matchAll(/([:>=]?)([^:>=]+)/g)) {
      if (this.primary !== 0) score += separator === ":" ? FAMILY : separator === ">" ? 1 : 0;
      const arch = strings.intern(name);
      this.primary ||= arch;
      this.scores.set(arch, score);
    }
    this.scores.set(noarch, SCORE_NOARCH);
  }

  score(arch: number): number {
    return this.scores.get(arch) ?? 0;
  }

  accepts(arch: number): boolean {
    return arch !== 0 && (this.text === undefined || this.scores.has(arch));
  }

  /** Whether a package may move between the two without asking. */
  allowsChange(from: number, to: number): boolean {
    if (from === to || this.text === undefined) return true;
    const a = this.score(from);
    const b = this.score(to);
    return a === SCORE_NOARCH || b === SCORE_NOARCH || sameFamily(a, b);
  }

  /** Whether both are 32-bit or both 64-bit; noarch is either. */
  sameColor(a: number, b: number): boolean {
    return a === b || (this.color(a) & this.color(b)) !== 0;
  }

  private color(arch: number): number {
    if (arch === ARCH_NOARCH || arch === ARCH_ALL || arch === ARCH_ANY || this.text === undefined) return 3;
    const name = this.strings.text(arch);
    return name === "s390x" || name.includes("64") ? 2 : 1;
  }
}

export function sameFamily(scoreA: number, scoreB: number): boolean {
  return (scoreA ^ scoreB) < FAMILY;
}
