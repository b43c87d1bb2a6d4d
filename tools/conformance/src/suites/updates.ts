import { join } from "node:path";
import { agreement, type Check, type Context, ensure } from "../harness/check.js";
import { askPython } from "../harness/peer.js";
import { Random } from "../harness/random.js";
import { allPass, judge } from "../plans/checker.js";
import {
  differences,
  label,
  libsolvOutcomes,
  open,
  ownOutcomes,
  type Request,
  randomNames,
} from "../plans/outcomes.js";
import { centos, debianMain, debianWithSecurity, type Repositories } from "../plans/repositories.js";
import { shared } from "../plans/shared-work.js";

/** A system that is made from old packages, and the repositories to update it from. */
interface Scenario {
  readonly old: Repositories;
  readonly names: readonly string[];
  readonly current: Repositories;
}

/** Fewer would mean that the system was not old, and the comparison empty. */
const LEAST_REPLACED = 20;

function updates(title: string, describe: (context: Context) => Promise<Scenario>): Check[] {
  const solved = shared(async (context) => {
    const { old, names, current } = await describe(context);
    const installed = join(context.scratch(), "installed");
    const before = askPython<string[]>("old_system.py", { ...old, names, write: installed });
    const repositories = { ...current, installed };
    const catalog = await open(repositories, "libsolv");
    const [everything] = await ownOutcomes(catalog, [{ update: "all" }]);
    const replaced = new Set(everything?.removed);
    const outdated = catalog.pool.installed?.solvables().filter((solvable) => replaced.has(label(solvable))) ?? [];
    const singles = new Random(context.seed).sample(outdated, context.quick ? 5 : 200);
    const requests: Request[] = [
      { update: "all" },
      { distUpgrade: "all" },
      ...singles.map(({ name }) => ({ update: [name] })),
    ];
    return {
      current,
      before,
      requests,
      ours: await ownOutcomes(catalog, requests),
      native: await ownOutcomes(await open(repositories, "native"), requests),
      theirs: libsolvOutcomes(repositories, requests),
    };
  });
  return [
    {
      name: `${title}: update, dist-upgrade and updates of single packages match libsolv`,
      async run(context) {
        const { before, requests, ours, theirs } = await solved(context);
        const figure = agreement(requests.length, differences(requests, ours, theirs, "libsolv"), "answers agree");
        const replaced = theirs[0]?.removed.length ?? 0;
        ensure(replaced >= LEAST_REPLACED, `The update replaces only ${replaced} packages`);
        return `${figure}; the update replaces ${replaced} of ${before.length} packages`;
      },
    },
    {
      name: `${title}: the independent checker accepts the updated systems of both policies`,
      async run(context) {
        const { current, before, requests, ours, native } = await solved(context);
        ensure(native[0], "The native policy finds no plan to update everything");
        return allPass(judge(current, requests, [ours, native], before).flat(), "faults");
      },
    },
  ];
}

/** Updates of real installed systems. */
export const checks: Check[] = [
  ...updates("a Debian desktop against security", async () => ({
    old: debianMain(),
    names: ["task-gnome-desktop", "task-ssh-server", "libreoffice", "build-essential", "linux-image-amd64"],
    current: debianWithSecurity(),
  })),
  ...updates("old AppStream packages against the newest", async ({ seed, quick }) => ({
    old: centos(),
    names: ["dnf", "openssh-server", ...randomNames(await open(centos(), "libsolv"), seed, quick ? 150 : 1000)],
    current: centos(),
  })),
];
