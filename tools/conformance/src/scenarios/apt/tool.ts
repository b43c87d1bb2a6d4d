import { type Answer, changesOf, isSameAnswer, itemsOf, labelOf } from "@solvkit/scenarios";
import { runPeer } from "../../harness/peer.js";
import { nameIn, specsOf, type Tool } from "../tool.js";
import type { Trial } from "../trial.js";
import { generate } from "./generate.js";
import { ask, runApt } from "./oracle.js";

type Change = ReturnType<typeof changesOf>[number];

function qualified({ name, arch }: Change): string {
  return arch === "all" ? name : `${name}:${arch}`;
}

/** Whether a version is the candidate, is asked for, or is a fallback that neither a pin nor its suite forbids. */
async function mayTake(trial: Trial, change: Change): Promise<boolean> {
  const { request, repositories, installed } = trial.scenario;
  const specs = specsOf(request, "install").filter((spec) => spec.split(/[:=/]/)[0] === change.name);
  if (specs.some((spec) => spec.endsWith(`=${change.version}`))) return true;
  const homes = repositories.filter(({ packages }) => packages.some((pkg) => labelOf(pkg) === labelOf(change)));
  const suites = homes.flatMap(({ name, attributes }) => [attributes.suite ?? name, attributes.codename]);
  if (specs.some((spec) => suites.includes(spec.split("/")[1] ?? ""))) return true;
  if (specs.some((spec) => /[=/]/.test(spec))) return false;
  const { stdout } = await runApt(trial, "apt-cache", ["policy", qualified(change)]);
  if (/Candidate: (\S+)/.exec(stdout)?.[1] === change.version) return true;
  if (request.best || (specs.length > 0 && installed.some(({ name }) => name === change.name))) return false;
  const priorities = [...stdout.matchAll(/^ [ *]{3} (\S+) (-?\d+)/gm)];
  const isBanned = priorities.some(([, version, priority]) => version === change.version && Number(priority) < 0);
  return !isBanned && homes.some(({ attributes }) => attributes.NotAutomatic !== "yes");
}

/** apt must carry out just this plan when every step is spelled out beside the request. */
async function allows(trial: Trial, plan: Answer): Promise<boolean> {
  const { request } = trial.scenario;
  if (request.autoremove) return false;
  const added = changesOf(plan, "+");
  const erased = changesOf(plan, "-").filter((old) => !added.some((pkg) => qualified(pkg) === qualified(old)));
  // A bare name would go back to the candidate.
  const isSpelled = (spec: string): boolean => added.some((pkg) => spec === pkg.name || spec === qualified(pkg));
  const others = specsOf(request, "install").filter((spec) => !isSpelled(spec));
  const install = [...added.map((pkg) => `${qualified(pkg)}=${pkg.version}`), ...others];
  const isHeld = ({ name }: Change): boolean =>
    trial.scenario.installed.some((pkg) => pkg.name === name && pkg.marks.includes("hold")) &&
    !JSON.stringify(request).includes(`"${name}`);
  if ([...added, ...erased].some(isHeld)) return false;
  const remove = [...erased.map(qualified), ...specsOf(request, "remove")];
  const setopt = { "APT::Get::Upgrade-By-Source-Package": "false" };
  const reply = await ask(
    trial.with({ install, remove, recommends: false, setopt, targetRelease: request.targetRelease }),
  );
  if (!("answer" in reply) || !isSameAnswer(reply.answer, plan)) return false;
  for (const change of added) if (!(await mayTake(trial, change))) return false;
  return true;
}

export const apt: Tool = {
  manager: "apt",
  version: () => runPeer("apt-get", ["--version"]).stdout.split("\n")[0],
  generate,
  ask,
  allows,
  isConsistent: async (trial) => (await runApt(trial.with({}), "apt-get", ["-s", "check"])).status === 0,
  replacedBy(pkg) {
    const conflicts = [...itemsOf(pkg, "Conflicts"), ...itemsOf(pkg, "Breaks")].map(nameIn);
    return itemsOf(pkg, "Replaces")
      .map(nameIn)
      .filter((name) => conflicts.includes(name));
  },
};
