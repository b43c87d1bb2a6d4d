import type { Pool, Solvable } from "@solvkit/core";
import type { ManagerName } from "@solvkit/managers";
import type { CatalogOptions } from "./catalog/options.js";
import { openSession, type Session } from "./catalog/session.js";
import type { CheckOptions, CheckResult } from "./explain/check.js";
import type { WhyResult } from "./explain/why.js";
import type { WhyNotResult } from "./explain/why-not.js";
import { checkArgument, checkOptions, checkRequest } from "./input/check.js";
import { CHECK, RESOLVE, texts } from "./input/options.js";
import * as shapes from "./input/shape.js";
import { partsOf } from "./plan/manager-request.js";
import { type ResolveRequest, specsOf } from "./plan/request.js";
import type { Resolution } from "./plan/resolution.js";
import type { PackageDetails, PatchDetails, PatternDetails } from "./queries/details.js";

/** Repositories and an installed system, loaded once to answer many questions. Get one from {@link openCatalog}. */
export class Catalog {
  /** For what the methods here do not cover. */
  readonly pool: Pool;
  /** The tool whose answers this gives. */
  readonly manager: ManagerName;
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.pool = session.pool;
    this.manager = session.manager;
    this.#session = session;
  }

  /** The plan for a request, or the reasons why there is none. Requests do not affect one another. */
  async resolve(request: ResolveRequest): Promise<Resolution> {
    return (await import("./plan/solve.js")).solve(this.#session, await this.#checked(request));
  }

  /** The chains of dependencies that bring the packages of `spec` into the plan for `request`. */
  async why(spec: string, request: ResolveRequest): Promise<WhyResult> {
    checkArgument("spec", spec, shapes.text);
    return (await import("./explain/why.js")).why(this.#session, spec, await this.#checked(request));
  }

  /** What keeps `spec` out of the plan for `request`. */
  async whyNot(spec: string, request: ResolveRequest = {}): Promise<WhyNotResult> {
    checkArgument("spec", spec, shapes.text);
    return (await import("./explain/why-not.js")).whyNot(this.#session, spec, await this.#checked(request));
  }

  /** Finds the packages that cannot be installed into an empty system. */
  async check(options: CheckOptions = {}): Promise<CheckResult> {
    const checked = await checkOptions(options, CHECK, this.#session.options);
    return (await import("./explain/check.js")).check(this.#session, checked);
  }

  /** The packages of the SPECs, or all, by name and version. A SPEC that matches nothing throws `UNKNOWN_PACKAGE`. */
  async list(specs: readonly string[] = []): Promise<Solvable[]> {
    checkArgument("specs", specs, texts);
    return (await import("./queries/find.js")).list(this.#session, specs);
  }

  /** The packages with every word of `text` in their name, summary or description; matches by name come first. */
  async search(text: string): Promise<Solvable[]> {
    checkArgument("text", text, shapes.text);
    return (await import("./queries/find.js")).search(this.#session, text);
  }

  /** The packages that provide a dependency or own a path. Globs are allowed. */
  async whatProvides(dep: string): Promise<Solvable[]> {
    checkArgument("dep", dep, shapes.text);
    return (await import("./queries/find.js")).whatProvides(this.#session, dep);
  }

  /** The packages that require a dependency, or anything that the package of that name provides. */
  async whatRequires(dep: string): Promise<Solvable[]> {
    checkArgument("dep", dep, shapes.text);
    return (await import("./queries/find.js")).whatRequires(this.#session, dep);
  }

  /** As {@link list}, with descriptions and dependencies. */
  async info(specs: readonly string[]): Promise<PackageDetails[]> {
    return (await import("./queries/details.js")).packageDetails(this.#session, await this.list(specs));
  }

  /** SUSE's patterns, and the groups and environments of comps. */
  async patterns(): Promise<PatternDetails[]> {
    return (await import("./queries/details.js")).patterns(this.#session);
  }

  /** The update advisories, each with whether the installed system needs it. */
  async patches(): Promise<PatchDetails[]> {
    return (await import("./queries/details.js")).patches(this.#session);
  }

  #checked(request: ResolveRequest): Promise<ResolveRequest> {
    return checkRequest(request, this.#session.options);
  }
}

/** Loads repositories and an installed system. With neither `repos` nor `root`, they are this machine's. */
export async function openCatalog(options: CatalogOptions = {}): Promise<Catalog> {
  return new Catalog(await openSession(await checkOptions(options, RESOLVE)));
}

/** The sources and the request, in one object. */
export interface ResolveOptions extends CatalogOptions, ResolveRequest {}

/** Loads the sources and plans one request. Nothing on the system changes. */
export async function resolve(options: ResolveOptions): Promise<Resolution> {
  const checked = await checkOptions(options, RESOLVE);
  const specs = [...specsOf(checked), ...(checked.specs ?? [])];
  const session = await openSession({ ...checked, specs, parts: [...(checked.parts ?? []), ...partsOf(checked)] });
  return (await import("./plan/solve.js")).solve(session, checked);
}
