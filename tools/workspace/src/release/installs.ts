import { deepStrictEqual } from "node:assert";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { brokenLinks } from "../docs/markdown.js";
import { type Member, publicEntries, readMembers } from "../manifests.js";
import { ROOT } from "../prepare.js";
import { copyCheckout, run, runWith, tool } from "./run.js";
import type { Tarball } from "./tarballs.js";

const STANZAS = [
  "Package: kettle\nVersion: 1\nArchitecture: all\nDepends: water\n",
  "Package: water\nVersion: 1\nArchitecture: all\n",
];

const FACADE_PROGRAM = `import { openCatalog, resolve } from "solvkit";
import { Pool } from "solvkit/core";
const options = { repos: ["Packages.gz"], arch: "amd64", cache: false };
const result = await resolve({ ...options, install: ["kettle"] });
// @ts-expect-error Without types, this would pass.
result.noSuchField;
if (result.ok) console.log(result.steps.map((step) => step.package.name).join());
console.log((await openCatalog(options)).pool instanceof Pool);`;

const SOLVER_PROGRAM = `import { Pool } from "@solvkit/core";
import { Solver } from "@solvkit/solver";
const pool = new Pool();
pool.addRepo("main").addSolvable({ name: "kettle", evr: "1" });
const solver = new Solver(pool);
solver.solve([pool.job("install", { name: "kettle" })]);
console.log(solver.transaction().steps().join());`;

const URL_PROGRAM = `import { Url } from "@solvkit/url";
console.log(new Url("https://example.org/repo").getHost());`;

/** Installs into a new project, and gives the names of all the packages that came. */
export async function install(project: string, specs: readonly string[]): Promise<string[]> {
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  await run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...specs);
  const { packages } = JSON.parse(readFileSync(join(project, "package-lock.json"), "utf8"));
  return Object.keys(packages).flatMap((path) => (path === "" ? [] : path.replace(/.*node_modules\//, "")));
}

/** Compiles a program, checking the packages' declarations too, and runs it. The project has no `@types/node`. */
async function outputOf(project: string, program: string): Promise<string> {
  writeFileSync(join(project, "main.ts"), program);
  await run(project, tool("tsc"), "--strict", "--module", "nodenext", "main.ts");
  return run(project, process.execPath, "main.js");
}

/** Uses the command and the libraries in a project that has installed them. */
export async function tryProduct(project: string, libraries: readonly Member[]): Promise<string> {
  const specifiers = libraries.flatMap(({ manifest }) => publicEntries(manifest)).map(({ specifier }) => specifier);
  const imports = specifiers.map((specifier, at) => `export * as entry${at} from "${specifier}";\n`).join("");
  writeFileSync(join(project, "Packages.gz"), gzipSync(STANZAS.join("\n")));
  deepStrictEqual(await outputOf(project, imports + FACADE_PROGRAM), "water,kettle\ntrue\n");

  deepStrictEqual(createRequire(join(project, "main.js"))("solvkit/package.json").name, "solvkit");

  const planOf = async (name: string, repo: string, arch: string): Promise<string[]> => {
    const args = ["install", name, "--repo", repo, "--arch", arch, "--cache-dir", "cache", "--json", "--html=p.html"];
    const command = join(project, "node_modules/.bin/solvkit");
    const { steps } = JSON.parse(await runWith({ XDG_CACHE_HOME: join(project, "xdg") }, project, command, ...args));
    return steps.map((step: { package: { name: string } }) => step.package.name);
  };
  deepStrictEqual(await planOf("kettle", "Packages.gz", "amd64"), ["water", "kettle"]);
  deepStrictEqual(existsSync(join(project, "p.html")), true);
  // Reading repomd.xml takes a third-party library.
  cpSync(join(ROOT, "packages/cli/example/primary.xml"), join(project, "rpms/repodata/primary.xml"));
  const repomd = '<repomd><data type="primary"><location href="repodata/primary.xml"/></data></repomd>';
  writeFileSync(join(project, "rpms/repodata/repomd.xml"), repomd);
  deepStrictEqual((await planOf("bakery", "rpms", "x86_64")).at(-1), "bakery");
  return `the command and ${specifiers.length} typed entry points work`;
}

/** Installs the URL package alone, and the solver alone, and expects only the layers below to come with them. */
export async function installParts(folder: string, tarballs: readonly Tarball[]): Promise<string> {
  const parts = [
    { folders: ["errors", "url"], program: URL_PROGRAM, output: "example.org\n" },
    { folders: ["core", "errors", "solver", "transaction"], program: SOLVER_PROGRAM, output: "kettle-1.noarch\n" },
  ];
  for (const { folders, program, output } of parts) {
    const chosen = tarballs.filter((tarball) => folders.includes(tarball.folder));
    const project = join(folder, folders.join("-"));
    const installed = await install(
      project,
      chosen.map(({ file }) => file),
    );
    deepStrictEqual(
      installed,
      chosen.map(({ manifest }) => manifest.name),
    );
    deepStrictEqual(await outputOf(project, program), output);
  }
  return "url comes with only errors, and solver with only errors, core and transaction";
}

/** Installs the checkout by its git URL, and uses the command and the facade. */
export async function installFromGit(folder: string): Promise<string> {
  const [checkout, project] = ["checkout", "project"].map((name) => join(folder, name));
  await copyCheckout(checkout);
  await install(project, [`git+${pathToFileURL(checkout)}`]);
  deepStrictEqual(brokenLinks(join(project, "node_modules/solvkit/README.md")), []);
  return tryProduct(
    project,
    readMembers(ROOT).filter((member) => member.folder === "solvkit"),
  );
}
