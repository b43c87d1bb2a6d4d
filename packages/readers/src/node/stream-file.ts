import { openUnpacked, readUnpacked } from "@solvkit/io";
import type { Load } from "../common/load.js";
import { feedChunks, type PushParser } from "../common/push-parser.js";

/** Unpacks a file into a parser, as one part of a load. */
export async function streamFile(
  load: Load,
  path: string,
  parserFor: (load: Load) => PushParser,
  maxSize?: number,
): Promise<void> {
  const { signal } = load.options;
  const parser = parserFor(load.forFile(path));
  await feedChunks(parser, await openUnpacked(path, { signal, maxSize, chunks: "borrowed" }), signal);
}

/** As {@link streamFile}, for a format that is read whole. */
export async function readWholeFile<T>(
  load: Load,
  path: string,
  store: (load: Load, bytes: Uint8Array) => T,
  maxSize?: number,
): Promise<T> {
  return store(load.forFile(path), await readUnpacked(path, { signal: load.options.signal, maxSize }));
}
