import type { Distribution } from "@solvkit/core";
import type { LayoutKind } from "../definition.js";
import { APK_KIND } from "./apk/kind.js";
import { DEB_KIND } from "./deb/kind.js";
import type { RepositoryKind } from "./kind.js";
import { inputOf, type Layout } from "./layout.js";
import { PACMAN_KIND } from "./pacman/kind.js";
import { RPM_KIND } from "./rpm/kind.js";

/** The kind of repository of each distribution, in the order in which a system's is looked for. */
export const KINDS: Readonly<Record<Distribution, RepositoryKind | undefined>> = {
  deb: DEB_KIND,
  arch: PACMAN_KIND,
  apk: APK_KIND,
  rpm: RPM_KIND,
  haiku: undefined,
};

/** An index that is all of a repository's metadata, in any format that the readers can tell. */
const LONE_FILE: Layout = {
  dist: undefined,
  signsPackages: false,
  indexes: ({ indexName = "" }) => [{ path: indexName, signature: undefined }],
  contents: async (index) => ({ inputs: [inputOf("detected", index)] }),
};

const LAYOUTS: Readonly<Record<LayoutKind, () => Promise<Layout>>> = {
  deb: async () => (await import("./deb/layout.js")).DEB,
  "rpm-md": async () => (await import("./rpm/rpm-md.js")).RPM_MD,
  susetags: async () => (await import("./rpm/susetags.js")).SUSETAGS,
  pacman: async () => (await import("./pacman/layout.js")).PACMAN,
  apk: async () => (await import("./apk/layout.js")).APK,
  file: async () => LONE_FILE,
};

/** Loads the code for one layout. */
export function layoutOf(kind: LayoutKind): Promise<Layout> {
  return LAYOUTS[kind]();
}

/** The distributions that have repositories, each with its kind. */
export function kindsIn(order = Object.keys(KINDS) as readonly Distribution[]): [Distribution, RepositoryKind][] {
  return order.flatMap((dist) => {
    const kind = KINDS[dist];
    return kind ? [[dist, kind]] : [];
  });
}
