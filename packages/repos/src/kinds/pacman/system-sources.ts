import { join } from "node:path";
import type { Definition } from "../../definition.js";
import type { Context } from "../../plan/context.js";
import { pacmanFolder, systemConf } from "./database.js";
import { repositoriesIn } from "./pacman-conf.js";

const KEYRINGS = "usr/share/pacman/keyrings";

/** pacman's repositories, with the distribution's keys and the databases that it has downloaded. */
export function pacmanRepositories(context: Context): Definition[] {
  const conf = systemConf(context);
  if (conf === undefined) return [];
  const keys = {
    files: context.filesInRoot(KEYRINGS, /\.gpg$/),
    revoked: context.filesInRoot(KEYRINGS, /-revoked$/).flatMap((file) => context.readText(file).match(/\w+/g) ?? []),
  };
  return repositoriesIn(conf, context).map((definition) => {
    const file = context.inRoot(join(pacmanFolder(conf, context), "sync", `${definition.name}.db`));
    const { isWaived, index } = definition.signatures ?? {};
    const trust = isWaived ? "none" : index === "required" ? "index" : "packages";
    return { ...definition, keys, systemCopy: context.disk.isFile(file) ? { locate: () => file, trust } : undefined };
  });
}
