import * as pgp from "openpgp";
import { Keyring } from "../index.js";

/** When test keys are made, and a day later, when they sign. */
const MADE = new Date("2020-01-01T00:00:00Z");
export const SIGNED = new Date("2020-01-02T00:00:00Z");

/** A new key pair. */
export async function makeKey(name: string, options: Partial<pgp.GenerateKeyOptions> = {}) {
  const pair = await pgp.generateKey({ userIDs: [{ name }], date: MADE, subkeys: [], ...options, format: "object" });
  const { privateKey, publicKey } = pair;
  const signing = { signingKeys: privateKey, date: SIGNED, config: { minRSABits: 0 } };
  return {
    ...pair,
    armored: publicKey.armor(),
    fingerprint: publicKey.getFingerprint().toUpperCase(),
    keyring: await Keyring.from([publicKey.armor()]),
    /** An armored detached signature over the text's bytes. */
    async sign(text: string, date = SIGNED): Promise<string> {
      const message = await pgp.createMessage({ binary: new TextEncoder().encode(text) });
      return String(await pgp.sign({ message, ...signing, date, detached: true }));
    },
    async clearSign(text: string): Promise<string> {
      return pgp.sign({ message: await pgp.createCleartextMessage({ text }), ...signing });
    },
  };
}
