import { gzipSync, openUnpacked, streamTar } from "@solvkit/io";
import { RepoError } from "../errors.js";

const BLOCK = 512;

/** The `key = value` lines of the `.PKGINFO` in a package of pacman or apk, as the function from a key to its values. */
export async function packageInfoOf(path: string): Promise<(key: string) => string[]> {
  const stream = await openUnpacked(path, { maxSize: Number.MAX_SAFE_INTEGER });
  async function* keptChunks(): AsyncGenerator<Uint8Array> {
    for await (const lent of stream) yield new Uint8Array(lent);
  }
  try {
    for await (const { data } of streamTar(keptChunks(), {
      name: path,
      filter: ({ name }) => /^(\.\/)?\.PKGINFO$/.test(name),
    })) {
      const lines = [
        ...Buffer.from(data)
          .toString()
          .matchAll(/^(\w+) *= *(\S.*)$/gm),
      ];
      return (key) => lines.flatMap(([, name, value]) => (name === key ? value.trimEnd() : []));
    }
  } finally {
    await stream.close();
  }
  throw new RepoError("INVALID_SOURCE", path, "the package has no .PKGINFO");
}

function headerOf(path: string, size: number): Buffer {
  // ustar keeps the folder apart, which leaves room for the longest names of packages.
  const slash = Buffer.byteLength(path) > 100 ? path.lastIndexOf("/") : -1;
  const folder = path.slice(0, Math.max(slash, 0));
  if (Buffer.byteLength(folder) > 155)
    throw new RepoError("INVALID_SOURCE", folder, "the name is too long for an index");
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, "0")}\0`;
  const header = Buffer.alloc(BLOCK);
  header.write(path.slice(slash + 1));
  header.write(
    [octal(0o644, 7), octal(0, 7), octal(0, 7), octal(size, 11), octal(0, 11), " ".repeat(8), "0"].join(""),
    100,
  );
  header.write("ustar\u000000", 257);
  header.write(folder, 345);
  header.write(
    octal(
      header.reduce((sum, byte) => sum + byte, 0),
      6,
    ),
    148,
  );
  return header;
}

/** A `.tar.gz` of text files, with no times or owners. */
export function tarGz(files: Iterable<readonly [path: string, text: string]>): Uint8Array {
  const blocks = [...files].flatMap(([path, text]) => {
    const data = Buffer.from(text);
    return [headerOf(path, data.length), data, Buffer.alloc((BLOCK - (data.length % BLOCK)) % BLOCK)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]));
}
