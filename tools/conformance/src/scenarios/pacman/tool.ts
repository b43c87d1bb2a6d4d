import { type Answer, changesOf, isSameAnswer, itemsOf } from "@solvkit/scenarios";
import { runPeer } from "../../harness/peer.js";
import { nameIn, specsOf, type Tool } from "../tool.js";
import type { Trial } from "../trial.js";
import { generate } from "./generate.js";
import { ask, pacmanVerbOf, runPacman } from "./oracle.js";
import { TANGLE } from "./tangle.js";

/**
 * pacman must carry out just this plan when its new packages are named beside the request, and ignore none of them.
 * Upgrades and removals are not named, so that a partial upgrade stays refused.
 */
async function allows(trial: Trial, plan: Answer): Promise<boolean> {
  const { request, installed } = trial.scenario;
  if (pacmanVerbOf(request) === "remove") return false;
  const added = changesOf(plan, "+").map(({ name }) => name);
  const fresh = added.filter((name) => !installed.some((old) => old.name === name));
  const specs = specsOf(request, "install");
  const reply = await ask(trial.with({ ...request, install: [...new Set([...fresh, ...specs])] }));
  if (!("answer" in reply) || !isSameAnswer(reply.answer, plan)) return false;
  const unnamed = fresh.filter((name) => !specs.includes(name));
  const held = specsOf(request, "hold").flatMap((spec) => ["--ignore", spec]);
  const { stdout, stderr } = await runPacman(trial, ["-Sdd", ...held, ...unnamed]);
  return !(stdout + stderr).includes("IgnorePkg");
}

export const pacman: Tool = {
  manager: "pacman",
  version: () => /Pacman v.*/.exec(runPeer("pacman", ["--version"], { statuses: [0, 2] }).stdout)?.[0] ?? "",
  generate,
  ask,
  allows,
  isConsistent: async (trial) => (await runPacman(trial, ["-Dk"])).status === 0,
  mayBeBroken: ({ comments }) => comments.includes(TANGLE),
  replacedBy: (pkg) => itemsOf(pkg, "replaces").map(nameIn),
};
