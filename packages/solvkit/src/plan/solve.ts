import type { Outcome, Solve, Translation } from "@solvkit/managers/internal";
import { DEFAULT_SOLVER_FLAGS, type Problem, Solver } from "@solvkit/solver";
import { guideSolves } from "@solvkit/solver/internal";
import { log, type Session } from "../catalog/session.js";
import { checkTaken, completeRequest } from "./manager-request.js";
import { type Pins, withPins } from "./pins.js";
import { Plan } from "./plan.js";
import type { ResolveRequest } from "./request.js";
import { Failure, type Resolution, unknownFailure } from "./resolution.js";
import type { Standing } from "./standing.js";

/** A solver keeps its storage from one solve to the next. Problems go on reading it, so only a success hands it on. */
const IDLE_SOLVERS = new WeakMap<Session, Solver>();

async function saveTestcase(path: string, solver: Solver, problems: readonly Problem[]): Promise<void> {
  const [testcase, { writeFileAtomic }] = await Promise.all([import("@solvkit/testcase"), import("@solvkit/io")]);
  if (path.endsWith(".t")) await writeFileAtomic(path, testcase.writeTestcase({ solver, problems }));
  else await testcase.saveTestcase(path, { solver, problems });
}

function takeSolver(session: Session): Solver {
  const debug = log.isEnabledFor("DEBUG") ? (_: string, message: string) => log.debug(message) : undefined;
  const solver = IDLE_SOLVERS.get(session) ?? new Solver(session.pool, { debug });
  IDLE_SOLVERS.delete(session);
  return solver;
}

async function standingFor(session: Session, { cleanDeps, autoremove }: ResolveRequest): Promise<Standing> {
  const { pool, root, assumed } = session;
  const locks = assumed.map((solvable) => pool.job("lock", { solvable }));
  if (root === undefined || !pool.installed?.size) {
    // Only a root tells what was asked for. Without one, what a removal leaves behind may go, and nothing else.
    const kept = autoremove && pool.installed ? [pool.job("userInstalled", { repo: pool.installed })] : [];
    if (kept.length > 0 && root === undefined)
      session.system.warn("Without a root, no package is known to have come as a dependency");
    return { jobs: [...kept, ...locks], isAutomatic: () => !autoremove };
  }
  const { jobs, isAutomatic } = await (await import("./standing.js")).standingOf(
    session,
    root,
    Boolean(cleanDeps || autoremove),
  );
  return { jobs: [...jobs, ...locks], isAutomatic };
}

/** Plans a request, keeping the `pins` of a lock where they fit. */
export async function solve(session: Session, request: ResolveRequest, pins?: Pins): Promise<Resolution> {
  const { pool, loaded, planner } = session;
  const { signal, timeLimitMs } = request;
  const standing = await standingFor(session, request);
  const pinned = [...(pins?.pinned ?? []), ...(pins?.updates ?? [])];
  const targetRelease = request.targetRelease ?? session.options.targetRelease;
  const asked = completeRequest(
    { ...request, targetRelease },
    pinned,
    standing.isAutomatic,
    session.root !== undefined,
  );
  checkTaken(asked, session.manager, session.takes);
  const solver = takeSolver(session);
  let translation: Translation;
  let outcome: Outcome | undefined;
  let problems: Problem[] | undefined;
  const started = Date.now();
  const run: Solve = (jobs, flags, guide) => {
    guideSolves(solver, guide);
    solver.setFlags({ ...DEFAULT_SOLVER_FLAGS, ...translation.flags, ...flags });
    solver.setFlags(asked.flags);
    const all = [...standing.jobs, ...(pins ? withPins(pool, jobs, pins) : jobs)];
    problems = solver.solve(all, { signal, timeLimitMs });
    return problems.length > 0 ? { ok: false, problems } : { ok: true, transaction: solver.transaction(), solver };
  };
  do {
    translation = await planner.translate(asked);
    outcome = translation.unknown.length > 0 ? undefined : translation.conclude(run);
  } while (loaded.needsFileLists && (await loaded.fetchFileLists()));
  if (outcome === undefined) return unknownFailure(session, translation.unknown);
  log.info(() => `solved in ${Date.now() - started} ms; problems: ${problems?.length ?? 0}`);
  if (request.saveTestcase !== undefined && problems) await saveTestcase(request.saveTestcase, solver, problems);
  const notes = [...new Set([...translation.notes, ...(outcome.notes ?? [])])];
  if (!outcome.ok) return new Failure(outcome.problems, notes);
  IDLE_SOLVERS.set(session, solver);
  return new Plan(session, { ...outcome, notes }, translation.wanted);
}
