import { join } from "node:path";
import type { Definition } from "../../definition.js";
import type { Context } from "../../plan/context.js";
import { pacmanFolder, systemConf, withinRoot } from "./database.js";
import { repositoriesIn, sigLevelOf } from "./pacman-conf.js";

const KEYRINGS = "usr/share/pacman/keyrings";

/** pacman's repositories, with the distribution's keys and the databases that it has downloaded. */
export function pacmanRepositories(context: Context): Definition[] {
  const conf = systemConf(context);
  if (conf === undefined) return [];
  const keys = {
    files: context.filesInRoot(KEYRINGS, /\.gpg$/),
    revoked: context.filesInRoot(KEYRINGS, /-revoked$/).flatMap((file) => context.readText(file).match(/\w+/g) ?? []),
  };
  const gpgFolder = withinRoot(conf.settings("options", "GPGDir")[0]?.value || "etc/pacman.d/gnupg", context);
  return repositoriesIn(conf, context).map((definition) => {
    const file = context.inRoot(join(pacmanFolder(conf, context), "sync", `${definition.name}.db`));
    const { isWaived, index } = definition.signatures ?? {};
    const trust = isWaived ? "none" : index === "required" ? "index" : "packages";
    const trustsAll = sigLevelOf(conf, definition.name)
      .findLast((word) => word.includes("Trust"))
      ?.endsWith("All");
    const imported = async () =>
      (await import("./imported-keys.js")).importedKeys(gpgFolder, trustsAll === true, context);
    return {
      ...definition,
      keys: { ...keys, imported },
      systemCopy: context.disk.isFile(file) ? { locate: () => file, trust } : undefined,
    };
  });
}
