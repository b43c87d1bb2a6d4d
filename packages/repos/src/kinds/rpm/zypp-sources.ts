import { compareText } from "@solvkit/core/internal";
import { type Entry, isDefinition } from "../../definition.js";
import type { ZyppFolders } from "../../options.js";
import type { Context } from "../../plan/context.js";
import { plaindirOf } from "./plaindir.js";
import { rankingOf, readRepoFiles } from "./repo-file.js";
import { serviceChanges } from "./services.js";

/** Of the keys that rank and hide, zypper knows only `priority`, and takes 0 for the default. */
function withZyppRanking(entry: Entry): Entry {
  const priority = entry.ranking?.priority ?? 0;
  return { ...entry, ranking: priority === rankingOf(0).priority ? rankingOf() : { ...rankingOf(), priority } };
}

/** The repositories that zypper has in a root, by alias. Undefined if the root lists none for it, not even a disabled one. */
export async function zyppRepositories(folders: ZyppFolders, context: Context): Promise<Entry[] | undefined> {
  const files = context.filesInRoot(folders.repos, /\.repo(_\d+)?$/);
  const { added, dropped } = await serviceChanges(folders.services, files, context);
  if (files.length + added.length === 0) return undefined;
  return [...(await readRepoFiles(files, context)).filter(({ name }) => !dropped.includes(name)), ...added]
    .flatMap((entry) => (isDefinition(entry) && plaindirOf(entry, context)) || entry)
    .map(withZyppRanking)
    .sort((a, b) => compareText(a.name, b.name));
}
