import type { Definition, SignatureSettings } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import { normalUrl } from "../../urls.js";
import { PACKAGE_LISTS, PacmanConf } from "./conf-file.js";

const DEMANDS: Readonly<Record<string, SignatureSettings["packages"]>> = {
  Required: "required",
  Optional: "if-present",
};

/** The words of the `SigLevel` that holds for a repository. A later one wins. */
export function sigLevelOf(conf: PacmanConf, name: string): string[] {
  return [...conf.words("options", "SigLevel"), ...conf.words(name, "SigLevel")];
}

function signaturesOf(words: readonly string[], place: string): SignatureSettings {
  const levels = { Package: "Unset", Database: "Optional" };
  for (const word of words) {
    const [, only, level] = /^(Package|Database)?(Never|Optional|Required|TrustedOnly|TrustAll)$/.exec(word) ?? [];
    if (level === undefined) throw new RepoError("INVALID_CONFIG", place, `"${word}" is not a SigLevel`);
    if (level.startsWith("Trust")) continue;
    if (only !== "Database") levels.Package = level;
    if (only !== "Package") levels.Database = level;
  }
  const packages = DEMANDS[levels.Package];
  const index = DEMANDS[levels.Database] ?? "unasked";
  // Where no level is set, a folder's packages need no signature, but something must vouch for a server's.
  return { index, packages, isWaived: index !== "required" && /^(Never|Optional)$/.test(levels.Package) };
}

/** What a repository may be used for. One that the caller enables serves every purpose. */
function usageOf(conf: PacmanConf, name: string, context: Context): string[] {
  for (const { value, place } of conf.settings(name, "Usage")) {
    const wrong = value.match(/\S+/g)?.find((word) => !/^(Sync|Search|Install|Upgrade|All)$/.test(word));
    if (wrong !== undefined) throw new RepoError("INVALID_CONFIG", place, `"${wrong}" is not a Usage`);
  }
  return context.switchOf(name) ? [] : conf.words(name, "Usage");
}

/** The repositories of a `pacman.conf`, in its order. */
export function repositoriesIn(conf: PacmanConf, context: Context): Definition[] {
  const archs = conf.words("options", "Architecture");
  const [arch] = context.archs("arch", archs);
  const names = [...conf.sections.keys()].filter((name) => name !== "options");
  return names.map((name): Definition => {
    const mirrors = conf
      .settings(name, "Server")
      .map(({ value, place }) => normalUrl(value.replaceAll("$repo", name).replaceAll("$arch", arch), place));
    if (mirrors.length === 0) throw new RepoError("INVALID_CONFIG", conf.file, `[${name}] has no Server`);
    const signatures = signaturesOf(sigLevelOf(conf, name), conf.file);
    const ranking = { settings: { Usage: usageOf(conf, name, context) } };
    return { name, kinds: ["pacman"], mirrors, indexName: `${name}.db`, signatures, ranking, root: context.root };
  });
}

/** The repositories of a file that is given as a source. They bring its options along. */
export function readPacmanConf(file: string, context: Context): Definition[] {
  const conf = new PacmanConf(file, context.root, context.disk);
  const archs = conf.words("options", "Architecture");
  const lists = Object.fromEntries(PACKAGE_LISTS.map((key) => [key, conf.words("options", key)]));
  return repositoriesIn(conf, context).map((definition) => ({
    ...definition,
    ranking: { archs, settings: { ...lists, ...definition.ranking?.settings } },
  }));
}
