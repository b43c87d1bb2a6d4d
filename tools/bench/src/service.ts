// A process of its own: service.js ARCH PACKAGES CACHE. It prints, as JSON, what queries cost a catalog that stays open.
import { setTimeout } from "node:timers/promises";
import { openCatalog } from "solvkit";
import { median } from "./race.js";

const [arch, packagesPath, cacheDir] = process.argv.slice(2);
const catalog = await openCatalog({ repos: [packagesPath], arch, cacheDir });

/** The longest time for which the work keeps a timer waiting, in milliseconds. */
async function longestBlock(work: () => Promise<unknown>): Promise<number> {
  let last = performance.now();
  let longest = 0;
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 1);
  await work();
  await setTimeout(2);
  clearInterval(timer);
  return longest;
}

const unknown: number[] = [];
for (const name of ["crul", "pyhton3", "libssl-devv", "ngnix", "postgersql", "firefx", "no-such-package"]) {
  const start = performance.now();
  await catalog.resolve({ install: [name] });
  unknown.push(performance.now() - start);
}
const blocks = {
  search: await longestBlock(() => catalog.search("library")),
  list: await longestBlock(() => catalog.list()),
  info: await longestBlock(() => catalog.info(["python3-*"])),
  whatProvides: await longestBlock(() => catalog.whatProvides("mail-*")),
  whatRequires: await longestBlock(() => catalog.whatRequires("libc6")),
};
console.log(JSON.stringify({ unknown: median(unknown), blocks }));
