import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundlePage, planInChromium } from "../browser/chromium.js";
import { plan } from "../browser/page.js";
import { type Check, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { difference, libsolvOutcomes } from "../plans/outcomes.js";
import { centos, debianMain, type Repositories } from "../plans/repositories.js";
import { whileServed } from "../remote/served-folder.js";

function inChromium(dist: "deb" | "rpm", locate: () => Repositories, install: readonly string[]): Check {
  return {
    name: `Chromium plans libsolv's ${dist} packages for ${install.join(", ")}`,
    async run({ scratch }) {
      const repositories = locate();
      const { arch, files } = repositories;
      const folder = scratch();
      const size = await bundlePage(folder);
      files.forEach((file, at) => {
        writeFileSync(join(folder, `${at}.txt`), runPeer(file.endsWith(".xz") ? "xz" : "gzip", ["-dc", file]).bytes);
      });
      const [added, inNode] = await whileServed(folder, async (site) => {
        const job = { dist, arch, install, urls: files.map((_, at) => `${site}/${at}.txt`) };
        return [await planInChromium(site, job), await plan(job)];
      });
      const text = difference({ added, removed: [] }, libsolvOutcomes(repositories, [{ install }])[0], "libsolv");
      ensure(text === undefined, `${text}`);
      ensure(added.join() === inNode.join(), "Chromium and Node.js order the packages differently");
      return `the same ${added.length} packages, from a bundle of ${Math.round(size / 1024)} KiB`;
    },
  };
}

/** core, two parsers, solver and transaction, bundled with no polyfills, on real repositories. */
export const checks: Check[] = [
  inChromium("deb", debianMain, ["gnome"]),
  inChromium("rpm", centos, ["httpd", "git", "emacs"]),
];
