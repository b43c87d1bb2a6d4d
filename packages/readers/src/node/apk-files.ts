import { readFile } from "node:fs/promises";
import type { Checksum, Repo } from "@solvkit/core";
import { Chksum, fileError, gzipMembers, readTar } from "@solvkit/io";
import { readApkIndex } from "../apk/apk-index.js";
import { readApkPackageInfo } from "../apk/package-info.js";
import type { ReadOptions, ReadResult } from "../common/load.js";
import type { OpenFile } from "./format-row.js";
import { packageFileOf, tarMember } from "./tar-members.js";

/** Loads an `APKINDEX.tar.gz`. Its signature is not checked. */
export async function loadApkIndexArchive(repo: Repo, file: OpenFile, options: ReadOptions): Promise<ReadResult> {
  const index = await tarMember(file, options, "APKINDEX", true);
  return readApkIndex(repo, index.data, index.options);
}

/** apk knows a package by the SHA-1 of the gzip member that holds its `.PKGINFO`. */
async function controlChecksumOf(path: string): Promise<Checksum | undefined> {
  const bytes = await readFile(path).catch((error: unknown) => Promise.reject(fileError(error, path)));
  for (const { raw, data } of gzipMembers(bytes, { name: path })) {
    for (const { name } of readTar(data, { name: path })) {
      if (name === ".PKGINFO") return { type: "sha1", hex: new Chksum("sha1").add(raw).hex() };
    }
  }
  return undefined;
}

/** Loads a package file, unpacking it only as far as its `.PKGINFO`. */
export async function loadApkPackage(repo: Repo, file: OpenFile, options: ReadOptions): Promise<ReadResult> {
  const info = await tarMember(file, options, ".PKGINFO", false);
  const wantsChecksum = repo.pool.policy === "native" && file.stream.compression === "gzip";
  const controlChecksum = wantsChecksum ? await controlChecksumOf(file.path) : undefined;
  return readApkPackageInfo(repo, info.data, { ...packageFileOf(file.path), ...info.options, controlChecksum });
}
