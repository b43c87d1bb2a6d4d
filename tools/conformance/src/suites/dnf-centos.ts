import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { answerOf, isSameAnswer, rootFiles, verdictOf, writeFiles } from "@solvkit/scenarios";
import { openCatalog, resolve } from "solvkit";
import { type Check, type Context, ensure } from "../harness/check.js";
import { Random } from "../harness/random.js";
import { CentosWorld, emptySystem } from "../scenarios/dnf/centos-world.js";
import { ask } from "../scenarios/dnf/oracle.js";
import { dnf } from "../scenarios/dnf/tool.js";
import { type Bench, withBench } from "../scenarios/trial.js";

const SOLVABLE = 300;
const GATE = 0.98;

async function compareRequests(bench: Bench, folder: string, { seed }: Context): Promise<string> {
  const [emptyRoot, oldRoot, cacheDir, dnfCache] = ["empty", "old", "cache", "dnf"].map((name) => join(folder, name));
  const empty = emptySystem();
  writeFiles(await rootFiles(empty, emptyRoot), emptyRoot);
  const optionsFor = (root: string) => ({ root, arch: "x86_64", manager: "dnf", cacheDir }) as const;
  const emptyCatalog = await openCatalog(optionsFor(emptyRoot));
  const world = new CentosWorld(emptyCatalog.pool, new Random(seed));
  const old = { ...empty, installed: world.installed };
  writeFiles(await rootFiles(old, oldRoot), oldRoot);
  const oldCatalog = await openCatalog(optionsFor(oldRoot));
  const [onEmpty, onOld] = [await bench.trial(empty), await bench.trial(old)];
  mkdirSync(dnfCache);
  // Each run gets a new root, and would read the repositories anew.
  const keepCache = (): void => symlinkSync(folder, join(bench.root, "var/cache"));
  const matches = new Map<string, number>();
  const differences: string[] = [];
  let [solved, same, refused] = [0, 0, 0];
  while (solved < Number(process.env.SOLVKIT_CASES ?? SOLVABLE)) {
    const { kind, request, isOld } = world.request();
    const trial = (isOld ? onOld : onEmpty).with(request);
    const reply = await ask(trial, keepCache);
    const label = `${JSON.stringify(request)} on the ${isOld ? "old" : "empty"} system`;
    ensure("answer" in reply, `${label}: ${"skipped" in reply && reply.skipped}`);
    // A module stream is turned on when a pool is opened.
    const resolution =
      kind === "module"
        ? await resolve({ ...optionsFor(isOld ? oldRoot : emptyRoot), ...request, parts: ["patches"] })
        : await (isOld ? oldCatalog : emptyCatalog).resolve(request);
    const [theirs, ours] = [reply.answer, answerOf(resolution)];
    if ("changes" in theirs) solved++;
    if (!isSameAnswer(theirs, ours)) {
      const only = (one = theirs, other = ours): string =>
        verdictOf(one)
          .filter((line) => !verdictOf(other).includes(line))
          .slice(0, 4)
          .join(", ");
      differences.push(`${label}: only dnf has [${only()}], only solvkit [${only(ours, theirs)}]`);
    } else if ("refused" in theirs) refused++;
    else {
      same++;
      matches.set(kind, (matches.get(kind) ?? 0) + 1);
    }
  }
  const total = same + differences.length;
  const figure = [
    `${same} of ${total} match (${((same / total) * 100).toFixed(2)}%); ${refused} that both refuse are counted apart`,
    `matches: ${[...matches].map(([kind, count]) => `${count} ${kind}`).join(", ")}; the old system has ${world.installed.length} packages`,
    ...differences,
  ].join("\n");
  ensure(same / total >= GATE, figure);
  return figure;
}

export const checks: Check[] = [
  {
    name: "requests against CentOS Stream get dnf's answer",
    long: true,
    async run(context) {
      const folder = mkdtempSync(join(tmpdir(), "solvkit-centos-"));
      try {
        return await withBench(dnf, (bench) => compareRequests(bench, folder, context));
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    },
  },
];
