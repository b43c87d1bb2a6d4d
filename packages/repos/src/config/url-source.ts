import { posix } from "node:path";
import type { Distribution } from "@solvkit/core";
import { RepoError } from "../errors.js";
import type { Context } from "../plan/context.js";
import type { Definition, LayoutKind } from "../plan/definition.js";
import { decoded, publicUrl } from "../urls.js";
import { defaultName, packageBase } from "./default-name.js";

const KINDS: Readonly<Record<Distribution, readonly LayoutKind[]>> = {
  rpm: ["rpm-md", "susetags"],
  deb: ["deb"],
  apk: ["apk"],
  arch: ["pacman"],
};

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
  if (/\.(repo|list|sources)$/.test(file)) {
    throw new RepoError("INVALID_SOURCE", publicUrl(text), "configuration is read only from a file; download it first");
  }
  if (/^(metalink|mirrorlist)$/.test(file) && url.searchParams.has("repo")) {
    return { name: url.searchParams.get("repo") || name, kinds: ["rpm-md"], mirrors: [], mirrorList: text };
  }
  if (/\/repodata(\/repomd\.xml)?$/.test(path)) return at(path.replace(/\/repodata[^/]*(\/[^/]+)?$/, ""), ["rpm-md"]);
  if (file === "APKINDEX.tar.gz") return at(folder, ["apk"]);
  if (/\.(db|files)(\.tar\.\w+)?$/.test(file)) return at(folder, ["pacman"], { indexName: file });
  if (LONE_FILE.test(file)) {
    const base = packageBase(folder);
    return at(base, ["file"], { indexName: decoded(path.slice(base.length)).replace(/^\//, "") });
  }
  const bare = path.replace(/\/(In)?Release$/, "");
  const [, archive, suite] = /^(.*)\/dists\/(.+)$/.exec(bare) ?? [];
  if (suite) return at(archive, ["deb"], { suite: decoded(suite) });
  const dist = bare === path ? context.options.dist : "deb";
  const database = /\/([^/]+)\/os\/[^/]+$/.exec(path)?.[1] ?? givenName ?? name;
  return at(bare, dist ? KINDS[dist] : Object.values(KINDS).flat(), { indexName: `${decoded(database)}.db` });
}
