import { setFlagsFromString } from "node:v8";

/**
 * The V8 of Node.js 20 has no middle tier, so in a run of half a second its optimiser takes more processor time than
 * the work does. These make it choose fewer functions and build smaller code. Later versions name the flags otherwise.
 * Only flags of the compiler belong here: changing those of the garbage collector in a running process crashes it.
 */
const FLAGS =
  "--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling --no-turbo-escape";

/** Call before any chunk is loaded, because bytecode is valid only under the flags that it was saved with. */
export function tuneEngine(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  // That goes for Node.js's own modules too, so those that most commands need come first.
  for (const name of ["node:os", "node:zlib"]) process.getBuiltinModule(name);
  process.getBuiltinModule("node:util").parseArgs({ args: [] });
  setFlagsFromString(FLAGS);
}
