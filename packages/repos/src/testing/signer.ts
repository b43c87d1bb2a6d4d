import { createCleartextMessage, createMessage, generateKey, revokeKey, sign } from "openpgp";
import { file } from "./workspace.js";

/** A key that was made, and signs, on the first day of 2021. */
export async function makeSigner(name: string, keyExpirationTime = 0) {
  const date = new Date("2021-01-01T00:00:00Z");
  const { privateKey } = await generateKey({ userIDs: { name }, date, keyExpirationTime, format: "object" });
  const signing = { signingKeys: privateKey, date };
  const armored = privateKey.toPublic().armor();
  const messageOf = (data: string | Uint8Array) => createMessage({ binary: new Uint8Array(Buffer.from(data)) });
  return {
    armored,
    binary: privateKey.toPublic().write(),
    fingerprint: privateKey.getFingerprint().toUpperCase(),
    keyFile: () => file(`${name}.asc`, armored),
    revoked: async () => (await revokeKey({ key: privateKey, date })).publicKey,
    clearSign: async (text: string) => sign({ ...signing, message: await createCleartextMessage({ text }) }),
    sign: async (data: string | Uint8Array) =>
      (await sign({ ...signing, message: await messageOf(data), detached: true, format: "binary" })) as Uint8Array,
  };
}

export type Signer = Awaited<ReturnType<typeof makeSigner>>;
