import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { type Manifest, readMembers } from "../manifests.js";
import { scanSource } from "./scan-source.js";
import { LAYERS, type Layer } from "./table.js";

interface Member {
  /** Such as `packages/core`. */
  readonly path: string;
  readonly folder: string;
  readonly manifest: Manifest;
  /** Tools have none: they may use any package, as an outside user would. */
  readonly layer: Layer | undefined;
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

function mayUse(member: Member, other: Member): boolean {
  if (other.path === "packages/errors") return true;
  return member.layer === undefined || (other.layer !== undefined && member.layer.imports.includes(other.folder));
}

function isNodeOnly({ path, layer }: Member, file: string): boolean {
  return file.startsWith(`${path}/src/node.`) || file.startsWith(`${path}/src/${layer?.nodeFolder}/`);
}

function mustRunInBrowser(member: Member, file: string): boolean {
  return member.layer?.browserSafe === true && !TEST_FILE.test(file) && !isNodeOnly(member, file);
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
    if (rest === "/internal" && member.layer === undefined) return "is not public API";
    if (needsNode && (!other.layer?.browserSafe || rest === "/node")) return needsNode;
  } else if (TEST_FILE.test(file)) return undefined;
  return other === member || declaredBy(member).includes(name) ? undefined : "is missing from package.json";
}

function fileViolations(root: string, members: readonly Member[], member: Member, file: string): string[] {
  const { imports, nodeGlobals } = scanSource(readFileSync(`${root}/${file}`, "utf8"));
  const badImports = imports.flatMap(({ name, line }) => {
    const fault = importFault(members, member, file, name);
    return fault === undefined ? [] : [`${file}:${line}: "${name}" ${fault}`];
  });
  const badGlobals = (mustRunInBrowser(member, file) ? nodeGlobals : []).map(
    ({ name, line }) => `${file}:${line}: ${name} needs Node.js, but this file must run in a browser`,
  );
  return [...badImports, ...badGlobals];
}

/** One line for each place where the workspace at `root` departs from the architecture. */
export function findViolations(root: string): string[] {
  const members = [...membersOf(root, "packages"), ...membersOf(root, "tools")];
  return members.flatMap((member) => {
    if (member.path.startsWith("packages/") && member.layer === undefined) return [`${member.path}: has no layer`];
    const badDependencies = members
      .filter((other) => declaredBy(member).includes(other.manifest.name) && !mayUse(member, other))
      .map((other) => `${member.path}/package.json: "${other.manifest.name}" goes against the layers`);
    const source = `${member.path}/src`;
    const files = existsSync(`${root}/${source}`)
      ? readdirSync(`${root}/${source}`, { recursive: true, encoding: "utf8" })
      : [];
    const code = files.filter((file) => /\.[cm]?[jt]s$/.test(file)).sort();
    return [...badDependencies, ...code.flatMap((file) => fileViolations(root, members, member, `${source}/${file}`))];
  });
}
