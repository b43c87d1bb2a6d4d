import { posix } from "node:path";
import { inputOf, type Layout } from "./layout.js";

const APK_INDEX = "APKINDEX.tar.gz";

/** The repositories whose index is all their metadata. */
export const SINGLE_FILE_LAYOUTS: Readonly<Record<"pacman" | "apk" | "file", Layout>> = {
  pacman: {
    dist: "arch",
    signsPackages: true,
    indexes: ({ name, indexName = `${name}.db` }) => [{ path: indexName, signature: ".sig" }],
    contents: async (index) => ({ inputs: [inputOf("pacman", index)] }),
  },
  apk: {
    dist: "apk",
    signsPackages: false,
    indexes: (_, context) =>
      [`${context.archs("apk")[0]}/${APK_INDEX}`, APK_INDEX].map((path) => ({ path, signature: "apk" })),
    contents: async (index) => ({
      inputs: [inputOf("detected", index)],
      packageFolder: posix.dirname(index.listed.path),
    }),
  },
  file: {
    dist: undefined,
    signsPackages: false,
    indexes: ({ indexName = "" }) => [{ path: indexName, signature: undefined }],
    contents: async (index) => ({ inputs: [inputOf("detected", index)] }),
  },
};
