import { createReadStream } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { codeOf } from "@solvkit/errors/internal";
import { fileError } from "@solvkit/io";
import { FetchError } from "../errors.js";
import { display, percentDecode } from "./address.js";
import { type DirectoryEntry, type Medium, type MediumFile, type MediumRequest, startOffset } from "./medium.js";

/** The `dir` and `file` schemes. */
export class LocalMedium implements Medium {
  async open(request: MediumRequest): Promise<MediumFile | "not-modified"> {
    const { url, signal } = request;
    const path = pathOf(url);
    const info = await stat(path, { bigint: true }).catch((error: unknown) => refuse(error, url));
    // Reading a pipe or a device might never end.
    if (!info.isFile()) throw new FetchError("UNREADABLE_SOURCE", "not a regular file", { source: display(url) });
    const size = Number(info.size);
    const etag = `"${info.ino}-${size}-${info.ctimeNs}"`;
    const offset = startOffset(request, etag, size);
    if (offset === "not-modified") return offset;
    async function* read(start: number): AsyncGenerator<Uint8Array> {
      try {
        yield* createReadStream(path, { start, signal, highWaterMark: 1 << 20 });
      } catch (error) {
        refuse(error, url);
      }
    }
    return { body: read(offset), offset, size, validators: { etag } };
  }

  async list(url: URL): Promise<DirectoryEntry[]> {
    const path = pathOf(url);
    const entries: DirectoryEntry[] = [];
    for (const name of (await readdir(path).catch((error: unknown) => refuse(error, url))).sort()) {
      const info = await stat(join(path, name)).catch((error: unknown) =>
        /^(ENOENT|ELOOP)$/.test(codeOf(error)) ? undefined : refuse(error, url),
      );
      if (info?.isFile()) entries.push({ name, type: "file" });
      if (!info?.isDirectory()) continue;
      const isLoop = await leadsBack(join(path, name)).catch((error: unknown) => refuse(error, url));
      if (!isLoop) entries.push({ name, type: "directory" });
    }
    return entries;
  }
}

/** Whether a directory is a link to one on the way to it, as `repo/debian -> .` is. */
async function leadsBack(directory: string): Promise<boolean> {
  const target = await realpath(directory);
  for (let path = directory; path !== dirname(path); path = dirname(path)) {
    if ((await realpath(dirname(path))) === target) return true;
  }
  return false;
}

function pathOf(url: URL): string {
  if (url.host === "" && url.pathname.startsWith("/")) return percentDecode(url.pathname);
  const reason = `a local URL needs an absolute path and no host, as in ${url.protocol}///srv/repo`;
  throw new FetchError("INVALID_URL", reason, { source: display(url) });
}

function refuse(error: unknown, url: URL): never {
  const source = display(url);
  if (/^(ENOENT|ENOTDIR)$/.test(codeOf(error))) throw new FetchError("NOT_FOUND", "not found", { source });
  throw new FetchError("UNREADABLE_SOURCE", fileError(error, source).reason, { source });
}
