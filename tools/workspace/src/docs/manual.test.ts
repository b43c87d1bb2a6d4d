import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../prepare.js";
import { folderWith } from "../testing/folder.js";
import { type Block, blocksIn, findPages } from "./markdown.js";
import { exchangesIn, marked, replay } from "./transcript.js";

const searchPath = [dirname(process.execPath), ...(process.env.PATH ?? "").split(delimiter)];
const isInstalled = (program: string) => searchPath.some((folder) => existsSync(join(folder, program)));

function whyLeftOut(block: Block) {
  if (block.language === "sh" && marked(block, "file").length === 0) return "for a real system or a network";
  if (block.marks.includes("no-run")) return "marked no-run";
  const missing = marked(block, "needs").filter((program) => !isInstalled(program));
  return missing.length > 0 ? `needs ${missing.join(" and ")}` : undefined;
}

const pages = findPages(ROOT)
  .filter((page) => page === "README.md" || page.startsWith("docs/"))
  .map((page) => {
    const blocks = blocksIn(readFileSync(join(ROOT, page), "utf8"));
    const exchanges = blocks.filter((block) => !whyLeftOut(block)).flatMap(exchangesIn);
    const leftOut = blocks.filter(whyLeftOut).map((block) => `  ${page}:${block.line}: ${whyLeftOut(block)}`);
    return { page, exchanges, leftOut };
  });
const runnable = pages.filter(({ exchanges }) => exchanges.length > 0);

test("the manual has commands to run, and the blocks that are left out are listed", () => {
  const leftOut = pages.flatMap((page) => page.leftOut);
  const count = runnable.flatMap(({ exchanges }) => exchanges).length;
  process.stdout.write(`The manual: ${count} commands run, ${leftOut.length} blocks left out\n${leftOut.join("\n")}\n`);
  expect(runnable.map(({ page }) => page)).toContain("docs/policies.md");
});

test.each(runnable)("the commands of $page print what it shows", async ({ exchanges }) => {
  const home = folderWith({});
  const [example, modules] = [join(home, "example"), join(home, "node_modules")];
  cpSync(join(ROOT, "docs/example"), example, { recursive: true });
  mkdirSync(join(modules, ".bin"), { recursive: true });
  symlinkSync(join(ROOT, "packages/solvkit"), join(modules, "solvkit"));
  symlinkSync(join(ROOT, "packages/cli/bin/solvkit.js"), join(modules, ".bin/solvkit"));
  const env = { PATH: [join(modules, ".bin"), ...searchPath].join(delimiter), HOME: home, TMPDIR: home, LC_ALL: "C" };
  expect(await replay(exchanges, example, env)).toEqual(exchanges);
});
