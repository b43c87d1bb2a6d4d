// The build turns this into CommonJS, beside the chunks.
import { findBytecode } from "./build/bytecode.js";
import { ChunkLoader } from "./build/chunk-loader.js";
import { tuneEngine } from "./build/tune-engine.js";

declare const ENTRY_CHUNK: string;

tuneEngine();
// What Node.js says of a dependency's deprecated or experimental calls is nothing that a user can act on.
process.removeAllListeners("warning");
const args = process.argv.slice(2);
const bytecode = findBytecode(__dirname, ENTRY_CHUNK, args);
const loader = new ChunkLoader(__dirname, require, bytecode.read);
const main = loader.mainOf(ENTRY_CHUNK);
main(args).then((status) => {
  process.exitCode = status;
  bytecode.save(loader.scripts);
});
