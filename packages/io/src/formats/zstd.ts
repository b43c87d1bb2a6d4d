import { ZSTDDecoder } from "zstddec/stream";
import type { ByteInput, Parsing } from "../byte-input.js";
import { damaged, truncated, unsupported } from "../io-error.js";
import type { Decoder } from "../unpack/compression.js";

/** libzstd's own streaming interface, as zstddec's WebAssembly exports it. */
interface Libzstd {
  readonly memory: { readonly buffer: ArrayBuffer };
  malloc(size: number): number;
  free(pointer: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const BUFFER_SIZE = 128 * 1024;
// libzstd's error numbers.
const WINDOW_TOO_LARGE = -16;
const WRONG_CHECKSUM = -22;
const WRONG_DICTIONARY = -32;

let loading: Promise<Decoder> | undefined;

/** Loads the zstd decoder. */
export function loadZstd(): Promise<Decoder> {
  loading ??= instantiate().then((libzstd) => (input) => decodeZstd(libzstd, input));
  return loading;
}

/** zstddec's own loop never ends on damaged data, so only its WebAssembly is used. */
async function instantiate(): Promise<Libzstd> {
  let libzstd: Libzstd | undefined;
  const wrapper = new ZSTDDecoder();
  const adopt = wrapper._init;
  wrapper._init = (result: Parameters<typeof adopt>[0]) => {
    adopt(result);
    libzstd = result.instance.exports as unknown as Libzstd;
  };
  await withoutFetch(() => wrapper.init());
  if (!libzstd) throw unsupported("zstd in a process that has already started zstddec/stream itself");
  return libzstd;
}

/** Where `fetch` exists, zstddec reads its embedded bytes with it, which loads Node.js's whole HTTP client. */
function withoutFetch<T>(synchronousWork: () => T): T {
  const descriptor = Object.getOwnPropertyDescriptor(globalThis, "fetch");
  const hidden = descriptor && Reflect.deleteProperty(globalThis, "fetch");
  try {
    return synchronousWork();
  } finally {
    if (hidden) Object.defineProperty(globalThis, "fetch", descriptor);
  }
}

function* decodeZstd(libzstd: Libzstd, input: ByteInput): Parsing<Uint8Array> {
  const context = libzstd.ZSTD_createDCtx();
  // Two structs of (address, size, position), then the buffers that they describe.
  const structs = libzstd.malloc(24 + 2 * BUFFER_SIZE);
  const packedAt = structs + 24;
  const unpackedAt = packedAt + BUFFER_SIZE;
  // Other streams share the memory and may make it grow, which empties every view of it.
  const piece = new Uint8Array(BUFFER_SIZE);
  try {
    let betweenFrames = false;
    let outputWasFull = false;
    while ((yield* input.fill(1)) || (outputWasFull && !betweenFrames)) {
      const packed = input.bytes.subarray(0, BUFFER_SIZE);
      new Uint8Array(libzstd.memory.buffer).set(packed, packedAt);
      const fields = [packedAt, packed.length, 0, unpackedAt, BUFFER_SIZE, 0];
      const before = new DataView(libzstd.memory.buffer, structs);
      for (const [i, field] of fields.entries()) before.setUint32(4 * i, field, true);
      const status = libzstd.ZSTD_decompressStream(context, structs + 12, structs);
      if (status < 0) throw zstdError(status);
      const after = new DataView(libzstd.memory.buffer, structs);
      input.advance(after.getUint32(8, true));
      const size = after.getUint32(20, true);
      betweenFrames = status === 0;
      outputWasFull = size === BUFFER_SIZE;
      piece.set(new Uint8Array(libzstd.memory.buffer, unpackedAt, size));
      yield piece.subarray(0, size);
    }
    if (!betweenFrames) throw truncated("zstd");
  } finally {
    libzstd.free(structs);
    libzstd.ZSTD_freeDCtx(context);
  }
}

function zstdError(status: number): Error {
  if (status === WINDOW_TOO_LARGE) return unsupported("zstd data with a window of more than 128 MiB");
  if (status === WRONG_DICTIONARY) return unsupported("zstd data that needs a separate dictionary");
  return damaged("zstd", status === WRONG_CHECKSUM ? "wrong checksum" : "bad frame");
}
