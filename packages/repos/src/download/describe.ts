import { statSync } from "node:fs";
import { isAbsolute, posix } from "node:path";
import type { Solvable } from "@solvkit/core";
import { Chksum } from "@solvkit/io";
import { attempt } from "../file-access.js";
import { KINDS } from "../kinds/table.js";
import type { RepoPlan } from "../plan/plan.js";
import type { PackageFile, SourceDescription } from "../source.js";
import { checksumText } from "../source.js";
import { fileUrl, isNetworkUrl, pathOfUrl, publicUrl, urlsOf } from "../urls.js";

async function checksumOfFile(path: string): Promise<string> {
  return (await Chksum.ofFile("sha256", path)).toString();
}

/** Without the fields that are undefined, as after a trip through JSON. */
function plain<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}

export async function describeSource(plan: RepoPlan): Promise<SourceDescription> {
  const { source, index, modules, mirrors, signedBy, signsPackages } = plan;
  return plain({
    ...source,
    indexChecksum: index && ("checksum" in index ? index.checksum : await checksumOfFile(index.file)),
    signedBy,
    signsPackages,
    modules: modules && {
      urls: urlsOf(mirrors, modules.listed.path, modules.listed.base).map(publicUrl),
      checksum: checksumText(modules.listed.checksum) ?? (await checksumOfFile(modules.file)),
    },
  });
}

function urlsOfPackage(solvable: Solvable, location: string, plan: RepoPlan | undefined): string[] {
  if (plan === undefined || (plan.source.kind === "packages" && isAbsolute(location))) return [fileUrl(location)];
  const path =
    plan.packageFolder === undefined || isNetworkUrl(location) ? location : posix.join(plan.packageFolder, location);
  return urlsOf(plan.mirrors, path, solvable.lookupStr("solvable:mediabase")).map(publicUrl);
}

/** A package's file. Without a plan it is one of the caller's own. */
export async function describeFile(solvable: Solvable, plan: RepoPlan | undefined): Promise<PackageFile | undefined> {
  const location = solvable.lookupLocation()?.path;
  if (location === undefined) return undefined;
  const { dist } = solvable.pool;
  const urls = urlsOfPackage(solvable, location, plan);
  const isLoose = plan === undefined || plan.source.kind === "packages";
  const file = isLoose ? pathOfUrl(urls[0]) : undefined;
  return plain({
    repo: solvable.repo?.name ?? "",
    dist,
    urls,
    checksum: file ? await checksumOfFile(file) : checksumText(solvable.lookupChecksum("solvable:checksum")),
    size: file ? attempt(file, () => statSync(file)).size : solvable.lookupNum("solvable:downloadsize") || undefined,
    controlChecksum: file ? undefined : checksumText(KINDS[dist]?.control?.checksumOf(solvable)),
    trust: plan?.source.trust ?? "local",
    mustBeSigned: plan?.signsPackages,
  });
}
