import type { Distribution } from "@solvkit/core";
import type { SolveContext } from "../../context.js";
import { alpine } from "./alpine.js";
import { archLinux } from "./arch-linux.js";
import { debian } from "./debian.js";

/** Where a distribution's own tool chooses otherwise than libsolv. These are preferences: every plan stays reachable. */
export interface NativeChoice {
  /** Orders two packages of different names that provide `name`; the preferred one is less. */
  compareProviders(context: SolveContext, name: number, a: number, b: number): number;
  /** The entries of a new package's recommends or suggests that are followed; by default all. */
  weakDepsOf?(context: SolveContext, p: number, list: number): number[];
  /** Whether installing `p` may remove the installed package that it conflicts with, without asking. */
  takesOver?(context: SolveContext, p: number, installed: number): boolean;
  /** Packages that exclude `p` although neither says so, each with the name that they compete for. */
  rivalsOf?(context: SolveContext, p: number): { rival: number; name: number }[];
}

const CHOICES: Readonly<Record<Distribution, NativeChoice | undefined>> = {
  rpm: undefined,
  deb: debian,
  arch: archLinux,
  apk: alpine,
  haiku: undefined,
};

/** Undefined where libsolv is the distribution's own solver, and under the libsolv policy. */
export function nativeChoiceOf({ store }: SolveContext): NativeChoice | undefined {
  return store.policy === "native" ? CHOICES[store.dist] : undefined;
}
