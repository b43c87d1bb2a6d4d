import { createReadStream } from "node:fs";
import { join, relative, sep } from "node:path";
import type { ChecksumType, Repo } from "@solvkit/core";
import { knownId } from "@solvkit/core/internal";
import { Chksum, fileError, openUnpacked, type UnpackedStream } from "@solvkit/io";
import { type Load, loadIntoAsync, type ReadOptions, type ReadResult } from "../common/load.js";
import { neededLength } from "../rpm/layout.js";
import type { RpmHeaderOptions } from "../rpm/package.js";
import { addRpm } from "../rpm/read.js";
import { namesIn } from "./disk.js";
import type { OpenFile } from "./format-row.js";
import { statIfThere } from "./stat-if-there.js";

/** The options of `loadRpmFiles()`. */
export interface RpmFilesOptions extends Omit<RpmHeaderOptions, "file"> {
  /** Locations are stored relative to this folder. By default they are the paths as given. */
  readonly base?: string;
  /** Store a digest of each whole file as `solvable:checksum`. Without it only the headers are read. */
  readonly checksum?: ChecksumType;
}

/** Enough for the headers of most packages. */
const FIRST_READ = 64 * 1024;

async function readHeaders(load: Load, stream: UnpackedStream): Promise<Uint8Array> {
  for (let wanted = FIRST_READ; ; ) {
    const head = await stream.peek(wanted);
    const needed = neededLength(head, load);
    if (needed <= head.length || head.length < wanted) return head;
    wanted = needed;
  }
}

async function digestOf(path: string, type: ChecksumType, signal: AbortSignal | undefined): Promise<string> {
  const digest = new Chksum(type);
  try {
    for await (const chunk of createReadStream(path, { signal })) digest.add(chunk);
  } catch (error) {
    signal?.throwIfAborted();
    throw fileError(error, path);
  }
  return digest.hex();
}

async function addOpenRpm(load: Load, file: OpenFile, location: string, options: RpmHeaderOptions): Promise<number> {
  const stats = statIfThere(file.path);
  if (stats?.isFile() && file.stream.compression === "plain") {
    return addRpm(load, await readHeaders(load, file.stream), { ...options, location, downloadSize: stats.size });
  }
  const bytes = await file.stream.readAll();
  return addRpm(load, bytes, { ...options, location, downloadSize: bytes.length });
}

/** Adds the package of a file that is open already. */
export function loadOpenRpm(repo: Repo, file: OpenFile, options: ReadOptions): Promise<ReadResult> {
  return loadIntoAsync(repo, options, async (load) => {
    await addOpenRpm(load, file, file.path, options);
  });
}

/** Adds the packages of .rpm files, all or none. */
export function loadRpmFiles(repo: Repo, paths: Iterable<string>, options: RpmFilesOptions): Promise<ReadResult> {
  const { base, checksum, signal } = options;
  return loadIntoAsync(repo, options, async (load) => {
    for (const path of paths) {
      const location = base === undefined ? path : relative(base, path).replaceAll(sep, "/");
      const stream = await openUnpacked(path, { signal, maxSize: Number.MAX_SAFE_INTEGER });
      const p = await addOpenRpm(load.forFile(path), { path, stream }, location, options).finally(() => stream.close());
      if (checksum)
        load.area.setChecksum(p, knownId("solvable:checksum"), checksum, await digestOf(path, checksum, signal));
    }
  });
}

/** Adds the whole packages directly in a folder, with the checksums that a lock file needs. */
export function loadRpmFolder(repo: Repo, folder: string, options: ReadOptions): Promise<ReadResult> {
  const names = namesIn(folder).filter((name) => /^[^.].*(?<!\.delta|\.patch)\.rpm$/.test(name));
  const paths = names.map((name) => join(folder, name));
  return loadRpmFiles(repo, paths, { ...options, base: folder, checksum: "sha256" });
}
