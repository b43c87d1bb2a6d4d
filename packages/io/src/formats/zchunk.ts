import { crypto } from "../builtins.js";
import type { ByteInput, Parsing } from "../byte-input.js";
import { concat, EMPTY, sameBytes } from "../bytes.js";
import { damaged, IoError, tooLarge, unsupported } from "../io-error.js";
import type { Decoder } from "../unpack/compression.js";

/** The only zstd library that takes dictionaries, which Fedora's files use. It cannot stream, but chunks are small. */
type Zstd = typeof import("@bokuweb/zstd-wasm");

interface HashKind {
  readonly algorithm: string;
  readonly size: number;
}

interface Chunk {
  readonly digest: Uint8Array;
  readonly packedSize: number;
  readonly size: number;
}

const HASH_KINDS: readonly HashKind[] = [
  { algorithm: "sha1", size: 20 },
  { algorithm: "sha256", size: 32 },
  { algorithm: "sha512", size: 64 },
  { algorithm: "sha512", size: 16 },
];
const HAS_STREAMS = 1;
const HAS_OPTIONAL_ELEMENTS = 2;
const HAS_UNPACKED_DIGESTS = 4;
const NOT_PACKED = 0;
const ZSTD = 2;
/** The limit on the header and on one chunk, each of which is held whole. */
const MAX_PART = 256 * 2 ** 20;

let loading: Promise<Decoder> | undefined;

/** Loads the zchunk decoder. */
export function loadZchunk(): Promise<Decoder> {
  loading ??= import("@bokuweb/zstd-wasm").then(async (zstd): Promise<Decoder> => {
    await zstd.init().catch((cause: unknown) => {
      const reason = "zchunk needs the file zstd.wasm of @bokuweb/zstd-wasm; leave that package out of a bundle";
      throw new IoError("UNSUPPORTED_FORMAT", reason, { cause });
    });
    return (input, maxSize) => decodeZchunk(zstd, input, maxSize);
  });
  return loading;
}

function* decodeZchunk(zstd: Zstd, input: ByteInput, maxSize: number): Parsing<Uint8Array> {
  const { method, hashKind, chunks } = parseHeader(yield* readHeader(input));
  // The first chunk is the dictionary of the others.
  if (chunks.slice(1).reduce((sum, chunk) => sum + chunk.size, 0) > maxSize) throw tooLarge(maxSize);
  let dictionary: Uint8Array | undefined;
  const context = zstd.createDCtx();
  try {
    for (const chunk of chunks) {
      let data = yield* input.take(chunk.packedSize);
      if (data.length > 0) {
        verify(hashKind, data, chunk.digest, "a chunk");
        if (method === ZSTD) data = unpackChunk(zstd, context, data, dictionary ?? EMPTY, chunk.size);
      }
      if (data.length !== chunk.size) throw damaged("zchunk", "a chunk's size is not the declared one");
      if (dictionary) yield data;
      else dictionary = data;
    }
  } finally {
    zstd.freeDCtx(context);
  }
  if (yield* input.fill(1)) throw damaged("zchunk", "other data follows its end");
}

function unpackChunk(zstd: Zstd, context: number, packed: Uint8Array, dictionary: Uint8Array, size: number) {
  try {
    // The library allocates whatever the frame declares, so that is checked first.
    if ((declaredSize(packed) ?? size) === size) {
      return zstd.decompressUsingDict(context, packed, dictionary, { defaultHeapSize: size });
    }
  } catch {}
  throw damaged("zchunk", "bad chunk");
}

/** The unpacked size in the header of a zstd frame, if it has one. */
function declaredSize(frame: Uint8Array): number | undefined {
  const singleSegment = (frame[4] >> 5) & 1;
  const width = [singleSegment, 2, 4, 8][frame[4] >> 6];
  if (width === 0) return undefined;
  const start = 6 - singleSegment + [0, 1, 2, 4][frame[4] & 3];
  return frame.subarray(start, start + width).reduceRight((sum, byte) => sum * 256 + byte, 0) + (width === 2 ? 256 : 0);
}

function verify(kind: HashKind, bytes: Uint8Array, digest: Uint8Array, what: string): void {
  const actual = crypto().createHash(kind.algorithm).update(bytes).digest().subarray(0, kind.size);
  if (!sameBytes(actual, digest)) throw damaged("zchunk", `wrong checksum of ${what}`);
}

/** Reads the lead and the header that it vouches for; returns the header from its flags on. */
function* readHeader(input: ByteInput): Parsing<never, Fields> {
  // Even the shortest file is longer than the longest magic number, hash kind and size.
  const start = yield* input.take(25);
  const lead = new Fields(start, 5);
  const hashKind = lead.hashKind();
  const size = lead.size();
  const leadSize = lead.position;
  const rest = concat([start.subarray(leadSize), yield* input.take(Math.max(0, leadSize + hashKind.size + size - 25))]);
  const header = rest.subarray(hashKind.size);
  verify(hashKind, concat([start.subarray(0, leadSize), header]), rest.subarray(0, hashKind.size), "the header");
  // The digest of all data comes first. The digests of the chunks cover the same bytes.
  return new Fields(header, hashKind.size);
}

function parseHeader(fields: Fields): { method: number; hashKind: HashKind; chunks: Chunk[] } {
  const flags = fields.number();
  if (flags > 7 || flags & HAS_STREAMS) throw unsupported(`zchunk data with the flags ${flags}`);
  const method = fields.number();
  if (method !== NOT_PACKED && method !== ZSTD) throw unsupported(`zchunk compression type ${method}`);
  for (let count = flags & HAS_OPTIONAL_ELEMENTS ? fields.number() : 0; count > 0; count--) {
    fields.number();
    fields.bytes(fields.number());
  }
  const index = new Fields(fields.bytes(fields.number()), 0);
  const hashKind = index.hashKind();
  const chunks: Chunk[] = [];
  for (let count = index.number(); count > 0; count--) {
    const digest = index.bytes(hashKind.size);
    if (flags & HAS_UNPACKED_DIGESTS) index.bytes(hashKind.size);
    chunks.push({ digest, packedSize: index.size(), size: index.size() });
  }
  return { method, hashKind, chunks };
}

/** Reads the fields of a header one after another. */
class Fields {
  position: number;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, position: number) {
    this.#bytes = bytes;
    this.position = position;
  }

  bytes(size: number): Uint8Array {
    if (this.position + size > this.#bytes.length) throw damaged("zchunk", "bad header");
    this.position += size;
    return this.#bytes.subarray(this.position - size, this.position);
  }

  /** Seven bits a byte, lowest first; the top bit marks the last byte. */
  number(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 64; scale *= 128) {
      const [byte] = this.bytes(1);
      value += (byte & 127) * scale;
      if (byte >= 128) return value;
    }
    throw damaged("zchunk", "bad header");
  }

  size(): number {
    const size = this.number();
    if (size > MAX_PART) throw unsupported("a zchunk header or chunk of more than 256 MiB");
    return size;
  }

  hashKind(): HashKind {
    const kind = this.number();
    if (kind >= HASH_KINDS.length) throw unsupported(`zchunk checksum type ${kind}`);
    return HASH_KINDS[kind];
  }
}
