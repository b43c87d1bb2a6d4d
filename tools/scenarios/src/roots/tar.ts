import { gzipSync } from "node:zlib";
import type { Fields } from "../scenario.js";

const BLOCK = 512;

function entry([path, text]: [string, string]): Buffer {
  const content = Buffer.from(text);
  const header = Buffer.alloc(BLOCK);
  header.write(path, 0, 100);
  header.write("0000644", 100);
  header.write(content.length.toString(8).padStart(11, "0"), 124);
  // The checksum counts its own field as blanks; the type "0" is a plain file.
  header.write(`${" ".repeat(8)}0`, 148);
  header.write("ustar\u000000", 257);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write(`${checksum.toString(8).padStart(6, "0")}\0`, 148);
  return Buffer.concat([header, content, Buffer.alloc(-content.length & (BLOCK - 1))]);
}

/** A `.tar.gz` of texts by their paths. */
export function tarball(files: Fields): Uint8Array {
  return gzipSync(Buffer.concat([...Object.entries(files).map(entry), Buffer.alloc(2 * BLOCK)]));
}
