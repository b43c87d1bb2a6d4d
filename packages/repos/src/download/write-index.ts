import { join, relative, sep } from "node:path";
import type { Distribution } from "@solvkit/core";
import { invalidArgument } from "@solvkit/core/internal";
import { Chksum, joinInside, writeFileAtomic } from "@solvkit/io";
import type { IndexedFile } from "../kinds/index-writer.js";
import { KINDS } from "../kinds/table.js";
import type { DownloadedPackage } from "./download-packages.js";

/** Makes a folder a repository of the packages that are downloaded into it. */
export interface Indexer {
  /** Where the packages of an architecture belong. Several architectures may share a folder, and then an index. */
  folderOf(arch: string): string;
  /** Indexes the packages in the folder of `arch`. The same files give the same bytes. */
  write(
    arch: string,
    packages: readonly Pick<DownloadedPackage, "path" | "size">[],
    signal?: AbortSignal,
  ): Promise<void>;
}

/** The indexer for a repository of `dist` in `dest`. */
export async function indexerFor(dist: Distribution, dest: string): Promise<Indexer> {
  const writer = await KINDS[dist]?.indexWriter();
  if (writer === undefined) throw invalidArgument(`No index can be written for ${dist} packages`);
  const folderOf = (arch: string): string => (writer.folderOf ? joinInside(dest, writer.folderOf(arch)) : dest);
  return {
    folderOf,
    async write(arch, packages, signal) {
      const folder = folderOf(arch);
      const sizes = new Map(packages.map(({ path, size }) => [path, size]));
      const files: IndexedFile[] = [];
      for (const path of [...sizes.keys()].sort()) {
        const sha256 = (await Chksum.ofFile("sha256", path, { signal })).hex();
        const location = relative(folder, path).replaceAll(sep, "/");
        if (/\p{Cc}/u.test(location))
          throw invalidArgument(`No index can hold the file name ${JSON.stringify(location)}`);
        files.push({ path, location, size: sizes.get(path) ?? 0, sha256 });
      }
      for (const [name, content] of Object.entries(await writer.contents(files, arch))) {
        await writeFileAtomic(join(folder, name), content, { signal });
      }
    },
  };
}
