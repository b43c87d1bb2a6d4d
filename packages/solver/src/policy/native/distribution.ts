import type { Context } from "../../context.js";
import { alpine } from "./alpine.js";
import { archLinux } from "./arch-linux.js";
import { debian } from "./debian.js";

/** Where a distribution's own tool chooses otherwise than libsolv. These are preferences: every plan stays reachable. */
export interface Distribution {
  /** Orders two packages of different names that provide `name`; the preferred one is less. */
  compareProviders(context: Context, name: number, a: number, b: number): number;
  /** The recommends of a new package that are followed; by default all. */
  recommendsOf?(context: Context, p: number): number[];
  /** Whether installing `p` may remove the installed package that it conflicts with, without asking. */
  takesOver?(context: Context, p: number, installed: number): boolean;
  /** Packages that exclude `p` although neither says so, each with the name that they compete for. */
  rivalsOf?(context: Context, p: number): { rival: number; name: number }[];
}

/** Undefined for rpm, whose native solver is libsolv, and under the libsolv policy. */
export function distributionOf({ store }: Context): Distribution | undefined {
  return store.policy === "native"
    ? { rpm: undefined, deb: debian, arch: archLinux, apk: alpine, haiku: undefined }[store.dist]
    : undefined;
}
