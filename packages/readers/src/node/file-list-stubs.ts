import type { Pool, Repo, Repodata } from "@solvkit/core";
import { IoError, prepareUnpack } from "@solvkit/io";
import { loadInto, type ReadOptions, Reporter } from "../common/load.js";
import { feed } from "../common/push-parser.js";
import { rpmMdParser } from "../rpm-md/packages.js";
import { paths } from "./disk.js";

/** Options for file lists that are read later. */
export interface FileListOptions extends Pick<ReadOptions, "onWarning"> {
  /** The most bytes that a file may unpack to. Default: 1 GiB. */
  readonly maxSize?: number;
}

/** A stub's attribute that holds the absolute path of its file. */
const PATH_KEY = "repository:filelists:path";

/** What loads each of our stubs, and the pools' callbacks that look here. */
const LOADERS = new WeakMap<Repodata, () => void>();
const CALLBACKS = new WeakSet<(stub: Repodata) => void>();

/** A file that cannot be opened matters only once it is needed, so the error waits until then. */
async function prepare(path: string, maxSize: number | undefined): Promise<() => Uint8Array> {
  try {
    return await prepareUnpack(path, { maxSize });
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

async function attach(stub: Repodata, file: string, { onWarning, maxSize }: FileListOptions): Promise<void> {
  const { pool } = stub.repo;
  const read = await prepare(file, maxSize);
  LOADERS.set(stub, () => {
    try {
      loadInto(stub.repo, { file, onWarning }, (load) => feed(rpmMdParser(load), read()));
    } catch (error) {
      // Mirrors often leave parts out, and the paths in primary may still be enough.
      if (!(error instanceof IoError && error.code === "FILE_NOT_FOUND")) throw error;
      new Reporter({ file, onWarning }).warn("the file lists are missing, so only the paths in primary are known");
    }
  });
  const earlier = pool.loadCallback;
  if (earlier !== undefined && CALLBACKS.has(earlier)) return;
  pool.loadCallback = (asked) => (LOADERS.get(asked) ?? earlier)?.(asked);
  CALLBACKS.add(pool.loadCallback);
}

export async function addFileListStub(repo: Repo, path: string, options: FileListOptions): Promise<void> {
  const stub = repo.addStub(["solvable:filelist"]);
  const file = paths().resolve(path);
  stub.setStr(stub.meta, PATH_KEY, file);
  await attach(stub, file, options);
}

export async function attachFileLists(pool: Pool, options: FileListOptions): Promise<void> {
  for (const stub of pool.repos.flatMap((repo) => repo.repodata)) {
    const file = stub.stubKeys && stub.meta.lookupStr(PATH_KEY);
    if (file !== undefined) await attach(stub, file, options);
  }
}
