import type { Outcome, Solve, Translation } from "@solvkit/managers/internal";
import { DEFAULT_SOLVER_FLAGS, type Problem, Solver } from "@solvkit/solver";
import { log, type Session } from "../catalog/session.js";
import { type Pins, withPins } from "./pins.js";
import { Plan } from "./plan.js";
import type { ResolveRequest } from "./request.js";
import { completeRequest } from "./request.js";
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

async function standingFor(session: Session, { cleanDeps = false }: ResolveRequest): Promise<Standing> {
  const { pool, root, assumed } = session;
  const locks = assumed.map((solvable) => pool.job("lock", { solvable }));
  // Without a root nothing is known to have been asked for.
  if (root === undefined || !pool.installed?.size) return { jobs: locks, isAutomatic: () => true };
  const { jobs, isAutomatic } = await (await import("./standing.js")).standingOf(session, root, cleanDeps);
  return { jobs: [...jobs, ...locks], isAutomatic };
}

/** Plans a request, keeping the `pins` of a lock where they fit. */
export async function solve(session: Session, request: ResolveRequest, pins?: Pins): Promise<Resolution> {
  const { pool, loaded, planner } = session;
  const { signal, timeLimitMs } = request;
  const standing = await standingFor(session, request);
  const asked = completeRequest(request, [...(pins?.pinned ?? []), ...(pins?.updates ?? [])], standing.isAutomatic);
  const solver = takeSolver(session);
  let translation: Translation;
  let outcome: Outcome | undefined;
  let problems: Problem[] | undefined;
  const started = Date.now();
  const run: Solve = (jobs, flags) => {
    solver.setFlags({ ...DEFAULT_SOLVER_FLAGS, ...translation.flags, ...flags });
    solver.setFlags(asked.flags);
    const all = [...standing.jobs, ...(pins ? withPins(pool, jobs, pins) : jobs)];
    problems = solver.solve(all, { signal, timeLimitMs });
    return problems.length > 0 ? { ok: false, problems } : { ok: true, transaction: solver.transaction(), solver };
  };
  do {
    translation = await planner.translate(asked);
    outcome = translation.unknown.length > 0 ? undefined : (translation.conclude?.(run) ?? run(translation.jobs));
  } while (loaded.needsFileLists && (await loaded.fetchFileLists()));
  if (outcome === undefined) return unknownFailure(session, translation.unknown);
  log.info(() => `solved in ${Date.now() - started} ms; problems: ${problems?.length ?? 0}`);
  if (request.saveTestcase !== undefined && problems) await saveTestcase(request.saveTestcase, solver, problems);
  const notes = [...new Set([...translation.notes, ...(outcome.notes ?? [])])];
  if (!outcome.ok) return new Failure(outcome.problems, notes);
  IDLE_SOLVERS.set(session, solver);
  return new Plan(session, { ...outcome, notes }, translation.wanted);
}
