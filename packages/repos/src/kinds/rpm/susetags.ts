import { posix } from "node:path";
import { parseSusetagsContent, type SusetagsPart, susetagsParts } from "@solvkit/readers/susetags";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import type { Input } from "../../plan/plan.js";
import { type Fetched, inputOf, type Layout } from "../layout.js";

function stepOf({ kind, language }: SusetagsPart, fetched: Fetched, context: Context): Input {
  if (kind === "packages" || kind === "patterns") return inputOf("susetags", fetched);
  // The packages have no other untranslated text than the English one.
  return inputOf("susetags-extension", fetched, context.isNative && language === "en" ? undefined : language);
}

/** SUSE's older layout, with a `content` file. */
export const SUSETAGS: Layout = {
  dist: "rpm",
  signsPackages: true,
  indexes: () => [{ path: "content", signature: ".asc" }],

  async contents(index, site, _definition, context) {
    const { descrDir, dataDir, files } = parseSusetagsContent(context.disk.read(index.file), { file: index.label });
    const checksums = new Map(files.filter(({ type }) => type === "META").map((file) => [file.name, file.checksum]));
    const parts = susetagsParts(site.isRemote ? checksums.keys() : site.names(descrDir), {
      languages: context.options.languages ?? [],
      diskUsage: context.wants("diskUsage"),
      fileLists: !site.isRemote || context.wants("fileLists"),
    }).filter(({ kind }) => kind !== "patterns" || !site.isRemote || context.wants("groups"));
    if (parts[0]?.kind !== "packages") {
      throw new RepoError("NO_INDEX", index.label, `there is no file "packages" in ${descrDir}`);
    }
    const inputs = await Promise.all(
      parts.map(async (part) => {
        const fetched = await site.get([{ path: posix.join(descrDir, part.name), checksum: checksums.get(part.name) }]);
        return fetched ? [stepOf(part, fetched, context)] : [];
      }),
    );
    return { inputs: [inputOf("susetags-content", index), ...inputs.flat()], packageFolder: dataDir };
  },
};
