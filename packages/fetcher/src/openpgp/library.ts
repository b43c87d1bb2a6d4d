import type * as OpenPgp from "openpgp";

/** OpenPGP.js, with settings that leave the judgement of strength to this package. */
export interface Library {
  pgp: typeof OpenPgp;
  config: OpenPgp.Config;
}

/** Loads the library. Its global configuration is left alone. */
export async function loadLibrary(): Promise<Library> {
  // Its ES module needs import.meta, which is empty in a CommonJS bundle.
  const pgp: typeof OpenPgp = import.meta.url ? await import("openpgp") : require("openpgp");
  const config: OpenPgp.Config = {
    ...pgp.config,
    rejectHashAlgorithms: new Set(),
    rejectMessageHashAlgorithms: new Set(),
    rejectPublicKeyAlgorithms: new Set(),
    rejectCurves: new Set(),
    minRSABits: 0,
    // Old keys state no usage.
    allowMissingKeyFlags: true,
    ignoreMalformedPackets: true,
  };
  return { pgp, config };
}

/** Tells the library to look at no date. Its declarations leave this value out. */
export const ANY_DATE = null as unknown as Date;
