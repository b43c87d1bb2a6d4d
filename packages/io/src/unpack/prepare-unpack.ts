import { fs } from "../builtins.js";
import { ByteInput, results } from "../byte-input.js";
import { concat, plainView } from "../bytes.js";
import { CHUNK_SIZE } from "../files/file-chunks.js";
import { gunzipWhole } from "../formats/gzip.js";
import { fileError, IoError, tooLarge, withPath } from "../io-error.js";
import { ExpansionLimit, sizeLimit, WHOLE_LIMIT } from "../size-limit.js";
import { type Decoder, detectCompression, loadDecoder } from "./compression.js";
import { openUnpacked, type UnpackOptions } from "./open-unpacked.js";
import { rechunk } from "./rechunk.js";

/**
 * Loads what is needed to unpack `source`, and returns a function that reads and unpacks it
 * synchronously. Until that is called, only the start of a file is read.
 */
export async function prepareUnpack(
  source: string | Uint8Array,
  options: UnpackOptions = {},
): Promise<() => Uint8Array> {
  const name = options.name ?? (typeof source === "string" ? source : undefined);
  const maxSize = sizeLimit(options.maxSize, WHOLE_LIMIT);
  const stream = await openUnpacked(source, { ...options, maxSize });
  await stream.close();
  const { compression } = stream;
  const decode = compression === "plain" || compression === "gzip" ? undefined : await loadDecoder(compression);
  return () => {
    try {
      const packed = plainView(typeof source === "string" ? readFile(source) : source);
      if (detectCompression(packed) !== compression) {
        throw new IoError("FILE_ERROR", `was ${compression} data when it was opened, and has changed since`);
      }
      const expansion = new ExpansionLimit(options.maxRatio);
      const check = (chunk: Uint8Array): void => expansion.add(chunk, packed.length);
      if (decode) return decodeWhole(decode, ByteInput.of(compression, packed), maxSize, check);
      const whole = compression === "gzip" ? gunzipWhole(packed, maxSize) : packed;
      if (whole.length > maxSize) throw tooLarge(maxSize);
      for (let at = 0; at < whole.length; at += CHUNK_SIZE) check(whole.subarray(at, at + CHUNK_SIZE));
      return whole;
    } catch (error) {
      throw withPath(error, name);
    }
  };
}

function readFile(path: string): Uint8Array {
  try {
    return fs().readFileSync(path);
  } catch (error) {
    throw fileError(error, path);
  }
}

function decodeWhole(
  decode: Decoder,
  input: ByteInput,
  maxSize: number,
  check: (chunk: Uint8Array) => void,
): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const chunk of results(rechunk(decode(input, maxSize)))) {
    size += chunk.length;
    if (size > maxSize) throw tooLarge(maxSize);
    check(chunk);
    chunks.push(chunk);
  }
  return concat(chunks);
}
