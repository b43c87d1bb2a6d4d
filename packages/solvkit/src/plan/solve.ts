import type { Job } from "@solvkit/core";
import { DEFAULT_SOLVER_FLAGS, type Problem, Solver, type SolverFlags } from "@solvkit/solver";
import { log, type Session } from "../catalog/session.js";
import { demandHeldBack } from "./full-upgrade.js";
import { jobsFor, type RequestJobs, upgradesByUpdate } from "./jobs.js";
import { needsMultilib } from "./native.js";
import { Plan } from "./plan.js";
import type { ResolveRequest } from "./request.js";
import { Failure, type Resolution, unknownFailure } from "./resolution.js";

/** A solver keeps its storage from one solve to the next. Problems go on reading it, so only a success hands it on. */
const IDLE_SOLVERS = new WeakMap<Session, Solver>();

function takeSolver(session: Session, flags: SolverFlags): Solver {
  const debug = log.isEnabledFor("DEBUG") ? (_: string, message: string) => log.debug(message) : undefined;
  const solver = IDLE_SOLVERS.get(session) ?? new Solver(session.pool, { debug });
  IDLE_SOLVERS.delete(session);
  solver.setFlags(flags);
  return solver;
}

function isAptUpgrade(session: Session, request: ResolveRequest): boolean {
  return request.distUpgrade !== undefined && upgradesByUpdate(session) && session.pool.dist === "deb";
}

function flagsFor(session: Session, request: ResolveRequest): SolverFlags {
  return {
    ...DEFAULT_SOLVER_FLAGS,
    ignoreRecommended: request.recommends === false,
    allowUninstall: request.allowErasing === true || isAptUpgrade(session, request),
    ...request.flags,
  };
}

function setMultilib({ pool, options }: Session, wanted: readonly Job[]): void {
  if (pool.policy !== "native" || pool.dist !== "rpm") return;
  const implicitObsoleteUsesColors = options.poolFlags?.implicitObsoleteUsesColors ?? needsMultilib(pool, wanted);
  if (implicitObsoleteUsesColors !== pool.flags.implicitObsoleteUsesColors)
    pool.setFlags({ implicitObsoleteUsesColors });
}

async function saveTestcase(path: string, solver: Solver, problems: readonly Problem[]): Promise<void> {
  const [testcase, { writeFileAtomic }] = await Promise.all([import("@solvkit/testcase"), import("@solvkit/io")]);
  if (path.endsWith(".t")) await writeFileAtomic(path, testcase.writeTestcase({ solver, problems }));
  else await testcase.saveTestcase(path, { solver, problems });
}

async function standingJobs({ pool, root }: Session, request: ResolveRequest): Promise<Job[]> {
  if (root === undefined || !pool.installed?.size) return [];
  return (await import("./system-jobs.js")).systemJobs(pool, root, request);
}

/** Plans a request. `amend` may add jobs of its own to those of the request. */
export async function solve(
  session: Session,
  request: ResolveRequest,
  amend: (jobs: readonly Job[]) => readonly Job[] = (jobs) => jobs,
): Promise<Resolution> {
  const { loaded } = session;
  const flags = flagsFor(session, request);
  const standing = await standingJobs(session, request);
  const solver = takeSolver(session, flags);
  const run = (jobs: Job[]): Problem[] =>
    solver.solve(jobs, { signal: request.signal, timeLimitMs: request.timeLimitMs });
  let made: RequestJobs;
  let problems: Problem[] = [];
  const started = Date.now();
  do {
    made = jobsFor(session, request, flags.allowUninstall || request.cleanDeps === true);
    if (made.unknown.length > 0) continue;
    setMultilib(session, made.wanted);
    const jobs = [...standing, ...amend(made.jobs)];
    problems = run(jobs);
    if (problems.length === 0 && isAptUpgrade(session, request)) problems = demandHeldBack(solver, jobs, run);
  } while (loaded.needsFileLists && (await loaded.fetchFileLists()));
  if (made.unknown.length > 0) return unknownFailure(session, made.unknown);
  log.info(() => `solved in ${Date.now() - started} ms; problems: ${problems.length}`);
  if (request.saveTestcase !== undefined) await saveTestcase(request.saveTestcase, solver, problems);
  if (problems.length > 0) return new Failure(problems, made.notes);
  const plan = new Plan(session, solver.transaction(), made);
  IDLE_SOLVERS.set(session, solver);
  return plan;
}
