import { SolvkitError } from "@solvkit/core";
import { loadEdsp } from "@solvkit/managers/internal";
import type { CatalogOptions } from "../catalog/options.js";
import { openSession } from "../catalog/session.js";
import { solve } from "./solve.js";

/** The options of `answerEdsp()`. */
export interface EdspOptions extends Pick<CatalogOptions, "root" | "setopt" | "onWarning"> {
  /** Default: what the root's `apt.conf` says. */
  readonly recommends?: boolean | undefined;
}

/** Only the settings come from the root. The packages, their priorities and the request are apt's. */
export async function answerScenario(text: string, options: EdspOptions): Promise<string> {
  const { EdspScenario, edspError } = await loadEdsp();
  const scenario = new EdspScenario(text);
  const { archs, install, remove, upgradesAll, mayAdd, mayRemove, isStrict, settings } = scenario.request;
  const limits = {
    ...(!mayAdd && { "APT::Get::Upgrade-Allow-New": "false" }),
    ...(!mayRemove && { "APT::Get::Remove": "false" }),
  };
  try {
    const setopt = { ...options.setopt, ...settings, ...limits, "APT::Default-Release": "" };
    const session = await openSession(
      { repos: [], manager: "apt", arch: archs.join(":"), cache: false, setopt, onWarning: options.onWarning },
      options.root ?? "/",
    );
    scenario.fill(session.pool);
    const result = await solve(session, {
      install,
      remove,
      ...(upgradesAll && (mayRemove ? { distUpgrade: "all" } : { update: "all" })),
      allowErasing: mayRemove,
      best: isStrict,
      recommends: options.recommends,
    });
    if (!result.ok) return edspError("NO_PLAN", result.problems.map((problem) => problem.explain()).join("\n\n"));
    for (const note of result.notes) options.onWarning?.(note);
    const { transaction } = result;
    const coming = transaction.newSolvables();
    const slotOf = ({ name, arch }: (typeof coming)[number]): string => `${name}:${arch === "all" ? archs[0] : arch}`;
    const refilled = new Set(coming.map(slotOf));
    return scenario.solution(
      coming,
      transaction.steps().filter((one) => one.isInstalled && !refilled.has(slotOf(one))),
    );
  } catch (error) {
    if (error instanceof SolvkitError) return edspError(error.code, error.message);
    throw error;
  }
}
