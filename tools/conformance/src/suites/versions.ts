import { readFileSync } from "node:fs";
import { compareVersions, type Policy } from "@solvkit/core";
import { agreement, type Check } from "../harness/check.js";
import { corpusPath } from "../harness/corpus.js";
import { askPython, runPeer } from "../harness/peer.js";
import { Random } from "../harness/random.js";
import { generatedPairs, type Pair, type PeerDist, realPairs } from "../versions/version-pairs.js";

type Oracle = (pairs: readonly Pair[]) => number[];

function compareAll(pairs: readonly Pair[], expected: readonly number[], dist: PeerDist, policy: Policy): string {
  const differences = pairs.flatMap(([a, b], at) => {
    const orders = [compareVersions(a, b, { dist, policy }), -compareVersions(b, a, { dist, policy })];
    return orders.every((order) => order === expected[at]) ? [] : `${a} and ${b}: ${orders}, not ${expected[at]}`;
  });
  return agreement(pairs.length, differences, "pairs agree");
}

/** Runs a command for each pair `$a`, `$b` from one shell, which starts programs much faster than Node.js does. */
function askEach(program: string, command: string): Oracle {
  return (pairs) => {
    runPeer(program, ["--help"], { statuses: [0, 2] });
    const input = pairs.map((pair) => `${pair.join(" ")}\n`).join("");
    const { stdout } = runPeer("sh", ["-c", `while read -r a b; do ${command}; done`], { input });
    return stdout.split("\n").map((line) => Math.sign(Number.parseInt(line, 10)));
  };
}

const askDpkg = askEach(
  "dpkg",
  `if dpkg --compare-versions "$a" lt "$b"; then echo -1; else dpkg --compare-versions "$a" eq "$b"; echo $?; fi`,
);
const askVercmp = askEach("vercmp", `vercmp "$a" "$b"`);

/** `sizes` are the pairs of each kind in a quick and in a full run. */
function against(peer: string, dist: PeerDist, policy: Policy, sizes: [number, number], oracle: Oracle): Check {
  return {
    name: `${policy} ${dist} order equals ${peer}'s on generated and real versions`,
    async run({ quick, seed }) {
      const random = new Random(seed);
      const count = sizes[quick ? 0 : 1];
      const pairs = [...generatedPairs(random, dist, count), ...(await realPairs(random, dist, count))];
      return compareAll(pairs, oracle(pairs), dist, policy);
    },
  };
}

/** Version order against rpm's test vectors, dpkg, pacman and libsolv. */
export const checks: Check[] = [
  {
    name: "rpm's own version pairs",
    run() {
      const lines = readFileSync(corpusPath("rpm-version-pairs.tsv"), "utf8").trimEnd().split("\n");
      const rows = lines.map((line) => line.split("\t"));
      const pairs = rows.map(([a, b]): Pair => [a, b]);
      const expected = rows.map((row) => Number(row[2]));
      return compareAll(pairs, expected, "rpm", "native");
    },
  },
  against("dpkg", "deb", "native", [200, 5000], askDpkg),
  against("vercmp", "arch", "native", [200, 5000], askVercmp),
  ...(["rpm", "deb", "arch"] as const).map((dist) =>
    against("libsolv", dist, "libsolv", [10_000, 200_000], (pairs) =>
      askPython("compare_versions.py", { dist, pairs }),
    ),
  ),
];
