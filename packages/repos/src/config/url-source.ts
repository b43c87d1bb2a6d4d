import { posix } from "node:path";
import { DISTRIBUTIONS } from "@solvkit/core/internal";
import { defaultName, packageBase } from "../default-name.js";
import type { Definition, LayoutKind } from "../definition.js";
import { RepoError } from "../errors.js";
import { kindsIn } from "../kinds/table.js";
import type { Context } from "../plan/context.js";
import { decoded, publicUrl } from "../urls.js";

const LONE_FILE = /^(Packages|.*\.(xml|solv|cz))(\.\w+)?$/;

/** A repository that is named by its URL alone. Unless the URL shows its kind, each is tried in turn. */
export function definitionOfUrl(text: string, givenName: string | undefined, context: Context): Definition {
  const url = new URL(text);
  const path = url.pathname.replace(/\/+$/, "");
  const file = decoded(posix.basename(path));
  const folder = posix.dirname(path);
  const name = defaultName(decoded(path), url.hostname);
  const at = (pathname: string, kinds: readonly LayoutKind[], more: Partial<Definition> = {}): Definition => {
    url.pathname = pathname;
    return { name, kinds, mirrors: [url.href], ...more };
  };
  if (/\.(repo|list|sources)$/i.test(file)) {
    throw new RepoError("INVALID_SOURCE", publicUrl(text), "configuration is read only from a file; download it first");
  }
  if (/^(metalink|mirrorlist)$/.test(file) && url.searchParams.has("repo")) {
    return { name: url.searchParams.get("repo") || name, kinds: ["rpm-md"], mirrors: [], mirrorList: text };
  }
  const isMetadata = LONE_FILE.test(file);
  for (const [, kind] of kindsIn(DISTRIBUTIONS)) {
    const { base, kinds, ...more } = kind.atUrl({ path, file, isMetadata }) ?? {};
    if (base !== undefined && kinds) return at(base, kinds, more);
  }
  if (isMetadata) {
    const base = packageBase(folder);
    return at(base, ["file"], { indexName: decoded(path.slice(base.length)).replace(/^\//, "") });
  }
  const { dist } = context.options;
  const kinds = kindsIn(dist ? [dist] : DISTRIBUTIONS)
    .sort(([, a], [, b]) => Number(a.hasNamedIndex ?? false) - Number(b.hasNamedIndex ?? false))
    .flatMap(([, { layouts }]) => layouts);
  const database = /\/([^/]+)\/os\/[^/]+$/.exec(path)?.[1] ?? givenName ?? name;
  return at(path, kinds, { indexName: `${decoded(database)}.db` });
}
