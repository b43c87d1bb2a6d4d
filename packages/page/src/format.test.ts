import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
// Only the built package has the page's script.
import { formatPage } from "../dist/index.js";

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);
if (!executablePath)
  console.warn("The page's tests are skipped: Chromium is not on the PATH, and CHROMIUM is not set.");

const entry = (name, size, rest = {}) => ({
  ...{ name, version: "1", arch: "all", repo: "main", action: "install", replaces: [], role: "required" },
  ...{ size, total: size, count: 1, downloadSize: 0, neededBy: [], ...rest },
});
const under = (from, kind, dep) => ({ keeper: from, via: { from, kind, dep }, neededBy: [{ from, kind, dep }] });
const planOf = (packages) => ({ kind: "plan", downloadSize: 0, installSizeChange: 1000, packages });
const PLAN = planOf([
  entry("shop", 100, { role: "requested", total: 1000, count: 3 }),
  entry("db", 600, under(0, "requires", "db >= 1")),
  entry("manual", 300, { role: "weak", ...under(0, "recommends", "manual") }),
]);

describe.skipIf(!executablePath)("in Chromium", () => {
  let folder: string;
  let browser: Browser;
  let page: Page;
  const mishaps = [];
  const texts = (selector) => page.locator(selector).allTextContents();

  async function open(data, width = 1200) {
    const file = join(folder, "page.html");
    writeFileSync(file, formatPage({ title: "Title", notes: [], ...data }));
    await page.setViewportSize({ width, height: 800 });
    await page.goto(pathToFileURL(file).href);
    if (data.kind === "plan") await page.waitForSelector(".cell");
  }

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "solvkit-page-"));
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ offline: true });
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("console", (message) => mishaps.push(message.text()));
    page.on("request", (request) => request.isNavigationRequest() || mishaps.push(request.url()));
  });
  afterEach(() => expect(mishaps.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  test("a box's area follows its size, and the keyboard leads to its chain and back", async () => {
    await open(PLAN);
    const [, db, manual] = await page.$$eval(".cell", (cells) => cells.map((c) => c.offsetWidth * c.offsetHeight));
    expect(db / manual).toBeCloseTo(2, 1);
    for (const key of ["Tab", "End", "Enter"]) await page.keyboard.press(key);
    expect(await texts(".chain li")).toEqual(["shop was asked for", "shop recommends manual"]);
    expect(await texts("aside .callout")).toEqual(["300 B would be saved without it. "]);
    await page.keyboard.press("Escape");
    expect(await texts(":focus b")).toEqual(["manual"]);
    expect(await texts(".ranking li")).toEqual(["manual300 B"]);
  });

  test("the table sorts and filters", async () => {
    await open(PLAN);
    expect(await texts("tbody button")).toEqual(["shop", "db", "manual"]);
    await page.click("th >> text=Package");
    expect(await texts("tbody button")).toEqual(["db", "manual", "shop"]);
    await page.fill("input", "WEAK");
    expect(await texts("tbody button")).toEqual(["manual"]);
  });

  test("markup in metadata stays text, and fits a phone", async () => {
    const name = `</script><!--<i id="made">&amp;${"x".repeat(200)}`;
    const causes = [{ kind: "missing", text: name, causes: [] }];
    const move = { kind: "added", arch: "all", name, from: "", to: name, why: name, chain: [name, name] };
    for (const data of [
      planOf([entry(name, 10, { summary: name })]),
      { kind: "failure", problems: [{ summary: name, causes, solutions: [name] }] },
      { kind: "check", checked: 1, broken: [{ name, causes }], groups: [{ cause: name, members: [0] }] },
      { kind: "lock", moves: [move], locked: [move] },
    ]) {
      await open({ ...data, title: name }, 360);
      expect((await texts("section"))[0]).toContain(name);
      expect(await page.locator("#made").count()).toBe(0);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
    }
  });

  test("a root cause unfolds into its packages", async () => {
    const broken = ["a", "b"].map((name) => ({ name, causes: [] }));
    await open({ kind: "check", checked: 9, broken, groups: [{ cause: "Nothing provides c", members: [0, 1] }] });
    await page.click("summary");
    await page.waitForSelector(".folded");
    expect(await texts("summary")).toEqual(["2Nothing provides c", "a", "b"]);
  });
});
