import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { type Manifest, readMembers } from "../manifests.js";
import { findFolderCycles, type Link } from "./folder-cycles.js";
import { findNameComparisons } from "./name-comparisons.js";
import { type SourceUses, scanSource } from "./scan-source.js";
import { parseSource, type Visit } from "./syntax.js";
import { EXACT_VERSION, HOMES, LAYERS, type Layer } from "./table.js";

interface Member {
  /** Such as `packages/core`. */
  readonly path: string;
  readonly folder: string;
  readonly manifest: Manifest;
  /** Tools have none: they may use any package, as an outside user would. */
  readonly layer: Layer | undefined;
}

interface SourceFile extends SourceUses {
  /** Such as `packages/core/src/index.ts`. */
  readonly file: string;
  readonly visits: readonly Visit[];
}

const TEST_FILE = /\.test\.ts$|\/testing\//;

function membersOf(root: string, group: "packages" | "tools"): Member[] {
  return readMembers(root, group).map(({ folder, manifest }) => {
    return { path: `${group}/${folder}`, folder, manifest, layer: group === "packages" ? LAYERS[folder] : undefined };
  });
}

function declaredBy({ manifest }: Member): string[] {
  const { dependencies, peerDependencies, optionalDependencies, devDependencies } = manifest;
  return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies, ...devDependencies });
}

/** What is not stable may change in any release. Of a development dependency, users get no other version. */
function isPinned({ manifest }: Member, name: string): boolean {
  const range = { ...manifest.peerDependencies, ...manifest.optionalDependencies, ...manifest.dependencies }[name];
  return range === undefined || range === EXACT_VERSION;
}

function mayUse(member: Member, other: Member): boolean {
  if (other.path === "packages/errors") return true;
  return member.layer === undefined || (other.layer !== undefined && member.layer.imports.includes(other.folder));
}

function isNodeOnly({ path, layer }: Member, file: string): boolean {
  if (!layer?.browserSafe) return !file.startsWith(`${path}/src/${layer?.browserFolder}/`);
  return file.startsWith(`${path}/src/node.`) || file.startsWith(`${path}/src/${layer?.nodeFolder}/`);
}

function mustRunInBrowser(member: Member, file: string): boolean {
  return !TEST_FILE.test(file) && !isNodeOnly(member, file);
}

function importFault(members: readonly Member[], member: Member, file: string, specifier: string): string | undefined {
  const needsNode = mustRunInBrowser(member, file) ? "needs Node.js, but this file must run in a browser" : undefined;
  if (isBuiltin(specifier)) return needsNode;
  if (/^[./]/.test(specifier)) {
    const target = specifier.startsWith("/") ? specifier : posix.join(posix.dirname(file), specifier);
    if (!target.startsWith(`${member.path}/`) || target.includes("/node_modules/")) return "leaves the package";
    return isNodeOnly(member, target) ? needsNode : undefined;
  }
  const [, name = specifier, rest = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const other = members.find(({ manifest }) => manifest.name === name);
  if (other !== undefined) {
    if (other !== member && !mayUse(member, other)) return "goes against the layers";
    if (!Object.hasOwn(other.manifest.exports ?? {}, `.${rest}`)) return `is not among the exports of ${name}`;
    if (/^\/internal(\/|$)/.test(rest)) {
      if (member.layer === undefined) return "is not public API";
      if (!TEST_FILE.test(file) && !isPinned(member, name))
        return `needs "${name}": "${EXACT_VERSION}" in package.json`;
    }
    const isBrowserSafe = other.layer?.browserSafe
      ? rest !== "/node"
      : rest === `/internal/${other.layer?.browserFolder}`;
    if (needsNode && !isBrowserSafe) return needsNode;
  } else if (TEST_FILE.test(file)) return undefined;
  return other === member || declaredBy(member).includes(name) ? undefined : "is missing from package.json";
}

function sourcesOf(root: string, member: Member): SourceFile[] {
  const folder = `${root}/${member.path}/src`;
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }).sort() : [];
  return names
    .filter((name) => /\.[cm]?[jt]s$/.test(name))
    .map((name) => {
      const visits = parseSource(readFileSync(`${folder}/${name}`, "utf8"));
      return { file: `${member.path}/src/${name}`, visits, ...scanSource(visits) };
    });
}

function nameViolations({ file, visits }: SourceFile): string[] {
  if (HOMES.some((home) => home.test(file))) return [];
  return findNameComparisons(visits).map(
    ({ name, line }) => `${file}:${line}: singles out "${name}"; ask an exhaustive table instead`,
  );
}

function linksOf({ file, imports }: SourceFile): Link[] {
  return imports
    .filter(({ name, isOfValues }) => isOfValues && name.startsWith("."))
    .map(({ name, line }) => ({ from: file, to: posix.join(posix.dirname(file), name), line }));
}

function fileViolations(
  members: readonly Member[],
  member: Member,
  { file, imports, nodeGlobals }: SourceFile,
): string[] {
  const badImports = imports.flatMap(({ name, line }) => {
    const fault = importFault(members, member, file, name);
    return fault === undefined ? [] : [`${file}:${line}: "${name}" ${fault}`];
  });
  const badGlobals = (mustRunInBrowser(member, file) ? nodeGlobals : []).map(
    ({ name, line }) => `${file}:${line}: ${name} needs Node.js, but this file must run in a browser`,
  );
  return [...badImports, ...badGlobals];
}

/** A message for each place where the workspace at `root` departs from the architecture. */
export function findViolations(root: string): string[] {
  const members = [...membersOf(root, "packages"), ...membersOf(root, "tools")];
  return members.flatMap((member) => {
    if (member.path.startsWith("packages/") && member.layer === undefined) return [`${member.path}: has no layer`];
    const badDependencies = members
      .filter((other) => declaredBy(member).includes(other.manifest.name) && !mayUse(member, other))
      .map((other) => `${member.path}/package.json: "${other.manifest.name}" goes against the layers`);
    const sources = sourcesOf(root, member);
    const product = member.layer === undefined ? [] : sources.filter(({ file }) => !TEST_FILE.test(file));
    return [
      ...badDependencies,
      ...sources.flatMap((source) => fileViolations(members, member, source)),
      ...product.flatMap(nameViolations),
      ...findFolderCycles(product.flatMap(linksOf)),
    ];
  });
}
