import { agreement, type Check } from "../harness/check.js";
import { aptOutcomes } from "../plans/apt.js";
import { allPass, judge } from "../plans/checker.js";
import { differences, type Outcome, open, ownOutcomes, randomNames } from "../plans/outcomes.js";
import { pacmanOutcomes } from "../plans/pacman.js";
import { alpine, archLinux, debianMain, type Repositories } from "../plans/repositories.js";
import { shared } from "../plans/shared-work.js";

async function installs(repositories: Repositories, seed: number, count: number) {
  const catalog = await open(repositories, "native");
  const names = randomNames(catalog, seed, count);
  const requests = names.map((name) => ({ install: [name], recommends: repositories.dist !== "deb" }));
  return { repositories, names, requests, ours: await ownOutcomes(catalog, requests) };
}

const debianInstalls = shared(({ seed, quick }) => installs(debianMain(), seed, quick ? 20 : 300));
const archInstalls = shared(({ seed, quick }) => installs(archLinux(), seed, quick ? 60 : 500));
const alpineInstalls = shared(({ seed, quick }) => installs(alpine(), seed, quick ? 500 : Number.POSITIVE_INFINITY));

function validity(title: string, solved: typeof debianInstalls): Check {
  return {
    name: `the independent checker accepts the ${title} plans`,
    async run(context) {
      const { repositories, requests, ours } = await solved(context);
      const [verdicts] = judge(repositories, requests, [ours]);
      return `${allPass(verdicts, "faults")}\n${allPass(verdicts, "orderFaults")}`;
    },
  };
}

function answersAgree(peer: string, theirs: readonly Outcome[]): string {
  return `answers agree (${peer} finds no plan for ${theirs.filter((outcome) => !outcome).length})`;
}

/** The default policy against the distributions' own tools. */
export const checks: Check[] = [
  {
    name: "Debian installs without recommends give apt's packages",
    async run(context) {
      const { repositories, names, requests, ours } = await debianInstalls(context);
      const theirs = aptOutcomes(repositories, names, context.scratch());
      const lines = differences(requests, ours, theirs, "apt");
      return agreement(requests.length, lines, answersAgree("apt", theirs));
    },
  },
  validity("Debian", debianInstalls),
  {
    name: "Arch installs give pacman's packages",
    async run(context) {
      const { repositories, names, requests, ours } = await archInstalls(context);
      const theirs = pacmanOutcomes(repositories, names, context.scratch());
      return agreement(requests.length, differences(requests, ours, theirs, "pacman"), answersAgree("pacman", theirs));
    },
  },
  validity("Arch", archInstalls),
  validity("Alpine", alpineInstalls),
];
