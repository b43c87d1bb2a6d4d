import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import type { ChecksumType, Repo } from "@solvkit/core";
import { knownId } from "@solvkit/core/internal";
import { Chksum, fileError, openUnpacked, type UnpackedStream } from "@solvkit/io";
import { type Load, loadIntoAsync, type ReadOptions, type ReadResult } from "../common/load.js";
import { neededLength } from "../rpm/layout.js";
import type { RpmHeaderOptions } from "../rpm/package.js";
import { addRpm } from "../rpm/read.js";
import { statIfThere } from "./entries.js";
import type { OpenFile } from "./format-row.js";

/** The options of `loadRpmFiles()`. */
export interface RpmFilesOptions extends Omit<RpmHeaderOptions, "file"> {
  /** The folder that the paths are relative to. Default: the working directory. */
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
  const head = await readHeaders(load, file.stream);
  return addRpm(load, head, { ...options, location, size: statIfThere(file.path)?.size });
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
    for (const location of paths) {
      const path = base === undefined ? location : resolve(base, location);
      const stream = await openUnpacked(path, { signal, maxSize: Number.MAX_SAFE_INTEGER });
      const p = await addOpenRpm(load.forFile(path), { path, stream }, location, options).finally(() => stream.close());
      if (checksum)
        load.area.setChecksum(p, knownId("solvable:checksum"), checksum, await digestOf(path, checksum, signal));
    }
  });
}
