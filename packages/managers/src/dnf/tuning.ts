import type { RepoSetting, Tuning } from "@solvkit/repos/internal";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";
import { type Conf, dropIns, sectionsOf } from "./conf.js";

const OVERRIDE_FOLDERS = ["usr/share/dnf5/repos.override.d", "etc/dnf/repos.override.d"];

/** The keys of a repository whose default comes from `[main]`. */
const INHERITED =
  /^((repo_|pkg_)?gpgcheck|skip_if_unavailable|metadata_expire|(proxy_)?(username|password)|proxy|ssl(cacert|clientcert|clientkey))$/;
const OWN =
  /^(enabled|baseurl|metalink|mirrorlist|priority|cost|exclude|(ex|in)cludepkgs|module_hotfixes|gpgkey|type)$/;

/** `REPO.KEY`, or a key whose default is to change; undefined for other settings. */
function asRepoKey(name: string): Omit<RepoSetting, "value"> | undefined {
  const dot = name.lastIndexOf(".");
  const key = name.slice(dot + 1);
  if (dot <= 0) return INHERITED.test(name) ? { key } : undefined;
  return INHERITED.test(key) || OWN.test(key) ? { repos: name.slice(0, dot), key } : undefined;
}

function repoSettings(root: RootFiles, overrides: Overrides): RepoSetting[] {
  const written = dropIns(root, OVERRIDE_FOLDERS, /\.repo$/)
    .flatMap((path) => sectionsOf(root, path))
    .flatMap((section) => section.getEntries().map(({ key, value }) => ({ repos: section.name, key, value })));
  const given = overrides.take((name) => asRepoKey(name) !== undefined);
  return [...written, ...given.map(({ key, value }) => ({ key, ...asRepoKey(key), value }))];
}

/** What dnf's settings ask of the load. With the defaults that is nothing, so that the pool is loaded only once. */
export function tuningOf(root: RootFiles, conf: Conf, overrides: Overrides): Tuning {
  const unfiltered = conf.list("disable_excludes") ?? [];
  const exclusions = {
    exclude: conf.growingList(["exclude", "excludepkgs"]),
    include: conf.growingList(["includepkgs"]),
  };
  const hasExclusions = conf.entries("exclude", "excludepkgs", "includepkgs").length > 0;
  const settings = repoSettings(root, overrides);
  return {
    exclusions: hasExclusions ? (unfiltered.some((name) => /^(main|all)$/.test(name)) ? {} : exclusions) : undefined,
    unfilteredRepos: unfiltered.length > 0 ? unfiltered.map((name) => (name === "all" ? "*" : name)) : undefined,
    repoSettings: settings.length > 0 ? settings : undefined,
    repoFolders: conf.list("reposdir"),
    zypp: root.hasContent("etc/zypp/repos.d") ? false : undefined,
    variableFolders: conf.list("varsdir"),
    platform: conf.checked("module_platform_id", /^[^:]+:[^:]+$/, "as in platform:el9"),
  };
}
