import { checkChoice } from "../choice.js";
import { APK, LIBSOLV_APK } from "./apk.js";
import { ARCH, LIBSOLV_ARCH } from "./arch.js";
import { DEB, LIBSOLV_DEB } from "./deb.js";
import type { Dialect } from "./dialect.js";
import { HAIKU } from "./haiku.js";
import { RPM } from "./rpm.js";

/** The kind of package system, which sets how versions compare and dependencies match. */
export type Distribution = (typeof DISTRIBUTIONS)[number];

/** Whose answer to give where they differ: the distribution's own tool's, or libsolv's. */
export type Policy = (typeof POLICIES)[number];

export const DISTRIBUTIONS = ["rpm", "deb", "arch", "apk", "haiku"] as const;
export const POLICIES = ["native", "libsolv"] as const;

/** Every dialect. Code elsewhere asks a dialect what it needs to know, and never which one it is. */
export const DIALECTS: Readonly<Record<Distribution, Readonly<Record<Policy, Dialect>>>> = {
  rpm: { native: RPM, libsolv: RPM },
  deb: { native: DEB, libsolv: LIBSOLV_DEB },
  arch: { native: ARCH, libsolv: LIBSOLV_ARCH },
  apk: { native: APK, libsolv: LIBSOLV_APK },
  haiku: { native: HAIKU, libsolv: HAIKU },
};

export function checkDistribution(dist: Distribution): Distribution {
  return checkChoice("distribution type", dist, DISTRIBUTIONS);
}

export function checkPolicy(policy: Policy): Policy {
  return checkChoice("policy", policy, POLICIES);
}
