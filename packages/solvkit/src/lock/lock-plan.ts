import { rm } from "node:fs/promises";
import { CommitError, type CommitResult } from "@solvkit/commit";
import { type Job, type Solvable, SolvkitError } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import { isPackageFile } from "@solvkit/managers/internal";
import { Transaction } from "@solvkit/transaction";
import { type ApplyOptions, commitPlan } from "../apply/commit.js";
import type { DownloadedPackage, DownloadOptions } from "../apply/download.js";
import { packageFolder } from "../apply/leftovers.js";
import type { CatalogOptions } from "../catalog/options.js";
import { openSession, rootOf, type Session } from "../catalog/session.js";
import { checkOptions } from "../input/check.js";
import { COMMIT, LOCK, SBOM_FORMAT } from "../input/options.js";
import { sortPackages } from "../order.js";
import { Plan, type Step } from "../plan/plan.js";
import { referenceTo } from "../reference.js";
import { inventoryOfTarget } from "../sbom/inventory.js";
import type { SbomFormatOptions } from "../sbom/write.js";
import { downloadEntries } from "./download.js";
import type { LockedPackage, Lockfile } from "./format.js";
import { identityOf } from "./root-state.js";
import { installedPackages } from "./target.js";

/** The part of a lock that a root still lacks. */
interface Work {
  readonly lockfile: Lockfile;
  readonly arch: string;
  /** The keys and credentials for the files. */
  readonly access: CatalogOptions;
  /** Each package to install with its solvable, in the lock's order. */
  readonly install: ReadonlyMap<LockedPackage, Solvable>;
  readonly erase: readonly Solvable[];
}

function transactionOf({ pool }: Session, work: Work): Transaction {
  const install = sortPackages(work.install.values());
  const gone = new Set(work.erase);
  const result = [...installedPackages(pool).filter((old) => !gone.has(old)), ...install];
  const namesakes = groupBy(result, ({ name }) => name);
  const multiversion = install.filter(({ name, evr }) => namesakes.get(name)?.some((other) => other.evr !== evr));
  return new Transaction(pool, { install, erase: sortPackages(gone), multiversion });
}

/** An older lock has only its SPECs, of which a group means nothing without metadata. What nothing needs was wanted too. */
function guessRequested({ planner }: Session, { lockfile, arch }: Work): string[] {
  const { packages } = lockfile.architectures[arch];
  const needed = new Set(packages.flatMap((entry) => [...entry.dependencies, ...(entry.weakDependencies ?? [])]));
  const specs = lockfile.request.install?.filter((spec) => !isPackageFile(spec)) ?? [];
  const named = specs.flatMap((spec) => planner.select(spec).solvables());
  const isWanted = (entry: LockedPackage): boolean =>
    entry.repo === "@commandline" || (entry.replaces === undefined && !needed.has(referenceTo(entry)));
  return [...named, ...packages.filter(isWanted)].map(referenceTo);
}

function wantedOf(session: Session, work: Work): Job[] {
  const { pool } = session;
  const requested = new Set(work.lockfile.architectures[work.arch].requested ?? guessRequested(session, work));
  const candidates = [...work.install, ...installedPackages(pool).map((old) => [old, old] as const)];
  const oneOf = candidates.flatMap(([entry, solvable]) => (requested.has(referenceTo(entry)) ? solvable : []));
  return oneOf.length > 0 ? [pool.job("install", { oneOf })] : [];
}

/** A plan made of what a lock says. The tools need more, so its commit plans again with the packages' own headers. */
export class LockPlan extends Plan {
  readonly #session: Session;
  readonly #work: Work;
  #steps: readonly Step[] | undefined;

  constructor(session: Session, work: Work) {
    super(session, { ok: true, transaction: transactionOf(session, work) }, wantedOf(session, work));
    this.#session = session;
    this.#work = work;
  }

  /** Stand-ins know no pre-dependencies, so the order is the lock's, with the erasures last. */
  override get steps(): readonly Step[] {
    if (this.#steps !== undefined) return this.#steps;
    const places = new Map([...this.#work.install.values()].map((solvable, at) => [solvable, at]));
    const placeOf = (step: Step): number => places.get(step.package) ?? places.size;
    this.#steps = super.steps.toSorted((a, b) => placeOf(a) - placeOf(b));
    return this.#steps;
  }

  /** A lock does not say how much room its packages take. */
  override get installSizeChange(): number {
    return 0;
  }

  override async download(options: DownloadOptions): Promise<DownloadedPackage[]> {
    return this.#download(await checkOptions(options, LOCK, this.#session.options));
  }

  override async sbom(options: SbomFormatOptions = {}): Promise<string> {
    const checked = await checkOptions(options, SBOM_FORMAT, this.#session.options);
    const { lockfile, arch, install } = this.#work;
    const target = { ...lockfile.architectures[arch], packages: [...install.keys()] };
    return (await import("../sbom/write.js")).formatSbom(inventoryOfTarget(lockfile, target), checked);
  }

  override async commit(given: ApplyOptions = {}): Promise<CommitResult> {
    const options = await checkOptions(given, COMMIT, this.#session.options);
    const { signal, onProgress = this.#work.access.onProgress } = options;
    const dest = await packageFolder();
    try {
      const keys: string[] = [];
      const files = await this.#download({ dest, signal, onProgress, onSigningKey: (key) => keys.push(key) });
      return await this.#commitFiles(files, keys, options);
    } catch (error) {
      if (!signal?.aborted) throw error;
      const steps = this.transaction.operations().map((step) => ({ ...step, multiversion: false }));
      return {
        ok: false,
        status: "aborted",
        steps: steps.map((step) => ({ ...step, stage: "notStarted" })),
        warnings: [],
      };
    } finally {
      await rm(dest, { recursive: true, force: true });
    }
  }

  #download(options: DownloadOptions & { onSigningKey?: (key: string) => void }): Promise<DownloadedPackage[]> {
    const { lockfile, arch, access, install } = this.#work;
    return downloadEntries(lockfile, [...install.keys()], {
      ...access,
      root: rootOf({ ...access, allowMissingRoot: true }),
      arch,
      ...options,
    });
  }

  async #commitFiles(
    files: readonly DownloadedPackage[],
    keys: readonly string[],
    options: ApplyOptions,
  ): Promise<CommitResult> {
    const { install } = this.#work;
    const session = await openSession({ ...this.#session.options, packageFiles: files.map(({ path }) => path) });
    const real = new Map([...install.keys()].map((entry, at) => [entry, session.loaded.commandLine[at]]));
    for (const [entry, solvable] of real) {
      if (identityOf(solvable) === identityOf(entry)) continue;
      throw new SolvkitError("PACKAGE_FILE_DAMAGED", `${entry.url} holds ${solvable}, not ${referenceTo(entry)}`);
    }
    // The root was read again, and may have changed since the plan was shown.
    const before = new Map(installedPackages(this.#session.pool).map((old) => [referenceTo(old), old]));
    const now = installedPackages(session.pool);
    if (now.length !== before.size || !now.every((old) => before.has(referenceTo(old)))) {
      throw new CommitError(
        "STALE_PLAN",
        `The plan was made for another state of ${session.options.root}; make it again`,
      );
    }
    const outgoing = new Set(this.#work.erase.map(referenceTo));
    const work = { ...this.#work, install: real, erase: now.filter((old) => outgoing.has(referenceTo(old))) };
    const plan = new Plan(session, { ok: true, transaction: transactionOf(session, work) }, wantedOf(session, work));
    const paths = new Map([...real.values()].map((solvable, at) => [solvable, files[at].path]));
    const result = await commitPlan(session, plan, options, { paths, keys });
    const shown = new Map([...real].map(([entry, solvable]) => [solvable, install.get(entry)]));
    const own = (solvable: Solvable): Solvable => shown.get(solvable) ?? before.get(referenceTo(solvable)) ?? solvable;
    const steps = result.steps.map((step) => ({
      ...step,
      solvable: own(step.solvable),
      replaces: step.replaces.map(own),
    }));
    return { ...result, steps };
  }
}
