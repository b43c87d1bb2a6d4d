import { type Answer, verdictOf } from "@solvkit/scenarios";
import { type Check, type Context, ensure } from "../harness/check.js";
import { Random } from "../harness/random.js";
import { DebianWorld } from "../scenarios/apt/debian-world.js";
import { StandingTrial } from "../scenarios/apt/standing-root.js";
import { apt } from "../scenarios/apt/tool.js";
import { compare, type Kind } from "../scenarios/compare.js";
import { type Bench, withBench } from "../scenarios/trial.js";

const REQUESTS = 200;
const GATE = 0.98;
const MOST_SKIPPED = 0.02;
const SHOWN_CHANGES = 6;

function onlyIn(one: Answer, other: Answer): string {
  const shared = new Set(verdictOf(other));
  const own = verdictOf(one).filter((line) => !shared.has(line));
  return `${own.length} [${own.slice(0, SHOWN_CHANGES).join(", ")}]`;
}

async function compareRequests(bench: Bench, { seed, scratch }: Context): Promise<string> {
  const world = await DebianWorld.load(new Random(seed));
  const first = await apt.ask(await StandingTrial.open(bench, world.setUp, scratch()));
  ensure("answer" in first && "changes" in first.answer, `apt cannot set the server up: ${JSON.stringify(first)}`);
  const server = await StandingTrial.open(bench, world.serverFrom(first.answer), scratch());
  ensure(await apt.isConsistent(server), "apt finds the server's dependencies unmet");
  const length = Number(process.env.SOLVKIT_CASES ?? REQUESTS);
  const kinds: (Kind | "skipped")[] = [];
  const plans = new Map<string, number>();
  const remarks: string[] = [];
  for (let number = 0; number < length; number++) {
    const { kind, request } = world.request();
    const outcome = await compare(apt, server.with(request));
    const label = `${outcome.kind}, ${JSON.stringify(request)}`;
    kinds.push(outcome.kind);
    if (outcome.kind === "skipped") remarks.push(`${label}: ${outcome.reason}`);
    else if (outcome.kind === "same-plan") plans.set(kind, (plans.get(kind) ?? 0) + 1);
    else if (!["both-refuse", "erasing", "search"].includes(outcome.kind)) {
      const { theirs, ours } = outcome;
      remarks.push(`${label}: only apt has ${onlyIn(theirs, ours)}, only solvkit ${onlyIn(ours, theirs)}`);
    }
  }
  const count = (kind: Kind | "skipped"): number => kinds.filter((one) => one === kind).length;
  const matches = count("same-plan") + count("both-refuse");
  const total = length - count("erasing") - count("search") - count("skipped");
  const figure = [
    `${matches} of ${total} match (${((matches / total) * 100).toFixed(2)}%); ${count("skipped")} skipped`,
    `matches: ${count("both-refuse")} refusals, and plans: ${[...plans].map(([kind, n]) => `${n} ${kind}`).join(", ")}`,
    `meant, and counted apart: ${count("erasing")} where apt erases unasked, ${count("search")} where its search gives up`,
    `the server has ${server.scenario.installed.length} packages; the i386 index is a relabelled part of the amd64 one`,
    ...remarks,
  ].join("\n");
  ensure(matches / total >= GATE && count("crash") === 0 && count("skipped") <= length * MOST_SKIPPED, figure);
  return figure;
}

export const checks: Check[] = [
  {
    name: "requests against Debian 12 get apt's answer",
    long: true,
    run: (context) => withBench(apt, (bench) => compareRequests(bench, context)),
  },
];
