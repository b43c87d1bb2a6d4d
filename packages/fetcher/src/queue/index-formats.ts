import { posix } from "node:path";
import { Chksum, type ChksumType, IoError } from "@solvkit/io";
import { FetchError } from "../errors.js";

/** A path relative to its index, and its checksum. */
type Entry = [path: string, checksum: Chksum];

const TYPES_BY_LENGTH: Record<number, ChksumType> = {
  32: "md5",
  40: "sha1",
  56: "sha224",
  64: "sha256",
  96: "sha384",
  128: "sha512",
};

const FORMATS = new Map([
  ["CHECKSUMS", readSumLine],
  ["SHA1SUMS", readSumLine],
  ["content", readContentLine],
]);

/** The checksums of an index, whose name tells its format. Paths that climb out of its directory are dropped. */
export function parseIndex(text: string, file: string): Entry[] {
  const readLine = FORMATS.get(posix.basename(file));
  if (!readLine) return [];
  return text.split("\n").flatMap((line, index): Entry[] => {
    try {
      if (line.includes("\0")) throw invalid("the text is not UTF-8");
      const entry = readLine(line.trim());
      if (!entry) return [];
      // A name that matches no file would let that file pass unchecked.
      if (entry[0].includes("\ufffd")) throw invalid("the name is not UTF-8");
      const path = posix.normalize(entry[0].replace(/^\/+/, ""));
      return /^\.\.(\/|$)/.test(path) ? [] : [[path, entry[1]]];
    } catch (error) {
      if (!(error instanceof FetchError || error instanceof IoError)) throw error;
      throw new FetchError("INVALID_INDEX", error.reason, { source: `${file}:${index + 1}` });
    }
  });
}

/** A line as `sha1sum` writes it: `*` marks binary mode, and a leading backslash an escaped name. */
function readSumLine(line: string): Entry | undefined {
  const [, escaped, digest, name] = /^(\\?)([^#\s]\S*)(?: \*|\s+)(.+)$/s.exec(line) ?? [];
  if (digest === undefined || name === undefined) return undefined;
  const type = /^[0-9a-f]+$/i.test(digest) && TYPES_BY_LENGTH[digest.length];
  if (!type) throw invalid(`"${digest.slice(0, 130)}" is no MD5, SHA-1 or SHA-2 digest`);
  return [escaped ? name.replaceAll("\\\\", "\\") : name, new Chksum(type, digest)];
}

function readContentLine(line: string): Entry | undefined {
  if (!/^HASH(\s|$)/.test(line)) return undefined;
  const [, type, digest, path] = /^HASH\s+(\S+)\s+(\S+)\s+(.+)$/s.exec(line) ?? [];
  if (!type || !digest || !path) throw invalid("HASH needs an algorithm, a digest and a path");
  return [path, new Chksum(type, digest)];
}

function invalid(reason: string): FetchError {
  return new FetchError("INVALID_INDEX", reason);
}
