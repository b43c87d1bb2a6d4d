import { accessSync, constants, existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Checksum } from "@solvkit/core";
import { Chksum, writeFileAtomic } from "@solvkit/io";
import { cacheFolder } from "../cache/cache-folder.js";
import { DAY_MS, entriesOf, remove } from "../cache/pruning.js";
import { markUsed } from "../cache/snapshot-file.js";
import type { Definition } from "../definition.js";
import type { Context } from "../plan/context.js";
import type { Network } from "./network.js";
import { folderName, type RemoteState, readState, STATE_NAME } from "./state.js";

/** Another process may still be busy with a file of this age that no state names. */
const GRACE_MS = 3_600_000;
const MAX_IDLE_MS = 90 * DAY_MS;

function canWrite(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function sha256Of(bytes: Uint8Array): Checksum {
  return { type: "sha256", hex: new Chksum("sha256").add(bytes).hex() };
}

/**
 * The cached files of one remote repository. A file's name is its checksum and the state is replaced last, so a
 * refresh that dies leaves the old state whole, and two that overlap need no lock.
 */
export class RemoteFolder {
  /** The cache's own folder, which may be read-only; undefined without a cache. */
  private readonly kept: string | undefined;
  private readonly name: string;
  private readonly network: Network;
  private readonly context: Context;
  private readonly used = new Set<string>();
  private target: string | undefined;

  constructor(definition: Definition, network: Network, context: Context) {
    this.name = folderName(definition, context);
    this.kept = context.options.cache === false ? undefined : join(cacheFolder(context.options, "remote"), this.name);
    this.network = network;
    this.context = context;
  }

  /** Where new files go: the cache or, failing that, a folder that lasts until the call ends. */
  get writable(): string {
    if (this.target === undefined) {
      const isKept = this.kept !== undefined && canWrite(this.kept);
      this.target = isKept ? this.kept : join(this.network.temporaryFolder(), this.name);
      if (!isKept) this.context.disk.isCacheable = false;
    }
    return this.target as string;
  }

  readState(): RemoteState | undefined {
    if (this.kept === undefined) return undefined;
    markUsed(this.kept);
    return readState(join(this.kept, STATE_NAME));
  }

  /** The file with this content, if it is here and undamaged. */
  async find(checksum: Checksum): Promise<string | undefined> {
    for (const folder of new Set([this.kept, this.target])) {
      if (folder === undefined) continue;
      const path = join(folder, checksum.hex);
      const actual = await Chksum.ofFile(checksum.type, path).catch(() => undefined);
      if (actual?.hex() === checksum.hex) return this.use(path);
    }
    return undefined;
  }

  /** Where the file with this content is to be put. */
  placeFor(checksum: Checksum): string {
    return this.use(join(this.writable, checksum.hex));
  }

  async put(bytes: Uint8Array): Promise<string> {
    const checksum = sha256Of(bytes);
    const found = await this.find(checksum);
    if (found === undefined) await writeFileAtomic(this.placeFor(checksum), bytes);
    return found ?? this.placeFor(checksum);
  }

  /** As {@link put}, with a note from which {@link recall} finds the file by its name. */
  async remember(name: string, bytes: Uint8Array): Promise<string> {
    const file = await this.put(bytes);
    await writeFileAtomic(this.placeFor(sha256Of(Buffer.from(name))), basename(file));
    return file;
  }

  async recall(name: string): Promise<string | undefined> {
    const note = this.kept && join(this.kept, sha256Of(Buffer.from(name)).hex);
    return note && existsSync(note) ? this.find({ type: "sha256", hex: readFileSync(note, "latin1") }) : undefined;
  }

  /** Makes a state the current one. The files of the one before stay, for a process that is reading them. */
  async commit(state: Omit<RemoteState, "files">, previous: RemoteState | undefined): Promise<void> {
    if (this.writable !== this.kept) return;
    const isSame = previous?.indexDigest === state.indexDigest;
    const files = [...new Set([...this.used, ...(isSame ? previous.files : [])])];
    await writeFileAtomic(join(this.kept, STATE_NAME), JSON.stringify({ ...state, files }));
    if (isSame) return;
    const needed = new Set([STATE_NAME, ...files, ...(previous?.files ?? [])]);
    for (const { name, path, idleMs } of entriesOf(this.kept)) if (!needed.has(name) && idleMs > GRACE_MS) remove(path);
    for (const { name, path, idleMs } of entriesOf(dirname(this.kept))) {
      if (/-[\da-f]{20}$/.test(name) && idleMs > MAX_IDLE_MS) remove(path);
    }
  }

  private use(path: string): string {
    this.used.add(basename(path));
    return path;
  }
}
