import { inflateRawSync } from "node:zlib";
import type { Repo } from "@solvkit/core";
import { toHex } from "@solvkit/core/internal";
import { codeOf, messageOf } from "@solvkit/errors/internal";
import { Chksum, detectCompression, readUnpacked } from "@solvkit/io";
import { type AdbFile, splitAdb } from "../apk/adb/blocks.js";
import { isAdb, magicOf } from "../apk/adb/magic.js";
import { readAdbIndex, readAdbPackage } from "../apk/adb/read.js";
import { AdbValues } from "../apk/adb/values.js";
import { type ReadOptions, type ReadResult, Reporter } from "../common/load.js";
import type { OpenFile } from "./format-row.js";
import { packageFileOf } from "./tar-members.js";

const MAX_UNPACKED_SIZE = 2 ** 30;
const [STORED, DEFLATE, ZSTD] = [0, 1, 2];

function inflate(packed: Uint8Array, reporter: Reporter): Uint8Array {
  try {
    return inflateRawSync(packed, { maxOutputLength: MAX_UNPACKED_SIZE });
  } catch (error) {
    const code = codeOf(error);
    if (code === "ERR_BUFFER_TOO_LARGE") throw reporter.error("LIMIT_EXCEEDED", "the file unpacks to over 1 GiB");
    if (code === "Z_BUF_ERROR") throw reporter.error("TRUNCATED", "the file ends within its deflate data");
    throw reporter.error("MALFORMED", `its deflate data is damaged: ${messageOf(error)}`);
  }
}

async function unpack(bytes: Uint8Array, reporter: Reporter): Promise<Uint8Array> {
  if (!isAdb(bytes)) throw reporter.error("WRONG_FORMAT", "this is not a file of apk 3");
  if (magicOf(bytes) === "ADB.") return bytes;
  if (magicOf(bytes) === "ADBd") return inflate(bytes.subarray(4), reporter);
  const [method, packed] = [bytes[4], bytes.subarray(6)];
  if (packed.length === 0) throw reporter.error("TRUNCATED", "the file ends before its data");
  if (method === STORED) return packed;
  if (method === DEFLATE) return inflate(packed, reporter);
  if (method !== ZSTD) throw reporter.error("UNSUPPORTED", `the compression method ${method} is not known`);
  if (detectCompression(packed) !== "zstd") throw reporter.error("MALFORMED", "its zstd data is damaged");
  const { file: name, signal } = reporter.options;
  return readUnpacked(packed, { name, signal, maxSize: MAX_UNPACKED_SIZE });
}

/** Unpacks an index or package of apk 3, and takes it apart. */
export async function openAdb(bytes: Uint8Array, options: ReadOptions): Promise<AdbFile> {
  const reporter = new Reporter(options);
  return splitAdb(await unpack(bytes, reporter), reporter);
}

function sha256Of(bytes: Uint8Array): string {
  return new Chksum("sha256").add(bytes).hex();
}

/** Loads an index or a package. Its signatures are not checked. */
export async function loadAdb(repo: Repo, { path, stream }: OpenFile, options: ReadOptions): Promise<ReadResult> {
  const { schema, payload } = await openAdb(await stream.readAll(), options);
  if (schema === "indx") return readAdbIndex(repo, payload, options);
  return readAdbPackage(repo, payload, sha256Of(payload), { ...packageFileOf(path), ...options });
}

/** Whether a package's data is exactly the files that its values list, each with the size and hash given there. */
export function hasListedFiles(adb: AdbFile, options: ReadOptions): boolean {
  const values = new AdbValues(adb.payload, new Reporter(options));
  const listed = new Map<string, { size: number; hash: string }>();
  for (const [folderSlot, folder] of values.slots(values.root[2], "the list of folders").entries()) {
    for (const [fileSlot, file] of values.slots(values.slots(folder, "a folder")[3], "a folder's files").entries()) {
      const [, , , sizeValue, , hash, target] = values.slots(file, "a file");
      const size = values.integer(sizeValue, "a file's size");
      if (size === 0 || values.bytes(target, "a file's target").length > 0) continue;
      listed.set(`${folderSlot}/${fileSlot}`, { size, hash: toHex(values.bytes(hash, "a file's hash")) });
    }
  }
  for (const block of adb.data()) {
    if (block.length < 8) return false;
    const view = new DataView(block.buffer, block.byteOffset, 8);
    const place = `${view.getUint32(0, true)}/${view.getUint32(4, true)}`;
    const [file, content] = [listed.get(place), block.subarray(8)];
    if (file?.size !== content.length || file.hash !== sha256Of(content)) return false;
    listed.delete(place);
  }
  return listed.size === 0;
}
