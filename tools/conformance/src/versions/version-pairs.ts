import { readTar, readUnpacked } from "@solvkit/io";
import { corpusFile, corpusPath } from "../harness/corpus.js";
import type { Random } from "../harness/random.js";

/** The distributions that have an installed peer to compare with. */
export type PeerDist = "rpm" | "deb" | "arch";

/** Two versions to compare. */
export type Pair = readonly [string, string];

const WORDS = ["0", "00", "1", "01", "2", "9", "10", "20240229", "18446744073709551617", "a", "b", "Z", "rc", "git"];
const SEPARATORS: Readonly<Record<PeerDist, readonly string[]>> = {
  rpm: ["", ".", ".", "..", "_", "+", "~", "~~", "^"],
  deb: ["", ".", ".", "..", "+", "~", "~~", "+~"],
  arch: ["", ".", ".", "..", "_", "+", "~", "._"],
};

function piece(random: Random, dist: PeerDist): string {
  return random.pick(SEPARATORS[dist]) + (random.chance(0.1) ? "" : random.pick(WORDS));
}

function pieces(random: Random, dist: PeerDist): string {
  return random.below(3) + Array.from({ length: random.below(4) }, () => piece(random, dist)).join("");
}

/** Versions that the distribution accepts. Most pairs share all but one part, since that is where orders differ. */
export function generatedPairs(random: Random, dist: PeerDist, count: number): Pair[] {
  const makers: (() => string)[] = [
    () => (random.chance(0.25) ? `${random.pick(["0", "00", "1", "01", "2", "10"])}:` : ""),
    () => pieces(random, dist),
    () => (random.chance(0.5) ? piece(random, dist) : ""),
    () => (random.chance(0.6) ? `-${pieces(random, dist)}` : ""),
  ];
  return Array.from({ length: count }, () => {
    const parts = makers.map((make) => make());
    const changed = random.below(makers.length);
    const other = parts.map((part, at) => (at === changed || random.chance(0.15) ? makers[at]() : part));
    return [parts.join(""), other.join("")];
  });
}

async function realVersions(dist: PeerDist): Promise<string[]> {
  const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
  if (dist === "deb") {
    const text = decode(await readUnpacked(corpusPath("debian-12/security/Packages.xz")));
    return [...text.matchAll(/(?:^Version: |\([<=>]+ )([^\s)]+)/gm)].map((match) => match[1]);
  }
  if (dist === "arch") {
    const members = [...readTar(await readUnpacked(corpusPath("arch/extra.db")))];
    return members.flatMap(({ data }) => /^%VERSION%\n(.+)/m.exec(decode(data))?.[1] ?? []);
  }
  const text = decode(await readUnpacked(corpusFile("centos-stream-9/baseos/repodata", /primary/)));
  return [...text.matchAll(/epoch="(\d+)" ver="([^"]+)" rel="([^"]+)"/g)].map(([, e, v, r]) => `${e}:${v}-${r}`);
}

/** Versions from the corpus, each paired with one that is spelled much like it. */
export async function realPairs(random: Random, dist: PeerDist, count: number): Promise<Pair[]> {
  const versions = [...new Set(await realVersions(dist))].sort();
  return Array.from({ length: count }, () => {
    const at = random.below(versions.length);
    return [versions[at], versions[(at + random.between(1, 8)) % versions.length]];
  });
}
