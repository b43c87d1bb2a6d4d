import { codeOf } from "@solvkit/errors/internal";
import { fs, nodePath } from "../builtins.js";
import { fileError, IoError } from "../io-error.js";
import { type Holder, isAlive, parseHolder, thisProcess } from "./lock-holder.js";
import { uniqueToken } from "./unique-token.js";

// A lock is a directory with one uniquely named file that describes its holder. It is taken by renaming
// such a directory into place, which succeeds only over nothing or an empty directory. A dead holder is
// removed by its file's name, so two processes that both find it dead cannot remove its successor.

/** Options of {@link acquireLock} and {@link withLock}. */
export interface LockOptions {
  /** Milliseconds to wait before failing with `LOCK_TIMEOUT`; 0 tries once. Default: no limit. */
  timeout?: number | undefined;
  /** Stops the waiting. */
  signal?: AbortSignal | undefined;
  /**
   * Milliseconds without a sign of life after which a holder that cannot be seen, as in another container,
   * counts as dead. Holders give one every second. Default: 30,000.
   */
  staleAfter?: number | undefined;
  /** Called once if the lock is busy, with the holder's process id when it is known. */
  onWait?: ((pid: number | undefined) => void) | undefined;
}

/** A lock that is held. */
export interface Lock {
  /** Gives the lock up. Further calls do nothing. */
  release(): void;
}

const HOLDER_PREFIX = "holder-";

/**
 * Waits for exclusive use of the lock at `path`, such as `cache/refresh.lock`, among all processes and
 * callers. The lock of a killed process is taken over. It is not recursive.
 */
export async function acquireLock(path: string, options: LockOptions = {}): Promise<Lock> {
  const { timeout = Number.POSITIVE_INFINITY, staleAfter = 30_000, signal } = options;
  const deadline = Date.now() + timeout;
  const self = thisProcess();
  for (let waits = 0; ; waits++) {
    signal?.throwIfAborted();
    let rival: Partial<Holder> | undefined;
    try {
      rival = livingHolder(path, self, staleAfter);
      const lock = rival ? undefined : claim(nodePath().resolve(path), self);
      if (lock) return lock;
    } catch (error) {
      throw fileError(error, path);
    }
    const left = deadline - Date.now();
    if (!(left > 0)) {
      const who = rival?.pid ? `process ${rival.pid} on ${rival.host}` : "another process";
      throw new IoError("LOCK_TIMEOUT", `is still locked by ${who} after ${timeout} ms`, { path });
    }
    if (waits === 0) options.onWait?.(rival?.pid);
    await new Promise((resolve) => setTimeout(resolve, Math.min(left, 50, 2 * 1.5 ** waits)));
  }
}

/** Runs `work` while holding the lock at `path`. */
export async function withLock<T>(path: string, work: () => T | Promise<T>, options: LockOptions = {}): Promise<T> {
  const lock = await acquireLock(path, options);
  try {
    return await work();
  } finally {
    lock.release();
  }
}

/** Who holds the lock, after removing a dead holder. */
function livingHolder(path: string, self: Holder, staleAfter: number): Partial<Holder> | undefined {
  try {
    for (const name of fs().readdirSync(path)) {
      if (!name.startsWith(HOLDER_PREFIX))
        throw new IoError("FILE_ERROR", "is not a lock: it holds other files", { path });
      const record = `${path}/${name}`;
      const holder = parseHolder(fs().readFileSync(record, "utf8"));
      const alive = (holder && isAlive(holder, self)) ?? Date.now() - fs().statSync(record).mtimeMs < staleAfter;
      if (alive) return holder ?? {};
      fs().unlinkSync(record);
    }
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
  return undefined;
}

function claim(path: string, self: Holder): Lock | undefined {
  const token = uniqueToken();
  const draft = `${nodePath().dirname(path)}/.solvkit-${token}.tmp`;
  fs().mkdirSync(draft, { recursive: true });
  try {
    fs().writeFileSync(`${draft}/${HOLDER_PREFIX}${token}`, JSON.stringify(self));
    // Windows cannot rename over an empty directory.
    quietly(() => fs().rmdirSync(path));
    fs().renameSync(draft, path);
  } catch (error) {
    fs().rmSync(draft, { recursive: true, force: true });
    const code = codeOf(error);
    if (code === "ENOTEMPTY" || code === "EEXIST" || (code === "EPERM" && process.platform === "win32"))
      return undefined;
    throw error;
  }
  return hold(path, `${path}/${HOLDER_PREFIX}${token}`);
}

const held = new Set<Lock>();

function releaseAll(): void {
  for (const lock of held) lock.release();
}

function hold(path: string, record: string): Lock {
  const heartbeat = setInterval(() => quietly(() => fs().utimesSync(record, new Date(), new Date())), 1000).unref();
  const lock: Lock = {
    release() {
      if (!held.delete(lock)) return;
      if (held.size === 0) process.off("exit", releaseAll);
      clearInterval(heartbeat);
      quietly(() => fs().unlinkSync(record));
      quietly(() => fs().rmdirSync(path));
    },
  };
  if (held.size === 0) process.on("exit", releaseAll);
  held.add(lock);
  return lock;
}

/** For steps that fail harmlessly when another process was quicker. */
function quietly(step: () => void): void {
  try {
    step();
  } catch {}
}
