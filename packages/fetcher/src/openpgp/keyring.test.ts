import { createPrivateKey, sign } from "node:crypto";
import fc from "fast-check";
import * as pgp from "openpgp";
import { describe, expect, it } from "vitest";
import { FetchError, Keyring, unverifiedText } from "../index.js";
import { digest, folder } from "../testing/files.js";
import { makeKey, SIGNED } from "../testing/keys.js";

const DAY = 86_400;
const [main, other] = [await makeKey("Main"), await makeKey("Other")];
const rsa = await makeKey("RSA", { type: "rsa", rsaBits: 2048 });
const outcome = (verification: Promise<unknown>) => verification.then(() => "good").catch((error) => error.code);
const binary = async (armored: string) => (await pgp.readSignature({ armoredSignature: armored })).write();

/** An RSA signature packet made without the library, which writes neither version 3, weak hashes nor an end date. */
function rsaPacket(data: string, version: 3 | 4, hash: "sha1" | "sha256", lifetime = 0): Buffer {
  const { publicParams, privateParams } = rsa.privateKey.keyPacket as unknown as Record<
    string,
    Record<string, Uint8Array>
  >;
  const part = (name: string) => Buffer.from({ ...publicParams, ...privateParams }[name] ?? []).toString("base64url");
  // Signing falls back to d when the shortcuts dp, dq and qi give a wrong result.
  const jwk = { kty: "RSA", n: part("n"), e: part("e"), d: part("d"), p: part("p"), q: part("q") };
  const key = createPrivateKey({ format: "jwk", key: { ...jwk, dp: "AQ", dq: "AQ", qi: "AQ" } });
  const hex = (value: number, bytes: number) => value.toString(16).padStart(bytes * 2, "0");
  const [time, id] = [hex(Number(SIGNED) / 1000, 4), rsa.publicKey.getKeyID().toHex()];
  const algorithms = hash === "sha1" ? "0102" : "0108";
  const fields = version === 3 ? `00${time}` : `0400${algorithms}000c0502${time}0503${hex(lifetime, 4)}`;
  const signed = Buffer.concat([
    Buffer.from(data),
    Buffer.from(version === 3 ? fields : `${fields}04ff00000012`, "hex"),
  ]);
  const head = version === 3 ? `0305${fields}${id}${algorithms}` : `${fields}000a0910${id}`;
  const body = `${head}${digest(hash, signed).slice(0, 4)}0800${sign(hash, signed, key).toString("hex")}`;
  return Buffer.from(`89${hex(body.length / 2, 2)}${body}`, "hex");
}

describe("reading keys", () => {
  it("takes several keys a file: binary, in armored blocks, or saved on Windows", async () => {
    const both = `Our keys:\n${main.armored.trim()}${other.armored}${main.armored}`;
    const files = {
      binary: Buffer.concat([main.publicKey.write(), Buffer.from("b0020000", "hex"), other.publicKey.write()]),
      armored: both,
      pasted: both.replaceAll(" ", "\u00a0"),
      windows: Buffer.from(`\ufeff${both.replaceAll("\n", "\r\n")}`, "utf16le"),
    };
    const root = folder({ ...files, empty: "" });
    for (const name of Object.keys(files)) {
      expect((await Keyring.fromFiles([`${root}/${name}`, `${root}/empty`])).keys).toEqual([
        { fingerprint: main.fingerprint, userIds: ["Main"] },
        { fingerprint: other.fingerprint, userIds: ["Other"] },
      ]);
    }
  });

  it("skips a key of an unknown version beside a good one", async () => {
    const keyring = await Keyring.from([Buffer.concat([Buffer.from("c603090000", "hex"), main.publicKey.write()])]);
    expect(keyring.keys).toEqual(main.keyring.keys);
  });

  it.each([
    ["it is neither binary nor armored OpenPGP data", "<html>Not here</html>"],
    ["an armored block has no END line", main.armored.slice(0, 200)],
    ["it ends in the middle of a packet", main.publicKey.write().subarray(0, 70)],
    ["it holds a secret key; give the public one", main.privateKey.armor()],
    ['it is a GnuPG keybox; write its keys to a file with "gpg --export"', Buffer.from("\0\0\0 \x01\x01\0\x02KBXf")],
  ])("says that %s", async (reason, content) => {
    const failure = { code: "INVALID_KEYRING", message: `keys: the keys cannot be read: ${reason}` };
    await expect(Keyring.from([content], { name: "keys" })).rejects.toMatchObject(failure);
  });

  it("narrows to a key with its subkeys, a primary key alone, or a subkey", async () => {
    const parent = await makeKey("Parent", { subkeys: [{ sign: true }] });
    const all = await parent.keyring.merge(main.keyring);
    const signature = await parent.sign("data");
    const subkey = parent.publicKey.subkeys[0]?.getFingerprint() ?? "";
    const names = [parent.fingerprint, `${parent.fingerprint}!`, subkey, main.fingerprint];
    const outcomes = await Promise.all(
      names.map((name) => outcome(all.only([name]).verifyDetached("data", signature))),
    );
    expect(outcomes).toEqual(["good", "UNKNOWN_KEY", "good", "UNKNOWN_KEY"]);
  });
});

describe("detached signatures", () => {
  it.each([
    ["Ed25519", {}],
    ["NIST P-256", { type: "ecc", curve: "nistP256" }],
    ["NIST P-521", { type: "ecc", curve: "nistP521" }],
    ["Ed448", { type: "curve448" }],
    ["version 6", { type: "curve25519", config: { v6Keys: true } }],
  ] as const)("checks one by a %s key, armored or binary, over bytes or a stream", async (name, options) => {
    const key = await makeKey(name, options);
    const signature = await key.sign("some data");
    const good = { fingerprint: key.fingerprint, userIds: [name], created: SIGNED };
    const stream = (async function* () {
      yield* [Buffer.from("some"), Buffer.from(" data")];
    })();
    expect(await key.keyring.verifyDetached(Buffer.from("some data"), signature)).toEqual(good);
    expect(await key.keyring.verifyDetached(stream, await binary(signature))).toEqual(good);
    expect(await outcome(key.keyring.verifyDetached("same data", signature))).toBe("BAD_SIGNATURE");
  });

  it("reads either line ending under a text signature, wherever the stream is cut", async () => {
    const message = await pgp.createMessage({ text: "a\nb\n" });
    const signature = String(await pgp.sign({ message, signingKeys: main.privateKey, detached: true }));
    const chunks = ["a\r", "", "\nb", "\n"].map((text) => Buffer.from(text));
    expect(await outcome(main.keyring.verifyDetached(chunks, signature))).toBe("good");
  });

  it.each([3, 4] as const)("checks a raw packet of version %i, as in an rpm header", async (version) => {
    const packet = rsaPacket("header", version, "sha256");
    expect((await rsa.keyring.verifyDetached("header", packet)).created).toEqual(SIGNED);
    expect(await outcome(rsa.keyring.verifyDetached("Header", packet))).toBe("BAD_SIGNATURE");
    packet.writeUInt8(packet.readUInt8(100) ^ 1, 100);
    expect(await outcome(rsa.keyring.verifyDetached("header", packet))).toBe("BAD_SIGNATURE");
  });

  it("needs one good signature among several, and else names the gravest fault", async () => {
    const [unknown, bad, good] = [await other.sign("data"), await main.sign("else"), await main.sign("data")];
    expect(await outcome(main.keyring.verifyDetached("data", unknown + bad + good))).toBe("good");
    expect(await outcome(main.keyring.verifyDetached("data", unknown + bad))).toBe("BAD_SIGNATURE");
    await expect(main.keyring.verifyDetached("data", unknown, { name: "Release" })).rejects.toMatchObject({
      name: "SignatureCheckException",
      code: "UNKNOWN_KEY",
      message: `Release: no trusted key made the signature; it names ${other.fingerprint.slice(-16)}`,
    });
  });

  it("names every key that signed, and writes keys out as it reads them", async () => {
    const both = await main.keyring.merge(other.keyring);
    const good = await both.verifyDetached("data", (await main.sign("data")) + (await other.sign("data")));
    expect([good.fingerprint, good.cosigners]).toEqual([main.fingerprint, [other.fingerprint]]);
    expect((await main.keyring.exportSigner(await main.sign("")))?.match(/^=.{4}$/m)?.[0]).toBe(
      main.armored.match(/^=.{4}$/m)?.[0],
    );
  });

  it("calls a signature of an unknown version or hash unsupported, not bad", async () => {
    const signature = await binary(await main.sign("data"));
    const header = signature[1] < 192 ? 2 : 3;
    for (const changed of [signature.with(header, 5), signature.with(header + 3, 99)]) {
      expect(await outcome(main.keyring.verifyDetached("data", changed))).toBe("UNSUPPORTED_SIGNATURE");
    }
  });

  it("tells no signature from an unreadable one, and takes no key signature for a document's", async () => {
    const selfSignature = new pgp.PacketList<pgp.SignaturePacket>();
    selfSignature.push(...(main.publicKey.users[0]?.selfCertifications ?? []));
    const inputs = [undefined, "", "<html>", main.armored, selfSignature.write()];
    expect(await Promise.all(inputs.map((input) => outcome(main.keyring.verifyDetached("", input))))).toEqual([
      "UNSIGNED",
      "UNSIGNED",
      ...Array(3).fill("MALFORMED_SIGNATURE"),
    ]);
  });

  it("never accepts other data, nor crashes, whichever byte of a signature is damaged", async () => {
    const signature = await binary(await main.sign("data"));
    const damage = fc.asyncProperty(fc.nat(signature.length - 1), fc.nat(255), async (at, byte) => {
      await expect(main.keyring.verifyDetached("date", signature.with(at, byte))).rejects.toBeInstanceOf(FetchError);
    });
    await fc.assert(damage, { seed: 1, numRuns: 200 });
  });
});

describe("policy", () => {
  const date = new Date("2020-01-05T00:00:00Z");

  it.each([
    ["key", { keyExpirationTime: 10 * DAY }],
    ["subkey", { subkeys: [{ sign: true, keyExpirationTime: 10 * DAY }] }],
  ])("refuses an expired %s unless the date is before its end", async (name, options) => {
    const key = await makeKey(name, options);
    const signature = await key.sign("data");
    const failure = { code: "KEY_EXPIRED", message: `key ${key.fingerprint} expired on 2020-01-11T00:00:00Z` };
    await expect(key.keyring.verifyDetached("data", signature)).rejects.toMatchObject(failure);
    expect(await outcome(key.keyring.verifyDetached("data", signature, { date }))).toBe("good");
  });

  it("honours a renewal in either copy of a key, also for a date before it", async () => {
    const key = await makeKey("Renewed", { keyExpirationTime: 10 * DAY });
    const renewal = { privateKey: key.privateKey, userIDs: [{ name: "Renewed" }], date: new Date("2021-01-01") };
    const { publicKey } = await pgp.reformatKey(renewal);
    const signature = await key.sign("data");
    expect(await outcome((await Keyring.from([key.armored, publicKey])).verifyDetached("data", signature))).toBe(
      "good",
    );
    expect(await outcome((await Keyring.from([publicKey])).verifyDetached("data", signature, { date }))).toBe("good");
  });

  it("refuses an expired signature unless the date is before its end", async () => {
    const packet = rsaPacket("data", 4, "sha256", 10 * DAY);
    expect(await outcome(rsa.keyring.verifyDetached("data", packet))).toBe("SIGNATURE_EXPIRED");
    expect(await outcome(rsa.keyring.verifyDetached("data", packet, { date }))).toBe("good");
    expect(await outcome(rsa.keyring.verifyDetached("data", packet, { date: new Date("?") }))).toBe("INVALID_OPTION");
  });

  it.each([
    ["keyCompromised", "KEY_REVOKED"],
    ["keyRetired", "good"],
  ] as const)("refuses a key revoked as %s; before that date it is %s", async (reason, earlier) => {
    const reasonForRevocation = { flag: pgp.enums.reasonForRevocation[reason] };
    const { publicKey } = await pgp.revokeKey({
      key: main.privateKey,
      reasonForRevocation,
      date: new Date("2021-01-01"),
    });
    const keyring = await main.keyring.merge(await Keyring.from([publicKey]));
    const signature = await main.sign("data");
    expect(await outcome(keyring.verifyDetached("data", signature, { date }))).toBe(earlier);
    expect(await outcome(keyring.verifyDetached("data", signature))).toBe("KEY_REVOKED");
    expect(await outcome(main.keyring.verifyDetached("data", signature))).toBe("good");
  });

  it("honours a separate revocation certificate, and a revoked subkey", async () => {
    const keyring = await Keyring.from([main.armored + other.armored, main.revocationCertificate]);
    expect(await outcome(keyring.verifyDetached("data", await main.sign("data")))).toBe("KEY_REVOKED");
    const { privateKey, sign } = await makeKey("Parent", { subkeys: [{ sign: true }] });
    const signature = await sign("data");
    const revoke = (subkey: pgp.Subkey) => subkey.revoke(privateKey.keyPacket as pgp.SecretKeyPacket);
    privateKey.subkeys = await Promise.all(privateKey.subkeys.map(revoke));
    const revoked = await Keyring.from([privateKey.toPublic().armor()]);
    expect(await outcome(revoked.verifyDetached("data", signature))).toBe("KEY_REVOKED");
  });

  it("refuses a subkey that its primary key did not bind", async () => {
    const stranger = await makeKey("Stranger", { subkeys: [{ sign: true }] });
    const packets = stranger.publicKey.toPacketList();
    packets.splice(0, packets.length - 2);
    const keyring = await Keyring.from([Buffer.concat([main.publicKey.write(), packets.write()])]);
    expect(await outcome(keyring.verifyDetached("data", await stranger.sign("data")))).toBe("BAD_SIGNATURE");
  });

  it("refuses a key whose own signature is missing or changed, and a subkey that did not consent", async () => {
    const parent = await makeKey("Parent", { subkeys: [{ sign: true }] });
    const bare = new pgp.PacketList();
    bare.push(...main.publicKey.toPacketList().slice(0, 2));
    const renamed = Buffer.from(
      Buffer.from(main.publicKey.write()).toString("latin1").replace("Main", "Mine"),
      "latin1",
    );
    for (const key of [bare.write(), renamed]) {
      expect(await outcome((await Keyring.from([key])).verifyDetached("data", await main.sign("data")))).toBe(
        "BAD_SIGNATURE",
      );
    }
    const signature = await parent.sign("data");
    const [subkey] = parent.publicKey.subkeys;
    const binding = Object.assign(new pgp.SignaturePacket(), {
      signatureType: 0x18,
      publicKeyAlgorithm: 22,
      hashAlgorithm: 10,
      keyFlags: [2],
    });
    const { keyPacket } = parent.privateKey;
    await binding.sign(keyPacket, { key: keyPacket, bind: subkey.keyPacket }, SIGNED, false, pgp.config);
    subkey.bindingSignatures = [binding];
    await expect((await Keyring.from([parent.publicKey.write()])).verifyDetached("data", signature)).rejects.toThrow(
      "the subkey that signed is not bound to it for signing",
    );
  });

  it("accepts SHA-1 and short RSA keys only on request", async () => {
    const short = await makeKey("Short", { type: "rsa", rsaBits: 1024, config: { minRSABits: 0 } });
    for (const [key, signature, weakness] of [
      [rsa, rsaPacket("data", 4, "sha1"), "SHA1"],
      [short, await short.sign("data"), "RSA with 1024 bits"],
    ] as const) {
      const message = `the signature by key ${key.fingerprint} relies on ${weakness}, which is too weak`;
      await expect(key.keyring.verifyDetached("data", signature)).rejects.toMatchObject({
        code: "WEAK_SIGNATURE",
        message,
      });
      expect(await outcome(key.keyring.verifyDetached("data", signature, { allowWeak: true }))).toBe("good");
      expect(await outcome(key.keyring.verifyDetached("date", signature, { allowWeak: true }))).toBe("BAD_SIGNATURE");
    }
  });
});

describe("clear-signed text", async () => {
  const text = "Suite: tést\n-----BEGIN PGP SIGNATURE-----\n\n- item";
  const message = await main.clearSign(text);

  it("returns the signed text alone, without armor headers or unsigned blanks", async () => {
    const padded = message.replace("Hash:", "Suite: forged\nHash:").replace("tést", "tést \t");
    for (const form of [message, padded, `\ufeff${message.replace(/\r?\n/g, "\r\n")}`]) {
      expect((await main.keyring.verifyClearSigned(Buffer.from(form))).text).toBe(`${text}\n`);
    }
  });

  it.each([
    ["changed text", message.replace("Suite", "Suit"), "BAD_SIGNATURE"],
    ["text before", `Suite: forged\n${message}`, "MALFORMED_SIGNATURE"],
    ["text after", `${message}Suite: forged\n`, "MALFORMED_SIGNATURE"],
    ["a second message", message + message, "MALFORMED_SIGNATURE"],
    ["a missing end", message.slice(0, -40), "MALFORMED_SIGNATURE"],
    ["plain text", "Suite: plain\n", "UNSIGNED"],
  ])("refuses %s", async (_, input, code) => {
    expect(await outcome(main.keyring.verifyClearSigned(input))).toBe(code);
  });

  it("gives the text unverified on request", () => {
    expect([unverifiedText(message), unverifiedText("plain")]).toEqual([`${text}\n`, "plain"]);
  });
});

it("exports the one key that a signature names, and none for a stranger's or a broken one", async () => {
  const signature = rsaPacket("data", 4, "sha256");
  const exported = await (await Keyring.from([main.armored, rsa.armored])).exportSigner(signature);
  expect((await Keyring.from([exported ?? ""])).keys).toEqual((await Keyring.from([rsa.armored])).keys);
  const strangers = await Keyring.from([main.armored]);
  expect([await strangers.exportSigner(signature), await strangers.exportSigner("x")]).toEqual([undefined, undefined]);
});
