import { statSync } from "node:fs";
import { fileError, streamTar, type TarEntry } from "@solvkit/io";
import { type ReadOptions, Reporter } from "../common/load.js";
import type { PackageInfoOptions } from "../common/pkginfo.js";
import type { OpenFile } from "./format-row.js";

/** The regular files of a tar archive, or only the one named. */
export function tarMembers({ path, stream }: OpenFile, options: ReadOptions, name?: string): AsyncGenerator<TarEntry> {
  async function* keptChunks(): AsyncGenerator<Uint8Array> {
    for await (const lent of stream) yield new Uint8Array(lent);
  }
  return streamTar(keptChunks(), {
    name: options.file ?? path,
    filter: (entry) => entry.type === "file" && (name === undefined || entry.name.replace(/^\.\//, "") === name),
  });
}

/** The content of one member, and options that name it. With `verify`, damage later in the archive is an error too. */
export async function tarMember(
  file: OpenFile,
  options: ReadOptions,
  name: string,
  verify: boolean,
): Promise<{ data: Uint8Array; options: ReadOptions }> {
  let data: Uint8Array | undefined;
  for await (const entry of tarMembers(file, options, name)) {
    data ??= entry.data;
    if (!verify) break;
  }
  if (data === undefined) throw new Reporter(options).error("WRONG_FORMAT", `the archive has no ${name}`);
  return { data, options: { ...options, file: `${options.file ?? file.path}/${name}` } };
}

/** Where a package file is and how large. */
export function packageFileOf(path: string): PackageInfoOptions {
  try {
    return { location: path, downloadSize: statSync(path).size };
  } catch (error) {
    throw fileError(error, path);
  }
}
