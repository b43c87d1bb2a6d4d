import { type Solvable, SolvkitError } from "@solvkit/core";
import type { CatalogOptions } from "../catalog/options.js";
import { openSession, type Session } from "../catalog/session.js";
import { compareText } from "../order.js";
import { type ResolveRequest, specsOf } from "../plan/request.js";
import { Failure, type FailureJson, unknownFailure } from "../plan/resolution.js";
import { solve } from "../plan/solve.js";
import { compareLockfiles, type LockChange } from "./changes.js";
import { findPin } from "./find-pins.js";
import { LOCKFILE_VERSION, type LockedPackage, type Lockfile, type LockRequest, type LockTarget } from "./format.js";
import { recordedInputs, recordedRequest } from "./settings.js";
import { withPinnedSigners } from "./signers.js";
import { describeTarget, targetNameOf } from "./target.js";

/** What to lock. */
export interface LockOptions
  extends Omit<CatalogOptions, "arch" | "specs">,
    LockRequest,
    Pick<ResolveRequest, "timeLimitMs" | "saveTestcase"> {
  /** Each is solved apart. Default: this machine's. */
  readonly arch?: string | readonly string[] | undefined;
  /** The packages whose pins to drop, or all of them. */
  readonly update?: readonly string[] | "all" | undefined;
}

/** A lock, with how it differs from the one before. */
export interface LockSuccess {
  readonly ok: true;
  readonly lockfile: Lockfile;
  /** None if there was no lock before. */
  readonly changes: readonly LockChange[];
  readonly notes: readonly string[];
}

/** A request that cannot be met for one architecture. */
export class LockFailure extends Failure {
  readonly arch: string;

  /** @internal */
  constructor({ problems, notes, unknown }: Failure, arch: string) {
    super(problems, notes, [...unknown]);
    this.arch = arch;
  }

  override toJSON(): FailureJson & { readonly arch: string } {
    return { ...super.toJSON(), arch: this.arch };
  }
}

/** A lock or a failure; `ok` tells which. */
export type LockResult = LockSuccess | LockFailure;

interface Locked {
  readonly target: LockTarget;
  readonly notes: readonly string[];
}

async function lockTarget(
  session: Session,
  request: ResolveRequest,
  pins: readonly LockedPackage[],
  update: readonly string[],
): Promise<Locked | Failure> {
  const selections = update.map((spec) => session.planner.select(spec).solvables());
  const unknown = update.filter((spec, at) => selections[at].length === 0 && !pins.some(({ name }) => name === spec));
  if (unknown.length > 0) return unknownFailure(session, unknown);
  const fresh = await solve(session, request);
  if (!fresh.ok) return fresh;
  const newest = fresh.transaction.newSolvables();
  const updates = selections.flatMap((matches): Solvable[] => {
    const names = new Set(matches.map(({ name }) => name));
    const wanted = newest.filter(({ name }) => names.has(name));
    // A SPEC with a version may name another one than a fresh lock would take.
    return wanted.flatMap((solvable) => {
      const allowed = matches.filter(({ name, isInstalled }) => name === solvable.name && !isInstalled);
      return allowed.includes(solvable) ? [solvable] : session.pool.bestSolvables(allowed).slice(0, 1);
    });
  });
  const pinned = pins
    .flatMap((pin) => findPin(session.pool, pin))
    .filter((pin) => !updates.some(({ name }) => name === pin.name));
  const plan = pins.length === 0 ? fresh : await solve(session, request, { pinned, updates });
  if (!plan.ok) return plan;
  const target = await describeTarget(session, plan, newest);
  const idle = update.filter(
    (_, at) => !selections[at].some(({ name }) => target.packages.some((p) => p.name === name)),
  );
  return { target, notes: [...plan.notes, ...idle.map((spec) => `${spec} is not in the lock, so it is not updated`)] };
}

function goneNote(arch: string, { base }: LockTarget): string[] {
  const gone = base?.unavailable ?? [];
  const named = gone.slice(0, 5).join(", ") + (gone.length > 5 ? ` and ${gone.length - 5} more` : "");
  return gone.length > 0 ? [`${arch}: installed, but no longer in any repository: ${named}`] : [];
}

/** Solves a request for each architecture, keeping the pins of `previous`. Nothing is written. */
export async function createLockfile(options: LockOptions, previous?: Lockfile): Promise<LockResult> {
  const { update = [], timeLimitMs, signal, saveTestcase } = options;
  const request = recordedRequest(options, options);
  if (request.install === undefined && !request.essential) {
    throw new SolvkitError("INVALID_ARGUMENT", "There is nothing to lock: name the packages to install");
  }
  const archs = [...new Set([options.arch ?? []].flat())].sort();
  const targets = new Map<string, LockTarget>();
  const notes = new Set<string>();
  let { dist, policy = "native", manager } = options;
  for (const given of archs.length > 0 ? archs : [undefined]) {
    const session = await openSession({ ...options, ...request, arch: given, specs: specsOf(request), details: true });
    const { pool } = session;
    const arch = targetNameOf(pool);
    ({ dist, policy } = pool);
    ({ manager } = session);
    const pins = update === "all" ? [] : (previous?.architectures[arch]?.packages ?? []);
    const solving = { ...request, timeLimitMs, signal, saveTestcase };
    const locked = await lockTarget(session, solving, pins, update === "all" ? [] : update);
    if (locked instanceof Failure) return new LockFailure(locked, arch);
    targets.set(
      arch,
      withPinnedSigners(locked.target, options.allowSourceChange ? undefined : previous?.architectures[arch]),
    );
    for (const note of [...locked.notes, ...goneNote(arch, locked.target)]) notes.add(note);
  }
  const lockfile: Lockfile = {
    lockfileVersion: LOCKFILE_VERSION,
    dist: dist ?? "rpm",
    policy,
    manager,
    request,
    inputs: recordedInputs(options),
    architectures: Object.fromEntries([...targets].sort(([a], [b]) => compareText(a, b))),
  };
  return { ok: true, lockfile, changes: previous ? compareLockfiles(previous, lockfile) : [], notes: [...notes] };
}
