import type { Distribution } from "@solvkit/core";
import type { FileHead, FormatRow } from "./format-row.js";

/** Strings that only one kind of repository uses much. */
const TELLTALES: readonly (readonly [Distribution, RegExp])[] = [
  ["deb", /^(all|amd64|arm64|armel|armhf|mips(64)?el|ppc64el)$/],
  ["apk", /^(so:.+\.so.*|\d[\w.]*-r\d+)$/],
  ["arch", /^(any|.+\.so|.*@archlinux\.org>)$/],
  ["rpm", /^(noarch|src|rpmlib\(.+|.+\(64bit\))$/],
];

function isSolv({ bytes }: FileHead): boolean {
  return String.fromCharCode(...bytes.subarray(0, 5)) === "SOLV\0";
}

/** A .solv file does not say what it is for, but it lists its most used strings first, and the first telltale decides. */
function guessDistribution({ bytes }: FileHead): Distribution | undefined {
  const flags = bytes[35];
  const isPrefixCoded = (flags & 4) !== 0;
  let at = 36 + (flags & 16 ? 4 + bytes[38] * 256 + bytes[39] : 0) + (isPrefixCoded ? 8 : 4);
  let text = "";
  for (let left = bytes[8] + bytes[9] + bytes[10] > 0 ? 256 : bytes[11] - 1; left > 0; left--) {
    const shared = isPrefixCoded ? bytes[at++] : 0;
    const end = bytes.indexOf(0, at);
    if (end < 0) break;
    text = text.slice(0, shared) + String.fromCharCode(...bytes.subarray(at, Math.min(end, at + 256)));
    at = end + 1;
    for (const [dist, pattern] of TELLTALES) if (pattern.test(text)) return dist;
  }
  return undefined;
}

/** A .solv file, which loads into a pool of any distribution. */
export const SOLV_FILES = [
  {
    format: "solv",
    dist: undefined,
    guessDist: guessDistribution,
    matches: isSolv,
    load: async (repo, { stream }, options) =>
      (await import("../solv/read-solv.js")).readSolv(repo, await stream.readAll(), options),
  },
] as const satisfies readonly FormatRow[];
