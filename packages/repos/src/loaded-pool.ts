import type { Pool, Repo, Solvable } from "@solvkit/core";
import type { Built } from "./load-pool.js";
import type { LoadOptions } from "./options.js";
import type { RepoPlan } from "./plan/plan.js";
import { ORIGINS, RANKINGS } from "./pool-origins.js";
import type { PackageFile, Source, SourceDescription } from "./source.js";

/** A pool, and what is known of where its packages came from. Get one from `loadPool()`. */
export class LoadedPool {
  readonly pool: Pool;
  /** One for each repository other than `@System` and `@commandline`, in order. */
  readonly sources: readonly Source[];
  /** The packages of `packageFiles`, in order. */
  readonly commandLine: readonly Solvable[];
  /** The module streams that are on, as `name:stream`. */
  readonly moduleStreams: readonly string[];
  /** What was odd, one line each. */
  readonly warnings: readonly string[];
  /** Whether the pool came from the cache, with nothing parsed. */
  readonly fromCache: boolean;
  readonly #plans: ReadonlyMap<Repo, RepoPlan>;
  readonly #options: LoadOptions;
  /** The repositories whose file lists are still on their servers. */
  readonly #unfetched: Set<Repo>;

  /** @internal */
  constructor({ pool, record, fromCache }: Built, commandLine: Solvable[], warnings: string[], options: LoadOptions) {
    const plans = record.plan.repos;
    const repos = pool.repos.filter((repo) => repo !== pool.installed);
    this.pool = pool;
    this.sources = plans.map((plan) => plan.source);
    this.commandLine = commandLine;
    this.moduleStreams = record.moduleStreams;
    this.warnings = warnings;
    this.fromCache = fromCache;
    this.#plans = new Map(plans.map((plan, index) => [repos[index], plan]));
    for (const [repo, { ranking }] of this.#plans) RANKINGS.set(repo, ranking);
    this.#options = options;
    ORIGINS.set(this, {
      filled: { pool, plan: record.plan, repos: [...this.#plans.keys()] },
      spans: record.spans,
      options,
    });
    this.#unfetched = new Set(repos.filter((_, index) => Array.isArray(plans[index]?.fileLists)));
  }

  /** Whether a path has had no provider, and file lists that are not fetched yet might name one. */
  get needsFileLists(): boolean {
    return this.#missed().length > 0;
  }

  /** Fetches and reads remote file lists if {@link needsFileLists}. True means that it is worth solving again. */
  async fetchFileLists(): Promise<boolean> {
    const missed = this.#missed();
    if (missed.length === 0) return false;
    const { fetchFileLists } = await import("./pool/file-lists.js");
    const added = await fetchFileLists(missed, this.#options);
    for (const [repo] of missed) this.#unfetched.delete(repo);
    return added;
  }

  /** The sources with the checksums of their indexes, for a lock file. */
  async describeSources(): Promise<SourceDescription[]> {
    const { describeSource } = await import("./download/describe.js");
    return Promise.all([...this.#plans.values()].map(describeSource));
  }

  /** Where each package's file is, and how to verify it. Undefined for what has none, such as a group. */
  async filesOf(solvables: Iterable<Solvable>): Promise<(PackageFile | undefined)[]> {
    const { describeFile } = await import("./download/describe.js");
    const files: (PackageFile | undefined)[] = [];
    for (const solvable of solvables) {
      const plan = solvable.repo && this.#plans.get(solvable.repo);
      const hasFile = plan !== undefined || this.commandLine.includes(solvable);
      files.push(hasFile ? await describeFile(solvable, plan) : undefined);
    }
    return files;
  }

  #missed(): [Repo, RepoPlan][] {
    const wasAsked = (repo: Repo): boolean => !repo.repodata.some((area) => area.stubKeys !== undefined);
    return [...this.#plans].filter(([repo]) => this.#unfetched.has(repo) && wasAsked(repo));
  }
}
