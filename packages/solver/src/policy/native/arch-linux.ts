import type { NativeChoice } from "./native-choice.js";

/** pacman: the package of that very name, else the first provider by repository and then by name. */
export const archLinux: NativeChoice = {
  compareProviders({ store }, name, a, b) {
    const { name: names, repo } = store.solvables;
    return (
      Number(names[b] === name) - Number(names[a] === name) ||
      repo[a] - repo[b] ||
      store.strings.compare(names[a], names[b])
    );
  },
};
