import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { build } from "rolldown";
import { CheckFailure, ensure } from "../harness/check.js";
import type { PageJob } from "./page.js";

/** Without these, Chromium calls its maker's servers. */
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const path = process.env.SOLVKIT_CHROMIUM ?? onPath.find((file) => existsSync(file));
  ensure(path, "This check needs the program chromium, or its path in SOLVKIT_CHROMIUM");
  return path;
}

/** Writes `page.js` and an empty page into `folder`, and gives the script's size. An import of Node.js fails it. */
export async function bundlePage(folder: string): Promise<number> {
  const { output } = await build({
    input: fileURLToPath(new URL("./page.js", import.meta.url)),
    platform: "browser",
    checks: { pluginTimings: false },
    onwarn({ message }) {
      throw new CheckFailure(message);
    },
    output: { dir: folder, format: "iife", name: "solvkit", minify: true, codeSplitting: false },
  });
  writeFileSync(join(folder, "index.html"), '<!doctype html><meta charset="utf-8"><script src="page.js"></script>');
  return Buffer.byteLength(output[0].code);
}

/** Opens the bundled page at `site` in headless Chromium, and has it plan the job. */
export async function planInChromium(site: string, job: PageJob): Promise<string[]> {
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  try {
    const page = await browser.newPage();
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(`${site}/index.html`);
    ensure(errors.length === 0, `The bundle does not load: ${errors.join("\n")}`);
    return await page.evaluate<string[]>(`solvkit.plan(${JSON.stringify(job)})`);
  } finally {
    await browser.close();
  }
}
