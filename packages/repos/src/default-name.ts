/** Pieces of a path that many repositories share. */
const GENERIC = new RegExp(
  "^(|repodata|repomd\\.xml|(.*-)?primary\\.xml.*|Packages(\\..*)?|(In)?Release|APKINDEX.*|binary-.*|os|" +
    "media_info|synthesis\\.hdlist.*|x86_64|aarch64|ppc64le|s390x|i686)$",
);

/** A short name for the repository at a path: the last piece that says something. */
export function defaultName(path: string, fallback = "repo"): string {
  const piece = path.split(/[\\/]/).findLast((one) => !GENERIC.test(one));
  return piece?.replace(/(?<=.)\.(solv|(db|files)(\.tar)?)(\.\w+)?$/, "") ?? fallback;
}

/** The folder that the locations in a lone metadata file start from, given the file's own. */
export function packageBase(folder: string): string {
  return folder.replace(/\/dists\/.+\/binary-[^/]+$|\/(repodata|media_info|setup\/descr)$/, "");
}
