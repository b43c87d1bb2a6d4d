import { globMatcher } from "@solvkit/core/internal";
import { expandPosixClasses } from "../common/posix-classes.js";

/** A POSIX extended regular expression that ignores case; undefined if it is malformed. */
export function posixRegExp(source: string): RegExp | undefined {
  try {
    return new RegExp(expandPosixClasses(source), "i");
  } catch {
    return undefined;
  }
}

/** Matches as pins do: by `/regular expression/`, or else by glob. Undefined if the expression is malformed. */
export function pinMatcher(pattern: string): ((text: string) => boolean) | undefined {
  if (!/^\/.*\/$/.test(pattern)) return globMatcher(pattern, true);
  const expression = posixRegExp(pattern.slice(1, -1));
  return expression && ((text) => expression.test(text));
}

/** The architectures whose ABI and processor are not `base` and their own name. */
const TUPLES: Readonly<Record<string, readonly [abi: string, cpu: string]>> = {
  armel: ["eabi", "arm"],
  armhf: ["eabihf", "arm"],
  x32: ["x32", "amd64"],
  mips64: ["abi64", "mips64"],
  mips64el: ["abi64", "mips64el"],
  powerpcspe: ["spe", "powerpc"],
  arm64ilp32: ["ilp32", "arm64"],
};

/** ABI, C library, kernel and processor. */
function tupleOf(arch: string): string[] {
  const parts = arch.split("-").reverse();
  const [abi, cpu] = Object.hasOwn(TUPLES, parts[0]) ? TUPLES[parts[0]] : ["base", parts[0]];
  return [parts[3] ?? abi, parts[2] ?? "gnu", parts[1] ?? "linux", cpu];
}

/** Whether an architecture is the one named, or fits a wildcard such as `any`, `linux-any`, `any-i386` or `*`. */
export function archMatches(pattern: string, arch: string): boolean {
  const parts = pattern.split("-");
  const isWildcard = parts.includes("any") || pattern.includes("*");
  const wanted = isWildcard ? [...Array(Math.max(0, 4 - parts.length)).fill("any"), ...parts] : tupleOf(pattern);
  return tupleOf(arch).every((part, at) => wanted[at] === "any" || globMatcher(wanted[at])(part));
}
