import { join } from "node:path";
import type { Definition, SystemCopy } from "../../definition.js";
import type { Context } from "../../plan/context.js";
import { decoded } from "../../urls.js";
import { readAptSources } from "./sources.js";

const LISTS = "var/lib/apt/lists";

/** apt names a list after its URL, with `_` for `/`. How much it percent-encodes depends on its version. */
function listKey(text: string): string {
  return decoded(decoded(text)).replaceAll("/", "_");
}

function copyOf(definition: Definition, lists: ReadonlyMap<string, string>, context: Context): SystemCopy | undefined {
  const { mirrors, mirrorList, suite = "", signatures } = definition;
  const { host, pathname } = new URL(mirrorList ?? mirrors[0]);
  const base = `${host}${pathname.replace(/\/+$/, "")}/`;
  const [arch] = context.archs("deb");
  const isFlat = suite.endsWith("/");
  const start = listKey(base + (isFlat ? suite.replace(/^\/+/, "").replaceAll("$(ARCH)", arch) : `dists/${suite}/`));
  const archs = definition.chooseArchs?.(context.archs("deb")).slice(0, 1) ?? [];
  const endings =
    isFlat || archs.length === 0
      ? ["Packages", "Release"]
      : [`binary-${archs[0]}_Packages`, "binary-all_Packages", "Release"];
  const own = [...lists.keys()].filter((key) => key.startsWith(start));
  if (!own.some((key) => endings.some((ending) => key.includes(ending)))) return undefined;
  return {
    locate(path) {
      const name = lists.get(listKey(base + path));
      return name && context.inRoot(join(LISTS, name));
    },
    trust: signatures?.isWaived ? "none" : "index",
    mirrorList: mirrorList?.startsWith("file:") ? context.configuredPath(context.root, decoded(pathname)) : undefined,
  };
}

/** apt's sources, with its trusted keys and the lists that it has downloaded. */
export function aptRepositories(context: Context): Definition[] {
  const files = [
    ...context.filesInRoot("etc/apt", /^sources\.list$/),
    ...context.filesInRoot("etc/apt/sources.list.d", /^\w[\w.:-]*\.(list|sources)$/),
  ];
  const trusted = [
    ...context.filesInRoot("etc/apt", /^trusted\.gpg$/),
    ...context.filesInRoot("etc/apt/trusted.gpg.d", /\.(gpg|asc)$/),
  ];
  const lists = new Map(context.disk.names(context.inRoot(LISTS)).map((name) => [listKey(name), name]));
  return readAptSources(files, context).map((definition) => ({
    ...definition,
    isListed: true,
    keys: definition.keys?.isExclusive ? definition.keys : { ...definition.keys, files: trusted },
    systemCopy: copyOf(definition, lists, context),
  }));
}
