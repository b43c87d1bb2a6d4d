// The build turns this into CommonJS, beside the chunks.
import { ChunkLoader } from "./build/chunk-loader.js";
import { tuneEngine } from "./build/tune-engine.js";

declare const ENTRY_CHUNK: string;

tuneEngine();
const main = new ChunkLoader(__dirname, require).mainOf(ENTRY_CHUNK);
main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
