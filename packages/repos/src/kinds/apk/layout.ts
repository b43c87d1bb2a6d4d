import { posix } from "node:path";
import { inputOf, type Layout, type OwnSignature } from "../layout.js";

/** The usual name of an index, by the version of its format. */
export const APK_INDEXES = { v2: "APKINDEX.tar.gz", v3: "Packages.adb" } as const;

/** Where a repository's index may be, in the order to try. */
export function indexPaths(arch: string): string[] {
  return Object.values(APK_INDEXES).flatMap((name) => [`${arch}/${name}`, name]);
}

async function signature(): Promise<OwnSignature> {
  return (await import("./signature.js")).INDEX_SIGNATURE;
}

/** An index with its packages beside it, usually in a folder named for their architecture. */
export const APK: Layout = {
  dist: "apk",
  signsPackages: false,
  indexes: ({ indexName }, context) => {
    // A bare URL comes with a guess at the name of pacman's database.
    const isNamed = indexName !== undefined && !indexName.endsWith(".db");
    return (isNamed ? [indexName] : indexPaths(context.archs("apk")[0])).map((path) => ({ path, signature }));
  },
  contents: async (index) => ({
    inputs: [inputOf("detected", index)],
    packageFolder: posix.dirname(index.listed.path),
  }),
};
