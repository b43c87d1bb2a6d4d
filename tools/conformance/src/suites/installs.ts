import type { Policy } from "@solvkit/core";
import type { PlanJson } from "solvkit";
import { agreement, type Check, ensure, skips } from "../harness/check.js";
import { allPass, judge } from "../plans/checker.js";
import { runSolvkit, sourceOptions } from "../plans/command.js";
import {
  describeRequest,
  difference,
  differences,
  label,
  libsolvOutcomes,
  type Outcome,
  open,
  ownOutcomes,
  randomNames,
} from "../plans/outcomes.js";
import { centos, debianMain, debianWithSecurity, type Repositories } from "../plans/repositories.js";
import { shared } from "../plans/shared-work.js";

const DESKTOPS = { install: ["gnome", "kde-full", "texlive-full"] };
const DESKTOPS_SIZE = 2902;

function desktopsBy(policy: Policy): NonNullable<Outcome> {
  const args = ["install", ...sourceOptions(debianMain()), "--policy", policy, ...DESKTOPS.install];
  const plan: PlanJson = JSON.parse(runSolvkit(args).stdout);
  return { added: plan.steps.map((step) => label(step.package)), removed: [] };
}

const desktops = shared(async () => ({ libsolv: desktopsBy("libsolv"), native: desktopsBy("native") }));

function randomInstalls(title: string, locate: () => Repositories): Check[] {
  const solved = shared(async ({ quick, seed }) => {
    const repositories = locate();
    const catalog = await open(repositories, "libsolv");
    const requests = randomNames(catalog, seed, quick ? 60 : 500).map((name) => ({ install: [name] }));
    return {
      requests,
      ours: await ownOutcomes(catalog, requests),
      theirs: libsolvOutcomes(repositories, requests),
    };
  });
  const judged = shared(async (context) => {
    const { requests, ours, theirs } = await solved(context);
    const nativePlans = await ownOutcomes(await open(locate(), "native"), requests);
    const [libsolv, native, peer] = judge(locate(), requests, [ours, nativePlans, theirs]);
    return { libsolv, native, peer };
  });
  return [
    {
      name: `${title}: random installs give libsolv's packages`,
      async run(context) {
        const { requests, ours, theirs } = await solved(context);
        const what = `answers agree (libsolv finds no plan for ${theirs.filter((outcome) => !outcome).length})`;
        return agreement(requests.length, differences(requests, ours, theirs, "libsolv"), what);
      },
    },
    ...(["libsolv", "native"] as const).flatMap((policy): Check[] => [
      {
        name: `${title}: the independent checker accepts the plans of the ${policy} policy`,
        run: async (context) => allPass((await judged(context))[policy], "faults"),
      },
      {
        name: `${title}: dependencies come first in the plans of the ${policy} policy`,
        run: async (context) => allPass((await judged(context))[policy], "orderFaults"),
      },
    ]),
    {
      name: `${title}: the native policy finds a plan wherever libsolv finds a valid one`,
      async run(context) {
        const { native, peer } = await judged(context);
        const solvable = peer.flatMap((verdict, at) => (verdict?.faults.length === 0 ? { ...verdict, at } : []));
        const missed = solvable.filter(({ at }) => !native[at]).map(({ request }) => describeRequest(request));
        return agreement(
          solvable.length,
          missed,
          `plans are found${skips(peer.length - solvable.length, "libsolv has no valid plan")}`,
        );
      },
    },
  ];
}

/** Installs into an empty system from real repositories. */
export const checks: Check[] = [
  {
    name: "the command line plans libsolv's packages for gnome, kde-full and texlive-full",
    async run(context) {
      const { libsolv: ours } = await desktops(context);
      const text = difference(ours, libsolvOutcomes(debianMain(), [DESKTOPS])[0], "libsolv");
      ensure(text === undefined, `${text}`);
      ensure(ours.added.length === DESKTOPS_SIZE, `The plan has ${ours.added.length} steps, not ${DESKTOPS_SIZE}`);
      return `the same ${ours.added.length} packages`;
    },
  },
  {
    name: "that plan is valid and in order under both policies",
    async run(context) {
      const { libsolv, native } = await desktops(context);
      const verdicts = judge(debianMain(), [DESKTOPS], [[libsolv], [native]]).flat();
      return `${allPass(verdicts, "faults")}, ${allPass(verdicts, "orderFaults")}`;
    },
  },
  ...randomInstalls("Debian", debianWithSecurity),
  ...randomInstalls("CentOS", centos),
];
