import { runPeer } from "../harness/peer.js";

/** Keys of gpg's making, in a home of their own. A key is made on first use, and is named after its algorithm. */
export class Signers {
  readonly home: string;
  private readonly fingerprints = new Map<string, string>();

  constructor(home: string) {
    this.home = home;
  }

  gpg(args: readonly string[], input?: string | Uint8Array): Buffer {
    const quiet = ["--batch", "--yes", "--disable-dirmngr", "--pinentry-mode=loopback", "--passphrase="];
    return runPeer("gpg", ["--homedir", this.home, ...quiet, ...args], { input }).bytes;
  }

  /** A name is `ALGORITHM[-ROLE]`. The roles `expired`, `revoked`, `subkey` and `revoked-subkey` shape the key. */
  fingerprint(name: string): string {
    const known = this.fingerprints.get(name);
    if (known) return known;
    const [algorithm] = name.split("-");
    const past = ["--faked-system-time", "20200101T000000!"];
    const [usage, lifetime] = [name.endsWith("subkey") ? "cert" : "sign", name.endsWith("expired") ? "1y" : "never"];
    const made = this.gpg([
      ...past,
      "--status-fd=1",
      "--quick-generate-key",
      `<${name}@keys.example>`,
      algorithm,
      usage,
      lifetime,
    ]);
    const fingerprint = /KEY_CREATED \w (\w+)/.exec(made.toString())?.[1] ?? "";
    if (usage === "cert") this.gpg([...past, "--quick-add-key", fingerprint, algorithm, "sign", "never"]);
    this.fingerprints.set(name, fingerprint);
    return fingerprint;
  }

  /** Signs in 2020, while every key was good. */
  sign(
    mode: "--clearsign" | "--detach-sign",
    data: string | Uint8Array,
    names: readonly string[],
    more: readonly string[] = [],
  ): Buffer {
    const users = names.flatMap((name) => ["--local-user", this.fingerprint(name)]);
    return this.gpg(["--faked-system-time", "20200601T000000!", ...users, ...more, mode], data);
  }

  /** The public keys, armored. One that is to be revoked is revoked now, so it must have signed before. */
  export(...names: string[]): Buffer {
    for (const name of names.filter((one) => one.includes("revoked"))) {
      const answers = `${name.endsWith("subkey") ? "key 1\n" : ""}revkey\ny\n1\n\ny\nsave\n`;
      this.gpg(["--command-fd=0", "--edit-key", this.fingerprint(name)], answers);
    }
    return this.gpg(["--armor", "--export", ...names.map((name) => this.fingerprint(name))]);
  }

  close(): void {
    runPeer("gpgconf", ["--homedir", this.home, "--kill", "gpg-agent"]);
  }
}
