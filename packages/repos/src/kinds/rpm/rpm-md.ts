import { parseRepomd } from "@solvkit/readers/rpm-md";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import type { Input, ListedFile } from "../../plan/plan.js";
import { inputOf, type Layout } from "../layout.js";

/** A part to read: its reader, and the types that `repomd.xml` may list it as, best first. */
type Wanted = readonly [reader: Input["reader"], types: readonly string[], language?: string];

const FILE_LISTS = ["filelists", "filelists_zck", "filelists-ext"];

function withZchunk(...types: string[]): string[] {
  return [...types, ...types.map((type) => `${type}_zck`)];
}

function wantedParts(context: Context): Wanted[] {
  const { languages = [] } = context.options;
  const parts: (Wanted | false)[] = [
    context.wants("fileLists") && ["rpm-md", FILE_LISTS],
    context.wants("changelogs") && ["rpm-md", withZchunk("other")],
    (context.wants("diskUsage") || languages.length > 0) && ["rpm-md", withZchunk("susedata")],
    ...languages.map((language): Wanted => ["rpm-md", [`susedata.${language}`], language]),
    context.wants("patches") && ["updateinfo", withZchunk("updateinfo")],
    context.wants("deltas") && ["deltainfo", withZchunk("deltainfo", "prestodelta")],
    context.wants("groups") && ["comps", ["group_zst", "group_gz", "group_xz", "group", "group_bz2", "group_zck"]],
    context.wants("groups") && ["rpm-md", ["patterns"]],
    context.isNative && ["modules", withZchunk("modules")],
  ];
  return parts.filter((part) => part !== false);
}

/** A repository with `repodata/repomd.xml`. */
export const RPM_MD: Layout = {
  dist: "rpm",
  signsPackages: true,
  indexes: () => [{ path: "repodata/repomd.xml", signature: ".asc" }],

  async contents(index, site, _definition, context) {
    const { parts } = parseRepomd(context.disk.read(index.file), { file: index.label });
    const variantsOf = (types: readonly string[]): ListedFile[] =>
      types
        .flatMap((type) => parts.filter((part) => part.type === type))
        .map(({ location, base, size, checksum }) => ({ path: location, base, size, checksum }));
    const primary = withZchunk("primary");
    if (variantsOf(primary).length === 0) throw new RepoError("NO_INDEX", index.label, "no primary file is listed");
    const wanted = [["rpm-md", primary] as Wanted, ...wantedParts(context)].filter(
      ([, types]) => variantsOf(types).length > 0,
    );
    const fetched = await Promise.all(wanted.map(([, types]) => site.get(variantsOf(types))));
    const inputs = wanted.flatMap(([reader, types, language], at) => {
      if (fetched[at]) return inputOf(reader, fetched[at], language);
      const reason = `it lists ${variantsOf(types)[0].path}, which is missing`;
      if (types === primary) throw new RepoError("NO_INDEX", index.label, reason);
      context.warn(`${index.label}: ${reason}`);
      return [];
    });
    const modules = fetched[wanted.findIndex(([reader]) => reader === "modules")];
    const fileLists = context.wants("fileLists") ? [] : variantsOf(FILE_LISTS);
    const later = site.hasServer && fileLists.length > 0 ? fileLists : undefined;
    return {
      inputs: [inputOf("repomd", index), ...inputs],
      fileLists: (await site.find(fileLists))?.file ?? later,
      modules: modules && { file: modules.file, listed: modules.listed },
    };
  },
};
