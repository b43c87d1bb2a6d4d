import { agreement, type Check, type Context, skips } from "../harness/check.js";
import { corpusFile, corpusPath } from "../harness/corpus.js";
import { askPython } from "../harness/peer.js";
import { Random } from "../harness/random.js";
import { type Facts, MODE_FLAGS, ownFacts } from "../transactions/facts.js";
import { checkRealPlan } from "../transactions/real-plans.js";
import { randomScene } from "../transactions/scene.js";

const ALL_MODES = Array.from({ length: 2 ** MODE_FLAGS.length }, (_, mask) => mask);

function compare({ seed }: Context, length: number, modeCount: number, keys: readonly (keyof Facts)[]): string {
  const random = new Random(seed);
  const scenes = Array.from({ length }, () => ({ ...randomScene(random), modes: random.sample(ALL_MODES, modeCount) }));
  const answers = askPython<{ steps: number[]; facts: Facts }[]>("transactions.py", scenes);
  const differences: string[] = [];
  let total = 0;
  for (const [at, scene] of scenes.entries()) {
    const { steps, facts: theirs } = answers[at];
    const [ours, isOrderedAlike] = ownFacts(scene, steps, scene.modes);
    if (!isOrderedAlike && keys.includes("order")) continue;
    total++;
    const key = keys.find((name) => JSON.stringify(ours[name]) !== JSON.stringify(theirs[name]));
    if (key === undefined) continue;
    const [own, other] = [ours, theirs].map((facts) => [facts[key]].flat().map((item) => JSON.stringify(item)));
    const place = own.findIndex((item, index) => item !== other[index]);
    differences.push(`transaction ${at}, ${key} ${place}: solvkit has ${own[place]}, libsolv ${other[place]}`);
  }
  const reason = "a replaced package needs one that is erased, which libsolv 0.7.23 orders otherwise than later ones";
  return agreement(total, differences, `transactions agree${skips(length - total, reason)}`);
}

const DISPLAY = ["others", "types", "classes", "result", "size"] as const;

/** Generated transactions, described by solvkit and by libsolv. */
export const checks: Check[] = [
  {
    name: "step types and classes in each of the 1,024 modes",
    run: (context) => compare(context, context.quick ? 8 : 200, ALL_MODES.length, DISPLAY),
  },
  {
    name: "partners, step types, classes and sizes in 16 random modes",
    run: (context) => compare(context, context.quick ? 500 : 5000, 16, DISPLAY),
  },
  {
    name: "order edges, cycles and order",
    run: (context) => compare(context, context.quick ? 1000 : 10_000, 0, ["edges", "cycles", "order"]),
  },
  {
    name: "the order of a large Debian plan",
    run: () =>
      checkRealPlan({
        dist: "deb",
        arch: "amd64",
        files: [corpusPath("debian-12/main/Packages.xz")],
        install: ["gnome", "kde-full", "texlive-full", "default-jdk"],
      }),
  },
  {
    name: "the order of a large CentOS plan",
    run: () =>
      checkRealPlan({
        dist: "rpm",
        arch: "x86_64",
        files: ["baseos", "appstream"].map((repo) => corpusFile(`centos-stream-9/${repo}/repodata`, /primary/)),
        install: ["gnome-*", "perl-*", "python3-*", "texlive*"],
      }),
  },
];
