const FIELDS_WITH_NAMES =
  /^((?:Package|Source|Depends|Pre-Depends|Recommends|Suggests|Enhances|Conflicts|Breaks|Replaces|Provides): )(.*)$/gm;

/** A `Packages` file in which every package name has a prefix, so that it has nothing to do with the original. */
export function renamed(packages: string, prefix: string): string {
  return packages.replace(
    FIELDS_WITH_NAMES,
    (_, field: string, value: string) => field + value.replace(/^|[,|] */g, (separator) => separator + prefix),
  );
}
