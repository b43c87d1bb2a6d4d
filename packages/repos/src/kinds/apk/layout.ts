import { posix } from "node:path";
import { inputOf, type Layout, type OwnSignature } from "../layout.js";

export const APK_INDEX = "APKINDEX.tar.gz";

async function signature(): Promise<OwnSignature> {
  return (await import("./signature.js")).INDEX_SIGNATURE;
}

/** An index with its packages beside it, usually in a folder named for their architecture. */
export const APK: Layout = {
  dist: "apk",
  signsPackages: false,
  indexes: (_, context) => [`${context.archs("apk")[0]}/${APK_INDEX}`, APK_INDEX].map((path) => ({ path, signature })),
  contents: async (index) => ({
    inputs: [inputOf("detected", index)],
    packageFolder: posix.dirname(index.listed.path),
  }),
};
