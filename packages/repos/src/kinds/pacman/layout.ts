import { inputOf, type Layout } from "../layout.js";

/** A pacman database, which is all of its repository's metadata. */
export const PACMAN: Layout = {
  dist: "arch",
  signsPackages: true,
  indexes: ({ name, indexName = `${name}.db` }) => [{ path: indexName, signature: ".sig" }],
  contents: async (index) => ({ inputs: [inputOf("pacman", index)] }),
};
