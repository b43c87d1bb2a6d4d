import { ByteInput, feed } from "../byte-input.js";
import { allocate, concat, plainView } from "../bytes.js";
import { CHUNK_SIZE, FileChunks } from "../files/file-chunks.js";
import { gunzipChunks } from "../formats/gzip.js";
import { IoError, tooLarge, withPath } from "../io-error.js";
import { ExpansionLimit, STREAM_LIMIT, sizeLimit, WHOLE_LIMIT } from "../size-limit.js";
import { type Compression, detectCompression, loadDecoder, MAGIC_SIZE } from "./compression.js";
import { Lookahead } from "./lookahead.js";
import { rechunk } from "./rechunk.js";

/** A file's path, its bytes, or its chunks, which must stay unchanged once handed over. */
export type ByteSource = string | Uint8Array | AsyncIterable<Uint8Array>;

/** Options of every function that unpacks. */
export interface UnpackOptions {
  /** What errors call the data. Default: the path. */
  name?: string | undefined;
  /** The most unpacked bytes to accept. Default: 2 GiB for a stream, 1 GiB for a whole buffer. */
  maxSize?: number | undefined;
  /** How many times its packed size the data may unpack to, beyond 64 MiB and runs of zeros. Default: 500. */
  maxRatio?: number | undefined;
  /** Stops the work between chunks. */
  signal?: AbortSignal | undefined;
}

/** Options of {@link openUnpacked}. */
export interface OpenOptions extends UnpackOptions {
  /**
   * `"owned"` (default): the caller may keep every chunk. `"borrowed"`: a chunk is valid only until
   * the next is asked for, which saves memory.
   */
  chunks?: "owned" | "borrowed" | undefined;
}

/** Unpacked data in chunks of up to 512 KiB, to be read once. Leaving the loop closes it. */
export interface UnpackedStream extends AsyncIterable<Uint8Array> {
  /** How the source was packed. */
  readonly compression: Compression;
  /** The first `size` unpacked bytes, or all when there are fewer. They stay unread. Call it before iterating. */
  peek(size: number): Promise<Uint8Array>;
  /** All the bytes in one buffer, in place of iterating. */
  readAll(): Promise<Uint8Array>;
  /** Releases the source. Needed only when the stream is not iterated. */
  close(): Promise<void>;
}

/** Opens data of any known compression, told by its content, as a stream of unpacked chunks. */
export async function openUnpacked(source: ByteSource, options: OpenOptions = {}): Promise<UnpackedStream> {
  const name = options.name ?? (typeof source === "string" ? source : undefined);
  const maxSize = sizeLimit(options.maxSize, STREAM_LIMIT);
  const expansion = new ExpansionLimit(options.maxRatio);
  options.signal?.throwIfAborted();
  const file = typeof source === "string" ? new FileChunks(source) : undefined;
  const packed = new Lookahead(file ?? slices(source as Exclude<ByteSource, string>));
  let compression: Compression;
  try {
    compression = detectCompression(await packed.peek(MAGIC_SIZE));
    if (compression === "plain" && file && file.size > maxSize) throw tooLarge(maxSize);
  } catch (error) {
    await packed.return();
    throw withPath(error, name);
  }

  // Memory is used again only while the caller iterates, since `peek` and `readAll` hold several chunks.
  let recycle = false;
  let recycled: Uint8Array | undefined;
  function nextBuffer(): Uint8Array {
    if (!recycle) return allocate(CHUNK_SIZE);
    recycled ??= allocate(CHUNK_SIZE);
    return recycled;
  }

  /** Reading ahead may be stuck on a silent pipe or connection, which then closes when it next answers. */
  async function closeSource(): Promise<void> {
    if (packed.waiting && !file?.size) packed.return().catch(() => {});
    else await packed.return();
  }

  async function unpack(): Promise<AsyncIterable<Uint8Array>> {
    if (compression === "plain") return packed;
    if (compression === "gzip") return gunzipChunks(packed);
    const input = new ByteInput(compression);
    const decode = await loadDecoder(compression);
    return feed(rechunk(decode(input, maxSize), nextBuffer), input, packed);
  }

  async function* checkedChunks(): AsyncGenerator<Uint8Array, void, void> {
    let size = 0;
    try {
      for await (const chunk of await unpack()) {
        options.signal?.throwIfAborted();
        size += chunk.length;
        if (size > maxSize) throw tooLarge(maxSize);
        if (compression !== "plain") expansion.add(chunk, packed.bytesRead);
        yield chunk;
      }
    } catch (error) {
      throw withPath(error, name);
    } finally {
      await closeSource();
    }
  }

  const unpacked = new Lookahead(checkedChunks());
  let used = false;
  function assertUnused(): void {
    if (used) throw new IoError("INVALID_ARGUMENT", "the stream was already read or closed", { path: name });
  }
  async function close(): Promise<void> {
    used = true;
    await unpacked.return();
    await closeSource();
  }

  return {
    compression,
    close,
    async peek(size) {
      assertUnused();
      return unpacked.peek(size);
    },
    async readAll() {
      assertUnused();
      used = true;
      const chunks: Uint8Array[] = [];
      for await (const chunk of unpacked) chunks.push(chunk);
      return concat(chunks);
    },
    [Symbol.asyncIterator]() {
      assertUnused();
      used = true;
      recycle = options.chunks === "borrowed";
      if (file && compression === "plain") file.recycle = recycle;
      return {
        next: () => unpacked.next(),
        return: () => close().then(() => ({ done: true, value: undefined })),
      };
    },
  };
}

/** Reads data of any known compression into one buffer. */
export async function readUnpacked(source: ByteSource, options: UnpackOptions = {}): Promise<Uint8Array> {
  const stream = await openUnpacked(source, { ...options, maxSize: sizeLimit(options.maxSize, WHOLE_LIMIT) });
  return stream.readAll();
}

async function* slices(source: Uint8Array | AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void, void> {
  for await (const piece of ArrayBuffer.isView(source) ? [source] : source) {
    if (!ArrayBuffer.isView(piece)) throw new IoError("INVALID_ARGUMENT", "the source must give bytes");
    const bytes = plainView(piece);
    for (let offset = 0; offset < bytes.length; offset += CHUNK_SIZE) yield bytes.subarray(offset, offset + CHUNK_SIZE);
  }
}
