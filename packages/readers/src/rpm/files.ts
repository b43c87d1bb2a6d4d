import { encodeUtf8, KEY_FILELIST, knownId } from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { absolutePath } from "../common/paths.js";
import type { RpmHeader } from "./header.js";
import { TAG } from "./tags.js";

const DISK_USAGE = knownId("solvable:diskusage");
const FILE_TYPE = 0o170000;
const REGULAR_FILE = 0o100000;
/** Where the files of a source package, which have no directory, are counted. */
const SOURCE_DIRECTORY = "/usr/src";

/** The KiB that each file takes: nothing unless it is a regular one with content, and a hard link's only once. */
function kibOfFiles(header: RpmHeader, count: number): number[] | undefined {
  const sizes = header.numbers(header.has(TAG.longFileSizes) ? TAG.longFileSizes : TAG.fileSizes);
  const modes = header.numbers(TAG.fileModes);
  const devices = header.numbers(TAG.fileDevices);
  const inodes = header.numbers(TAG.fileInodes);
  if ([sizes, modes, devices, inodes].some((list) => list.length !== count)) return undefined;
  const counted = new Map<number, Set<number>>();
  return sizes.map((size, index) => {
    if (size === 0 || (modes[index] & FILE_TYPE) !== REGULAR_FILE) return 0;
    const seen = counted.get(devices[index]) ?? new Set();
    if (seen.has(inodes[index])) return 0;
    counted.set(devices[index], seen.add(inodes[index]));
    return Math.floor(size / 1024) + 1;
  });
}

function addDiskUsage(load: Load, header: RpmHeader, p: number, dirs: readonly string[], indexes: number[]): void {
  const kibOfFile = kibOfFiles(header, indexes.length);
  if (kibOfFile === undefined) return;
  const kib = new Float64Array(dirs.length);
  const files = new Int32Array(dirs.length);
  indexes.forEach((dir, index) => {
    kib[dir] += kibOfFile[index];
    files[dir]++;
  });
  dirs.forEach((name, dir) => {
    if (files[dir] === 0 || (name === "" && !load.store.isSource(p))) return;
    const directory = name === "" ? SOURCE_DIRECTORY : absolutePath(name).replace(/(?<=.)\/$/, "");
    load.area.addDiskUsage(p, DISK_USAGE, directory, Math.min(kib[dir], Number.MAX_SAFE_INTEGER), files[dir]);
  });
}

/** Stores a package's disk usage and, if `list` is set, its files. */
export function addFiles(load: Load, header: RpmHeader, p: number, list: boolean): void {
  const { area } = load;
  const names = header.strings(TAG.baseNames);
  const dirs = header.strings(TAG.dirNames).texts();
  const indexes = header.numbers(TAG.dirIndexes);
  if (indexes.length !== names.length || indexes.some((dir) => dir >= dirs.length)) {
    throw header.damaged("the file names do not fit their directories");
  }
  addDiskUsage(load, header, p, dirs, indexes);
  if (!list) return;
  const dirIds = dirs.map((dir) => area.dirs.intern(absolutePath(dir.endsWith("/") ? dir : `${dir}/`)));
  for (let index = 0; index < names.length; index++) {
    const dir = dirIds[indexes[index]];
    if (names.ascii) area.addFileInDir(p, KEY_FILELIST, dir, names.bytes, names.start(index), names.end(index));
    else {
      const name = encodeUtf8(names.text(index));
      area.addFileInDir(p, KEY_FILELIST, dir, name, 0, name.length);
    }
  }
  if (load.native && names.length === 0) {
    for (const path of header.strings(TAG.oldFileNames).texts()) area.addFile(p, KEY_FILELIST, absolutePath(path));
  }
}
