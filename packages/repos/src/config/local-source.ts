import { basename, dirname, join } from "node:path";
import type { Distribution } from "@solvkit/core";
import { codeOf } from "@solvkit/errors/internal";
import type { Context } from "../plan/context.js";
import type { Definition, Entry, LayoutKind, LooseFiles } from "../plan/definition.js";
import { fileUrl } from "../urls.js";
import { defaultName, packageBase } from "./default-name.js";

/** The names of package files, by distribution. */
const PACKAGE_NAMES: Readonly<Record<Distribution, RegExp>> = {
  rpm: /(?<!\.delta|\.patch)\.rpm$/,
  deb: /\.deb$/,
  arch: /\.pkg\.tar(\.(?!sig$)\w+)?$/,
  apk: /\.apk$/,
};

const PACMAN_DATABASE = /^(?!(Packages|Index)\.db$)(.+)\.db(\.tar(\.(?!sig$|old$)\w+)?)?$/;
/** What lies beside metadata and is not read with it. */
export const NOT_METADATA =
  /\.rpm$|^(mtree|install|changelog|info|updates|alternatives|triggers|__db\..*|.*-shm)$|^\.?(rpm\.)?lock(-frontend)?$/i;

/** Whether a format that the readers detect is that of one package's file. */
export function isPackageFormat(format: string): boolean {
  return format === "rpm" || format.endsWith("-package");
}

function repository(kind: LayoutKind, folder: string, more: Partial<Definition> = {}): Definition {
  return { name: defaultName(folder), kinds: [kind], mirrors: [fileUrl(folder)], ...more };
}

function debianSuites(folder: string, { disk }: Context): Definition[] {
  const dists = join(folder, "dists");
  const seen = new Set<bigint>();
  const suites = disk.names(dists).filter((name) => {
    // `stable` is usually a link to another suite.
    const stats = disk.stat(join(dists, name));
    return stats?.isDirectory() && !seen.has(stats.ino) && seen.add(stats.ino);
  });
  return suites.map((suite) => repository("deb", folder, { name: suite, suite, isListed: suites.length > 1 }));
}

function pacmanDatabases(folder: string, names: readonly string[]): Definition[] {
  const databases = new Map<string, string>();
  for (const file of names) {
    const name = PACMAN_DATABASE.exec(file)?.[2];
    if (name !== undefined && !databases.has(name)) databases.set(name, file);
  }
  return [...databases].map(([name, indexName]) => repository("pacman", folder, { name, indexName }));
}

/** The repositories in a folder that has an index. */
function repositoriesIn(folder: string, context: Context): Definition[] {
  const names = context.disk.names(folder);
  const has = (...path: string[]): boolean => context.disk.isFile(join(folder, ...path));
  const [, archive, suite] = /^(.*)\/dists\/(.+)$/.exec(folder) ?? [];
  if (names.includes("repodata")) return [repository("rpm-md", folder)];
  if (basename(folder) === "repodata" && has("repomd.xml")) return [repository("rpm-md", dirname(folder))];
  if (has("content")) return [repository("susetags", folder)];
  if (names.includes("dists")) return debianSuites(folder, context);
  if (suite && !/binary-[^/]+$/.test(suite) && (has("InRelease") || has("Release"))) {
    return [repository("deb", archive, { name: suite, suite })];
  }
  if (has("APKINDEX.tar.gz") || has(context.archs("apk")[0], "APKINDEX.tar.gz")) return [repository("apk", folder)];
  return pacmanDatabases(folder, names);
}

/** The files below a folder, as relative paths. A link back to a folder is not followed twice. */
function filesBelow(folder: string, { disk }: Context): string[] {
  const seen = new Set<bigint>();
  const walk = (relative: string): string[] => {
    const stats = disk.stat(join(folder, relative));
    if (!stats?.isDirectory()) return stats ? [relative] : [];
    if (seen.has(stats.ino)) return [];
    seen.add(stats.ino);
    const names = disk.names(join(folder, relative)).filter((name) => !name.startsWith("."));
    return names.flatMap((name) => walk(join(relative, name)));
  };
  return walk("");
}

function packagesIn(folder: string, context: Context): LooseFiles | undefined {
  const files = filesBelow(folder, context);
  const dists = Object.keys(PACKAGE_NAMES) as Distribution[];
  const present = dists.filter((one) => files.some((file) => PACKAGE_NAMES[one].test(file)));
  const dist = present.find((one) => one === context.options.dist) ?? present[0];
  if (dist === undefined) return undefined;
  if (present.length > 1 && dist !== context.options.dist) {
    context.warn(`${folder}: the folder holds ${present.join(" and ")} packages; only the ${dist} ones are read`);
  }
  const members = files.filter((file) => PACKAGE_NAMES[dist].test(file));
  const input = { reader: "packages", path: folder, members } as const;
  return { name: defaultName(folder), kind: "packages", dist, input, base: folder };
}

async function loneFile(path: string, label: string, context: Context): Promise<LooseFiles> {
  const common = { name: defaultName(path), kind: "file", base: packageBase(dirname(path)) } as const;
  const stats = context.disk.require(path, label);
  // dpkg starts out with an empty status file.
  if (basename(path) === "status" && stats.isFile() && stats.size === 0n) {
    return { ...common, dist: "deb", input: { reader: "deb", path, label } };
  }
  const { dist, format } = await context.open(path, label);
  const kind = isPackageFormat(format) ? "packages" : "file";
  return { ...common, kind, dist, input: { reader: "detected", path, label } };
}

async function entriesOfFolder(folder: string, label: string, context: Context): Promise<Entry[]> {
  const { disk } = context;
  const repositories = repositoriesIn(folder, context);
  if (repositories.length > 0) return repositories;
  // The folders above pacman's and apk's databases of installed packages.
  const database = ["local/ALPM_DB_VERSION", "db/installed", "installed"].find((path) =>
    disk.isFile(join(folder, path)),
  );
  const inner = database?.replace("/ALPM_DB_VERSION", "");
  if (inner !== undefined) return entriesOfPath(join(folder, inner), join(label, inner), context);
  let refusal: unknown;
  const source = await context.open(folder, label).catch((error: unknown) => {
    if (codeOf(error) !== "WRONG_FORMAT") throw error;
    refusal = error;
  });
  const base = packageBase(folder);
  if (source?.format === "deb-flat-repository") {
    if (base === folder) return [repository("deb", folder, { suite: "./" })];
    const name = disk.names(folder).find((one) => /^Packages(\.(?!diff)\w+)?$/.test(one)) ?? "Packages";
    return [await loneFile(join(folder, name), join(label, name), context)];
  }
  if (source === undefined || source.format === "deb-folder" || isPackageFormat(source.format)) {
    const packages = packagesIn(folder, context);
    if (packages) return [packages];
  }
  if (!source) throw refusal;
  const input = { reader: "detected", path: folder, label } as const;
  return [{ name: defaultName(folder), kind: "file", dist: source.dist, input, base }];
}

/** The repositories that a file or folder on this machine stands for. */
export async function entriesOfPath(path: string, label: string, context: Context): Promise<Entry[]> {
  if (context.disk.isFolder(path)) return entriesOfFolder(path, label, context);
  const isIndex = /(repodata\/repomd\.xml|\/(In)?Release)$/.test(path);
  return isIndex ? entriesOfFolder(dirname(path), dirname(label), context) : [await loneFile(path, label, context)];
}
