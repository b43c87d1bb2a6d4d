import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { EXACT_VERSION } from "../layers/table.js";
import { type Manifest, type Member, readMembers } from "../manifests.js";
import { ROOT } from "../prepare.js";
import { run, tool } from "./run.js";

/** A package as it would be published. */
export interface Tarball extends Member {
  readonly file: string;
}

const REQUIRED_FILES = ["package.json", "README.md", "LICENSE"];
const REQUIRED_FIELDS = ["description", "keywords", "license", "engines", "files", "sideEffects", "exports"];
const SHIPPED = /^(CHANGELOG\.md|bin\/.*|dist\/.*\.(c?js|d\.ts))$/;
const LEFTOVER = /\.test\.|\/testing\//;

/** Packs every package into `folder`. pnpm turns `workspace:` into version ranges and adds the top-level licence. */
export async function pack(folder: string): Promise<Tarball[]> {
  await run(ROOT, tool("pnpm"), "--filter=./packages/*", "pack", `--pack-destination=${folder}`);
  return readMembers(ROOT).map((member) => {
    const { name, version } = member.manifest;
    return { ...member, file: join(folder, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`) };
  });
}

async function contentFaults({ file, manifest }: Tarball): Promise<string[]> {
  const listing = await run(ROOT, "tar", "-tzf", file);
  const names = listing
    .replace(/^package\//gm, "")
    .trim()
    .split("\n");
  const others = names.filter((name) => !REQUIRED_FILES.includes(name));
  return [
    ...REQUIRED_FIELDS.filter((field) => !(field in manifest)).map((field) => `lacks the field ${field}`),
    ...REQUIRED_FILES.filter((name) => !names.includes(name)).map((name) => `lacks ${name}`),
    ...others.filter((name) => !SHIPPED.test(name) || LEFTOVER.test(name)).map((name) => `should not hold ${name}`),
  ];
}

/** What is pinned in the workspace must be pinned in the tarball too. */
async function pinFaults({ file, manifest }: Tarball, all: readonly Tarball[]): Promise<string[]> {
  const packed: Manifest = JSON.parse(await run(ROOT, "tar", "-xzOf", file, "package/package.json"));
  return all
    .map((other) => other.manifest)
    .filter(({ name }) => manifest.dependencies?.[name] === EXACT_VERSION)
    .filter(({ name, version }) => packed.dependencies?.[name] !== version)
    .map(({ name, version }) => `should depend on exactly ${name} ${version}`);
}

async function publintFaults(bytes: Uint8Array<ArrayBuffer>): Promise<string[]> {
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: "warning" });
  return messages.map((message) => `publint: ${formatMessage(message, pkg) ?? message.code}`);
}

async function typeFaults({ manifest }: Tarball, bytes: Uint8Array): Promise<string[]> {
  const result = await checkPackage(createPackageFromTarballData(bytes));
  if (!result.types) return manifest.bin ? [] : ["has no types"];
  // The packages are ES modules only, so neither `require` nor resolution without `exports` counts.
  const ignored = ["node10", "node16-cjs"];
  return result.problems
    .filter((problem) => !("resolutionKind" in problem && ignored.includes(problem.resolutionKind)))
    .filter((problem) => !("resolutionOption" in problem && problem.resolutionOption === "node10"))
    .map((problem) => `are-the-types-wrong: ${JSON.stringify(problem)}`);
}

/** Checks what each tarball holds, and gives it to publint and are-the-types-wrong. */
export async function lintTarballs(tarballs: readonly Tarball[]): Promise<string> {
  const faults: string[] = [];
  for (const tarball of tarballs) {
    const bytes = new Uint8Array(readFileSync(tarball.file));
    const found = await Promise.all([
      contentFaults(tarball),
      pinFaults(tarball, tarballs),
      publintFaults(bytes),
      typeFaults(tarball, bytes),
    ]);
    faults.push(...found.flat().map((fault) => `${tarball.manifest.name}: ${fault}`));
  }
  deepStrictEqual(faults, []);
  return `${tarballs.length} tarballs pass publint and are-the-types-wrong`;
}
