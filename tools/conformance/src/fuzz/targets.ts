import { writeFileSync } from "node:fs";
import type { Distribution, Repo } from "@solvkit/core";
import { gzipMembers, readAr, readTar, readUnpacked } from "@solvkit/io";
import { readApkIndex, readApkPackageInfo } from "@solvkit/readers/apk";
import { readArchDatabase, readArchPackageInfo } from "@solvkit/readers/arch";
import { addAutoPatterns } from "@solvkit/readers/autopattern";
import { parseDeb822, parseRelease, readDebPackages } from "@solvkit/readers/deb";
import { readMediaInfo, readSynthesis } from "@solvkit/readers/mdk";
import { loadFile } from "@solvkit/readers/node";
import { readProduct } from "@solvkit/readers/products";
import { readPubkeys, readRpmdbKeys } from "@solvkit/readers/pubkey";
import { parseRpmSignatures, readRpm } from "@solvkit/readers/rpm";
import * as rpmMd from "@solvkit/readers/rpm-md";
import { readRpmdb } from "@solvkit/readers/rpmdb";
import { readSolv } from "@solvkit/readers/solv";
import { readSusetags, readSusetagsContent } from "@solvkit/readers/susetags";

/** Reads one input. `path` is a file that the parser may write the input to. */
export type Parser = (repo: Repo, bytes: Uint8Array, path: string) => unknown;

const ALL_OF_RPM = { changelog: true, identifiers: true };
const ALL_OF_KEYS = { subkeys: true, signatures: true };

/** Every parser, by name. */
export const PARSERS = {
  debPackages: (repo, bytes) => readDebPackages(repo, bytes),
  deb822: (_, bytes) => parseDeb822(bytes),
  release: (_, bytes) => parseRelease(bytes),
  rpmMd: (repo, bytes) => [rpmMd.readRpmMd(repo, bytes), addAutoPatterns(repo)],
  repomd: (repo, bytes) => rpmMd.readRepomd(repo, bytes),
  updateinfo: (repo, bytes) => rpmMd.readUpdateinfo(repo, bytes, { markRetracted: true }),
  deltainfo: (repo, bytes) => rpmMd.readDeltainfo(repo, bytes),
  comps: (repo, bytes) => rpmMd.readComps(repo, bytes),
  modules: (repo, bytes) => rpmMd.readModules(repo, bytes),
  rpm: (repo, bytes) => readRpm(repo, bytes, ALL_OF_RPM),
  rpmSignatures: (_, bytes) => parseRpmSignatures(bytes),
  rpmdb: (repo, bytes) => readRpmdb(repo, bytes, ALL_OF_RPM),
  rpmdbKeys: (repo, bytes) => readRpmdbKeys(repo, bytes, ALL_OF_KEYS),
  pubkeys: (repo, bytes) => readPubkeys(repo, bytes, ALL_OF_KEYS),
  susetags: (repo, bytes) => readSusetags(repo, bytes),
  susetagsExtension: (repo, bytes) => readSusetags(repo, bytes, { extend: true }),
  content: (repo, bytes) => readSusetagsContent(repo, bytes),
  product: (repo, bytes) => readProduct(repo, bytes),
  synthesis: (repo, bytes) => readSynthesis(repo, bytes),
  mediaInfo: (repo, bytes) => readMediaInfo(repo, bytes),
  archDatabase: (repo, data) => readArchDatabase(repo, [{ name: "a-1-1/desc", data }]),
  archPackageInfo: (repo, bytes) => readArchPackageInfo(repo, bytes),
  apkIndex: (repo, bytes) => readApkIndex(repo, bytes),
  apkPackageInfo: (repo, bytes) => readApkPackageInfo(repo, bytes),
  solv: (repo, bytes) => readSolv(repo, bytes),
  solvExtension: (repo, bytes) => readSolv(repo, bytes, { extend: true }),
  unpack: (_, bytes) => readUnpacked(bytes),
  gzipMembers: (_, bytes) => [...gzipMembers(bytes)],
  tar: (_, bytes) => [...readTar(bytes)],
  ar: (_, bytes) => [...readAr(bytes)],
  file: (repo, bytes, path) => {
    writeFileSync(path, bytes);
    return loadFile(repo, path);
  },
} satisfies Record<string, Parser>;

/** A valid input and the parser that reads it. */
export interface Input {
  readonly parser: keyof typeof PARSERS;
  readonly bytes: Uint8Array;
}

/** An input to mutate. */
export interface Target extends Input {
  readonly name: string;
  readonly dist: Distribution;
  /** What the repository holds before the input is read. */
  readonly base?: Input;
}
