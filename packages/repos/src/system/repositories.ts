import type { Context } from "../plan/context.js";
import type { Definition, Entry } from "../plan/definition.js";
import { pathOfUrl } from "../urls.js";
import { systemDist } from "./installed.js";

async function configured(context: Context): Promise<Definition[]> {
  const dist = context.options.dist ?? systemDist(context);
  if (dist === "deb") return (await import("./apt.js")).aptRepositories(context);
  if (dist === "rpm") return (await import("./dnf.js")).rpmRepositories(context);
  if (dist === "arch") return (await import("./pacman.js")).pacmanRepositories(context);
  return dist === "apk" ? (await import("./apk.js")).apkRepositories(context) : [];
}

/** The repositories that the system is configured with, each with what its own tool has downloaded. */
export async function systemRepositories(context: Context): Promise<Entry[]> {
  const definitions = await configured(context);
  const hasDownloaded = definitions.some(({ systemCopy }) => systemCopy !== undefined);
  return definitions.map((definition) => {
    const isLocal = definition.mirrors.some((url) => pathOfUrl(url) !== undefined);
    return { ...definition, isLeftOut: hasDownloaded && !definition.systemCopy && !isLocal };
  });
}
