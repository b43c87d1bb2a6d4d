import { basename, dirname, join } from "node:path";
import type { Distribution } from "@solvkit/core";
import { DISTRIBUTIONS } from "@solvkit/core/internal";
import { codeOf } from "@solvkit/errors/internal";
import { defaultName, packageBase } from "../default-name.js";
import type { Entry, LooseFiles } from "../definition.js";
import { localRepository } from "../definition.js";
import { filesBelow } from "../files-below.js";
import { KINDS, kindsIn } from "../kinds/table.js";
import type { Context } from "../plan/context.js";

/** What lies beside metadata and is not read with it. */
export const NOT_METADATA =
  /\.rpm$|^(mtree|install|changelog|info|updates|alternatives|triggers|__db\..*|.*-shm)$|^\.?(rpm\.)?lock(-frontend)?$/i;

/** Whether a format that the readers detect is that of one package's file. */
export function isPackageFormat(format: string): boolean {
  return /^rpm$|-package$/.test(format);
}

function packagesIn(folder: string, context: Context): LooseFiles | undefined {
  const files = filesBelow(folder, context);
  const filesOf = (one: Distribution): string[] => files.filter((file) => KINDS[one]?.packageFile.test(file));
  const present = DISTRIBUTIONS.filter((one) => filesOf(one).length > 0);
  const dist = present.find((one) => one === context.options.dist) ?? present[0];
  if (dist === undefined) return undefined;
  if (present.length > 1 && dist !== context.options.dist) {
    context.warn(`${folder}: the folder holds ${present.join(" and ")} packages; only the ${dist} ones are read`);
  }
  const input = { reader: "packages", path: folder, members: filesOf(dist) } as const;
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
  for (const [, kind] of kindsIn(DISTRIBUTIONS)) {
    const repositories = kind.inFolder(folder, context);
    if (repositories.length > 0) return repositories;
  }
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
    if (base === folder) return [localRepository("deb", folder, { suite: "./" })];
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
