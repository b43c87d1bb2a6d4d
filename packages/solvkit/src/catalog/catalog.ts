import type { Pool, Solvable } from "@solvkit/core";
import type { CheckOptions, CheckResult } from "../explain/check.js";
import type { WhyResult } from "../explain/why.js";
import type { WhyNotResult } from "../explain/why-not.js";
import { type ResolveRequest, specsOf } from "../plan/request.js";
import type { Resolution } from "../plan/resolution.js";
import type { PackageDetails, PatchDetails, PatternDetails } from "../queries/details.js";
import type { CatalogOptions } from "./options.js";
import { openSession, type Session } from "./session.js";

/** Repositories and an installed system, loaded once to answer many questions. Get one from {@link openCatalog}. */
export class Catalog {
  /** For what the methods here do not cover. */
  readonly pool: Pool;
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.pool = session.pool;
    this.#session = session;
  }

  /** The plan for a request, or the reasons why there is none. Requests do not affect one another. */
  async resolve(request: ResolveRequest): Promise<Resolution> {
    return (await import("../plan/solve.js")).solve(this.#session, request);
  }

  /** The chains of dependencies that bring the packages of `spec` into the plan for `request`. */
  async why(spec: string, request: ResolveRequest): Promise<WhyResult> {
    return (await import("../explain/why.js")).why(this.#session, spec, request);
  }

  /** What keeps `spec` out of the plan for `request`. */
  async whyNot(spec: string, request: ResolveRequest = {}): Promise<WhyNotResult> {
    return (await import("../explain/why-not.js")).whyNot(this.#session, spec, request);
  }

  /** Finds the packages that cannot be installed into an empty system. */
  async check(options: CheckOptions = {}): Promise<CheckResult> {
    return (await import("../explain/check.js")).check(this.#session, options);
  }

  /** The packages of the SPECs, or all, by name and version. A SPEC that matches nothing throws `UNKNOWN_PACKAGE`. */
  async list(specs: readonly string[] = []): Promise<Solvable[]> {
    return (await import("../queries/find.js")).list(this.#session, specs);
  }

  /** The packages with every word of `text` in their name, summary or description; matches by name come first. */
  async search(text: string): Promise<Solvable[]> {
    return (await import("../queries/find.js")).search(this.#session, text);
  }

  /** The packages that provide a dependency or own a path. Globs are allowed. */
  async whatProvides(dep: string): Promise<Solvable[]> {
    return (await import("../queries/find.js")).whatProvides(this.#session, dep);
  }

  /** The packages that require a dependency, or anything that the package of that name provides. */
  async whatRequires(dep: string): Promise<Solvable[]> {
    return (await import("../queries/find.js")).whatRequires(this.#session, dep);
  }

  /** As {@link list}, with descriptions and dependencies. */
  async info(specs: readonly string[]): Promise<PackageDetails[]> {
    return (await this.list(specs)).map((await import("../queries/details.js")).packageDetails);
  }

  /** SUSE's patterns, and the groups and environments of comps. */
  async patterns(): Promise<PatternDetails[]> {
    return (await import("../queries/details.js")).patterns(this.#session);
  }

  /** The update advisories, each with whether the installed system needs it. */
  async patches(): Promise<PatchDetails[]> {
    return (await import("../queries/details.js")).patches(this.#session);
  }
}

/** Loads repositories and an installed system. With neither `repos` nor `root`, they are this machine's. */
export async function openCatalog(options: CatalogOptions = {}): Promise<Catalog> {
  return new Catalog(await openSession(options));
}

/** The sources and the request, in one object. */
export interface ResolveOptions extends CatalogOptions, ResolveRequest {}

/** Loads the sources and plans one request. Nothing on the system changes. */
export async function resolve(options: ResolveOptions): Promise<Resolution> {
  const catalog = await openCatalog({ ...options, specs: [...specsOf(options), ...(options.specs ?? [])] });
  return catalog.resolve(options);
}
