import type { Repo } from "@solvkit/core";
import { encodeUtf8 } from "@solvkit/core/internal";
import { ByteBuffer } from "./byte-buffer.js";
import { type Load, loadInto, loadIntoAsync, type ReadInput, type ReadOptions, type ReadResult } from "./load.js";

/** Takes an input in pieces that may be cut anywhere. A chunk is only lent: copy what must outlive the call. */
export interface PushParser {
  write(chunk: Uint8Array): void;
  end(): void;
}

/** The pieces of an input, already unpacked. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Small enough to stay in the processor's cache while it is scanned. */
const SLICE = 64 * 1024;

/** Marks the bytes as UTF-8, whatever encoding the text declares. */
const BYTE_ORDER_MARK = "\ufeff";

function writeSliced(parser: PushParser, chunk: Uint8Array, signal: AbortSignal | undefined): void {
  for (let at = 0; at < chunk.length; at += SLICE) {
    signal?.throwIfAborted();
    parser.write(chunk.subarray(at, at + SLICE));
  }
}

/** Gives a parser its whole input. A string is for parsers of text only. */
export function feed(parser: PushParser, input: ReadInput, signal?: AbortSignal): void {
  writeSliced(parser, typeof input === "string" ? encodeUtf8(BYTE_ORDER_MARK + input) : input, signal);
  parser.end();
}

/** Gives a parser its whole input as it arrives. */
export async function feedChunks(parser: PushParser, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  for await (const chunk of chunks) writeSliced(parser, chunk, signal);
  parser.end();
}

/** The body of a `readXxx()`. */
export function readWith(
  repo: Repo,
  input: ReadInput,
  options: ReadOptions,
  parserFor: (load: Load) => PushParser,
): ReadResult {
  return loadInto(repo, options, (load) => feed(parserFor(load), input, options.signal));
}

/** The body of a `streamXxx()`. */
export function streamWith(
  repo: Repo,
  chunks: Chunks,
  options: ReadOptions,
  parserFor: (load: Load) => PushParser,
): Promise<ReadResult> {
  return loadIntoAsync(repo, options, (load) => feedChunks(parserFor(load), chunks, options.signal));
}

/** A parser that collects its input, for formats that need all of it at once. */
export function wholeInput(parse: (bytes: Uint8Array) => void): PushParser {
  const buffer = new ByteBuffer();
  return { write: (chunk) => buffer.append(chunk), end: () => parse(buffer.view()) };
}
