// The build turns this into CommonJS, beside the bundle.
import { loadBundle } from "./build/load-bundle.js";

/** Holds a digest of the content, because V8 checks only a source's length against saved bytecode. */
declare const BUNDLE_NAME: string;

loadBundle(`${__dirname}/${BUNDLE_NAME}`, require)
  .main(process.argv.slice(2))
  .then((status) => {
    process.exitCode = status;
  });
