import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Policy, SolvableJson } from "@solvkit/core";
import { agreement, type Check, ensure } from "../harness/check.js";
import { askPython, runPeer } from "../harness/peer.js";
import { runSolvkit, sourceOptions } from "../plans/command.js";
import { label, type Outcome, open, setDifference } from "../plans/outcomes.js";
import { centos, debianMain, type Repositories } from "../plans/repositories.js";
import { shared } from "../plans/shared-work.js";

const BROKEN_IN_DEBIAN = 16;
const BROKEN_IN_CENTOS = 6949;

interface Report {
  readonly checked: number;
  readonly broken: readonly { readonly package: SolvableJson; readonly summary: string }[];
}

/** The packages that `solvkit check` calls broken, once their number is right and each is seen to have a reason. */
function brokenPackages(repositories: Repositories, policy: Policy, count: number): [string[], string] {
  const args = ["check", ...sourceOptions(repositories), "--policy", policy];
  const { checked, broken }: Report = JSON.parse(runSolvkit(args, { statuses: [1] }).stdout);
  const figure = `${broken.length} of ${checked} packages are broken`;
  ensure(broken.length === count, `${figure}, not ${count}`);
  for (const entry of broken) ensure(entry.summary, `${label(entry.package)} is broken without a reason`);
  return [broken.map((entry) => label(entry.package)), figure];
}

const installcheck = shared(async ({ scratch }) => {
  const { arch, files } = debianMain();
  const path = join(scratch(), "Packages");
  writeFileSync(path, runPeer("xz", ["-dc", ...files]).bytes);
  const { stdout } = runPeer("installcheck", [arch, path], { statuses: [1] });
  return [...stdout.matchAll(/^can't install (\S+):$/gm)].map(([, broken]) => broken);
});

/** `solvkit check` on whole repositories. */
export const checks: Check[] = [
  ...(["libsolv", "native"] as const).map(
    (policy): Check => ({
      name: `the ${policy} policy finds installcheck's broken Debian packages`,
      async run(context) {
        const [ours, figure] = brokenPackages(debianMain(), policy, BROKEN_IN_DEBIAN);
        const text = setDifference(ours, await installcheck(context), "installcheck");
        ensure(text === undefined, `${text}`);
        return `${figure}, the same as for installcheck`;
      },
    }),
  ),
  {
    name: "the broken CentOS packages are those for which a fresh libsolv solver finds no plan",
    async run() {
      const [ours, figure] = brokenPackages(centos(), "libsolv", BROKEN_IN_CENTOS);
      const subjects = (await open(centos(), "libsolv")).pool.solvables().map(label);
      const requests = subjects.map((subject) => ({ exactly: [subject] }));
      const theirs = askPython<Outcome[]>("solve_requests.py", { ...centos(), requests, verdictsOnly: true });
      const broken = new Set(ours);
      const lines = subjects.flatMap((subject, at) =>
        broken.has(subject) === !theirs[at] ? [] : `${subject}: broken only for ${theirs[at] ? "solvkit" : "libsolv"}`,
      );
      return `${figure}, and ${agreement(subjects.length, lines, "verdicts agree")}`;
    },
  },
];
