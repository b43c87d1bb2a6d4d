import type { CommitResult } from "@solvkit/commit";
import type { Job, Solvable } from "@solvkit/core";
import type { MendedAdvisory, WorldChange } from "@solvkit/managers";
import type { Solved } from "@solvkit/managers/internal";
import type { OperationAction, Transaction } from "@solvkit/transaction";
import type { ApplyOptions } from "../apply/commit.js";
import type { DownloadedPackage, DownloadOptions } from "../apply/download.js";
import type { Session } from "../catalog/session.js";
import { PlanGraph } from "../graph/graph.js";
import { checkOptions } from "../input/check.js";
import { COMMIT, LOCK, SBOM_FORMAT } from "../input/options.js";
import type { SbomFormatOptions } from "../sbom/write.js";

/** One thing to do to the system. */
export interface Step {
  readonly action: OperationAction;
  readonly package: Solvable;
  /** The installed packages that go because this one comes. */
  readonly replaces: readonly Solvable[];
}

/** A {@link Plan} as JSON. */
export interface PlanJson {
  readonly ok: true;
  readonly steps: readonly Step[];
  readonly downloadSize: number;
  readonly installSizeChange: number;
  readonly world?: WorldChange;
  /** Left out if there are none, like `notes`. */
  readonly advisories?: readonly MendedAdvisory[];
  readonly notes?: readonly string[];
}

/** The answer to a request that can be met. */
export class Plan {
  readonly ok = true;
  readonly transaction: Transaction;
  /** Remarks on the request, one line each, such as that a package to remove is not installed. */
  readonly notes: readonly string[];
  /** Under apk: how the world would change. */
  readonly world: WorldChange | undefined;
  /** Under dnf and zypper: the advisories that an update mends. */
  readonly advisories: readonly MendedAdvisory[];
  readonly #session: Session;
  readonly #wanted: readonly Job[];
  #steps: readonly Step[] | undefined;

  /** @internal */
  constructor(
    session: Session,
    { transaction, notes = [], world, advisories = [] }: Omit<Solved, "solver">,
    wanted: readonly Job[],
  ) {
    this.transaction = transaction;
    this.notes = notes;
    this.world = world;
    this.advisories = advisories;
    this.#session = session;
    this.#wanted = wanted;
  }

  /** In the order to carry them out. */
  get steps(): readonly Step[] {
    this.#steps ??= this.transaction
      .operations()
      .map(({ action, solvable, replaces }) => ({ action, package: solvable, replaces }));
    return this.#steps;
  }

  /** In bytes. */
  get downloadSize(): number {
    return this.transaction.downloadSize();
  }

  /** In bytes; negative if space is freed. */
  get installSizeChange(): number {
    return this.transaction.installSizeChange();
  }

  /** The packages, new or installed already, that answer the SPECs to install. */
  get requested(): Solvable[] {
    const present = new Set(this.transaction.installedResult());
    const chosen = this.#wanted.flatMap((job) => job.solvables().filter((solvable) => present.has(solvable)));
    return [...new Set(chosen)];
  }

  /** The dependencies between the new packages, and on the installed ones that stay. */
  graph(): PlanGraph {
    return new PlanGraph(this);
  }

  /** Fetches and verifies the files of the new packages. */
  async download(options: DownloadOptions): Promise<DownloadedPackage[]> {
    const { downloadSolvables } = await import("../apply/download.js");
    const checked = await checkOptions(options, LOCK, this.#session.options);
    const solvables = this.steps.filter(({ action }) => action !== "erase").map((step) => step.package);
    return [...(await downloadSolvables(this.#session, solvables, checked)).values()];
  }

  /** The text of the SBOM of the new packages. */
  async sbom(options: SbomFormatOptions = {}): Promise<string> {
    const checked = await checkOptions(options, SBOM_FORMAT, this.#session.options);
    return (await import("../sbom/of-plan.js")).sbomOfPlan(this.#session, this, checked);
  }

  /** The packages that an earlier commit left half set up, and that {@link commit} will finish. */
  async unfinished(): Promise<Solvable[]> {
    const { pool, root } = this.#session;
    return root === undefined ? [] : (await import("@solvkit/commit")).unfinishedPackages(pool, root);
  }

  /** Downloads the packages and applies the plan to the `root` that it was made for, through rpm or dpkg. */
  async commit(options: ApplyOptions = {}): Promise<CommitResult> {
    const checked = await checkOptions(options, COMMIT, this.#session.options);
    return (await import("../apply/commit.js")).commitPlan(this.#session, this, checked);
  }

  toJSON(): PlanJson {
    const { ok, steps, downloadSize, installSizeChange, world, advisories, notes } = this;
    const remarks = {
      ...(world && { world }),
      ...(advisories.length > 0 && { advisories }),
      ...(notes.length > 0 && { notes }),
    };
    return { ok, steps, downloadSize, installSizeChange, ...remarks };
  }
}
