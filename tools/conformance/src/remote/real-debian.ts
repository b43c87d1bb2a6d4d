import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type LoadOptions, loadPool } from "@solvkit/repos";
import { type Check, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { Outcomes, whileTampered } from "./outcomes.js";
import { whileServed } from "./served-folder.js";

const LISTS = "/var/lib/apt/lists";
const KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg";

/** The suites of Debian's own whose index of `main` apt has downloaded. */
function downloadedSuites(): { release: string; packages: string; suite: string; arch: string }[] {
  return readdirSync(LISTS).flatMap((name) => {
    const [, start, suite, arch] = /^(.*_dists_([^_]+))_main_binary-(?!all)(\w+)_Packages(\.\w+)?$/.exec(name) ?? [];
    const release = join(LISTS, `${start}_InRelease`);
    const isDebian =
      start &&
      readdirSync(LISTS).includes(`${start}_InRelease`) &&
      /^Origin: Debian$/m.test(readFileSync(release, "utf8"));
    return isDebian ? { release, packages: join(LISTS, name), suite, arch } : [];
  });
}

export const debianCheck: Check = {
  name: "Debian's own InRelease and Packages verify against debian-archive-keyring",
  async run({ scratch }) {
    const suites = downloadedSuites();
    ensure(suites.length > 0, `This check needs Debian's lists in ${LISTS}; run apt-get update`);
    const outcomes = new Outcomes();
    for (const { release, packages, suite, arch } of suites) {
      const folder = scratch();
      const [ownRelease, index] = ["InRelease", `main/binary-${arch}/Packages`].map((name) =>
        join(folder, "dists", suite, name),
      );
      const text = runPeer("/usr/lib/apt/apt-helper", ["cat-file", packages]).bytes;
      mkdirSync(dirname(index), { recursive: true });
      writeFileSync(index, text);
      copyFileSync(release, ownRelease);
      // The copies may be old, so they are judged a day after they were made.
      const made = Date.parse(/^Date: (.*)/m.exec(readFileSync(release, "utf8"))?.[1] ?? "");
      const verificationDate = new Date(made + 86_400_000);
      await whileServed(folder, async (url) => {
        const load = async (more: LoadOptions = {}): Promise<string> => {
          const options = { arch, keyrings: [KEYRING], verificationDate, cache: false, network: { env: {} }, ...more };
          const { sources, pool } = await loadPool({ repos: [`deb ${url} ${suite} main`], ...options });
          return `${sources[0].trust} ${pool.repos[0].size}`;
        };
        await outcomes.expect(suite, `index ${text.toString("latin1").match(/^Package:/gm)?.length ?? 0}`, load);
        await outcomes.expect(`${suite} without keys`, "UNKNOWN_KEY", () => load({ keyrings: [] }));
        await outcomes.expect(`${suite} changed`, "BAD_SIGNATURE", () => whileTampered(ownRelease, "Debian", load));
        if (text.length === 0) return;
        await outcomes.expect(`${suite}'s Packages changed`, "CHECKSUM_MISMATCH", () =>
          whileTampered(index, "Package", load),
        );
      });
    }
    return `${outcomes.figure()}, in ${suites.length} suites`;
  },
};
