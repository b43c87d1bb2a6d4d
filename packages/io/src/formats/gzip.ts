import type { Gunzip, ZlibOptions } from "node:zlib";
import { codeOf, messageOf } from "@solvkit/errors/internal";
import { zlib } from "../builtins.js";
import { allZero, plainView, uint32 } from "../bytes.js";
import { CHUNK_SIZE } from "../files/file-chunks.js";
import { damaged, tooLarge, truncated, withPath } from "../io-error.js";
import { sizeLimit, WHOLE_LIMIT } from "../size-limit.js";
import type { UnpackOptions } from "../unpack/open-unpacked.js";

/** Inflates on the thread pool. Taking a chunk starts the next, which is inflated while the caller works. */
export async function* gunzipChunks(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void, void> {
  const gunzip = zlib().createGunzip({ chunkSize: CHUNK_SIZE });
  const writing = writeAll(packed, gunzip);
  writing.catch((error: Error) => gunzip.destroy(error));
  try {
    for await (const chunk of gunzip) yield plainView(chunk as Buffer);
    await writing;
  } catch (error) {
    throw gzipError(error);
  } finally {
    gunzip.destroy();
  }
}

async function writeAll(packed: AsyncIterable<Uint8Array>, gunzip: Gunzip): Promise<void> {
  let written = 0;
  let inPadding = false;
  for await (const chunk of packed) {
    let unread = chunk.length;
    if (!inPadding) {
      await new Promise<void>((resolve) => {
        const done = () => {
          gunzip.off("close", done);
          resolve();
        };
        gunzip.on("close", done).write(chunk, done);
      });
      written += chunk.length;
      unread = written - gunzip.bytesWritten;
      inPadding = unread > 0;
      if (gunzip.destroyed && !gunzip.readableEnded) return;
    }
    assertPadding(chunk.subarray(chunk.length - unread));
  }
  gunzip.end();
}

/** zlib stops without a word at a zero byte after a member, whatever follows it. */
function assertPadding(rest: Uint8Array): void {
  if (!allZero(rest)) throw damaged("gzip", "other data follows its end");
}

function gzipError(error: unknown): unknown {
  const code = codeOf(error);
  if (code === "Z_BUF_ERROR") return truncated("gzip");
  return code.startsWith("Z_") ? damaged("gzip", messageOf(error)) : error;
}

/** Runs a synchronous zlib function, and tells how many packed bytes it read. */
function inflate(
  method: (packed: Uint8Array, options: ZlibOptions) => unknown,
  packed: Uint8Array,
  maxSize: number,
  room = maxSize,
): { data: Uint8Array; consumed: number } {
  try {
    const maxOutputLength = Math.min(room + 1, 2 ** 32 - 1);
    const chunkSize = Math.min(CHUNK_SIZE, packed.length * 4 + 1024);
    const result = method(packed, { info: true, chunkSize, maxOutputLength }) as { buffer: Buffer; engine: Gunzip };
    if (result.buffer.length > room) throw tooLarge(maxSize);
    return { data: plainView(result.buffer), consumed: result.engine.bytesWritten };
  } catch (error) {
    throw codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? tooLarge(maxSize) : gzipError(error);
  }
}

/** Inflates all members synchronously. */
export function gunzipWhole(packed: Uint8Array, maxSize: number): Uint8Array {
  const { data, consumed } = inflate(zlib().gunzipSync, packed, maxSize);
  assertPadding(packed.subarray(consumed));
  return data;
}

/** One of the gzip streams that are laid end to end in a file. */
export interface GzipMember {
  /** The member as it is in the file, with header and trailer: what Alpine signs and hashes. */
  readonly raw: Uint8Array;
  /** Its unpacked content. */
  readonly data: Uint8Array;
}

/** Splits gzip data into its members. Each is unpacked only when it is asked for; `maxSize` bounds their sum. */
export function* gzipMembers(bytes: Uint8Array, options: UnpackOptions = {}): Generator<GzipMember, void, void> {
  const maxSize = sizeLimit(options.maxSize, WHOLE_LIMIT);
  let rest = plainView(bytes);
  let room = maxSize;
  try {
    do {
      const start = headerSize(rest);
      const { data, consumed } = inflate(zlib().inflateRawSync, rest.subarray(start), maxSize, room);
      const end = start + consumed + 8;
      if (end > rest.length) throw truncated("gzip");
      if (uint32(rest, end - 8) !== zlib().crc32(data)) throw damaged("gzip", "incorrect data check");
      if (uint32(rest, end - 4) !== data.length) throw damaged("gzip", "incorrect length check");
      room -= data.length;
      yield { raw: rest.subarray(0, end), data };
      rest = rest.subarray(end);
    } while (!allZero(rest));
  } catch (error) {
    throw withPath(error, options.name);
  }
}

const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;

function headerSize(member: Uint8Array): number {
  if ([0x1f, 0x8b, 8].some((byte, i) => i < member.length && member[i] !== byte)) {
    throw damaged("gzip", "incorrect header check");
  }
  if (member.length < 12) throw truncated("gzip");
  const flags = member[3];
  let size = flags & HAS_EXTRA ? 12 + member[10] + (member[11] << 8) : 10;
  for (const text of [HAS_NAME, HAS_COMMENT]) {
    if (flags & text) size = member.indexOf(0, size) + 1;
    if (size === 0) throw truncated("gzip");
  }
  return flags & HAS_HEADER_CRC ? size + 2 : size;
}

/** Options of {@link gzip} and {@link gzipSync}. */
export interface GzipOptions {
  /** From 0 (store) to 9 (smallest). Default: 6. */
  level?: number | undefined;
}

/** Packs bytes, or text as UTF-8, on the thread pool. The result holds no time or name. */
export function gzip(data: Uint8Array | string, options: GzipOptions = {}): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    zlib().gzip(data, { level: options.level ?? 6, chunkSize: CHUNK_SIZE }, (error, packed) =>
      error ? reject(error) : resolve(plainView(packed)),
    );
  });
}

/** The synchronous form of {@link gzip}. */
export function gzipSync(data: Uint8Array | string, options: GzipOptions = {}): Uint8Array {
  return plainView(zlib().gzipSync(data, { level: options.level ?? 6 }));
}
