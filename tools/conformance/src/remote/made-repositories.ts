import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { downloadPackages, type LoadOptions, loadPool } from "@solvkit/repos";
import { buildPackages } from "../commit/build-packages.js";
import { type Check, type Context, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { buildPackageArchive } from "../readers/samples.js";
import { Outcomes, whileTampered } from "./outcomes.js";
import { whileServed } from "./served-folder.js";

const RECIPES = [{ name: "loom" }, { name: "yarn++" }];
const SIGNER = "solvkit-test";

/** A folder of packages that gpg's new key signs and a loopback server offers. */
class Site extends Outcomes {
  readonly folder: string;
  readonly keyrings: string[];
  readonly env: Record<string, string>;
  private readonly scratch: Context["scratch"];

  constructor(folder: string, scratch: Context["scratch"]) {
    super();
    this.folder = folder;
    this.scratch = scratch;
    this.env = { GNUPGHOME: scratch() };
    this.keyrings = [join(this.env.GNUPGHOME, "public.gpg")];
    this.gpg("--passphrase", "", "--quick-generate-key", SIGNER, "rsa2048", "sign", "never");
    this.gpg("--output", this.keyrings[0], "--export");
  }

  run(program: string, ...args: string[]): Buffer {
    return runPeer(program, args, { cwd: this.folder, env: this.env }).bytes;
  }

  gpg(...args: string[]): void {
    this.run("gpg", "--batch", "--yes", ...args);
  }

  /** Serves the folder, and afterwards stops the agent that gpg started for this key. */
  async check(work: (url: string) => Promise<void>): Promise<string> {
    await whileServed(this.folder, work).finally(() => this.run("gpgconf", "--kill", "gpg-agent"));
    return this.figure();
  }

  /** Loads a source and downloads all its packages from plain data. Returns their trust and number. */
  async fetch(source: string, more: LoadOptions = {}): Promise<string> {
    const options = { keyrings: this.keyrings, network: { env: {} }, ...more };
    const loaded = await loadPool({ ...options, repos: [source], arch: "amd64", cacheDir: this.scratch() });
    const files = JSON.parse(JSON.stringify(await loaded.filesOf(loaded.pool.solvables())));
    const done = await downloadPackages(files, { ...options, dest: this.scratch() });
    for (const { path } of done) {
      ensure(readFileSync(path).equals(readFileSync(join(this.folder, basename(path)))), `${path} differs`);
    }
    return `${loaded.sources[0].trust} ${done.length}`;
  }

  expectTampered(source: string, file: string, code: string, marker?: string): Promise<void> {
    const attempt = () => whileTampered(join(this.folder, file), marker, () => this.fetch(source));
    return this.expect(`a changed ${file}`, code, attempt);
  }
}

export const aptCheck: Check = {
  name: "a repository of apt-ftparchive and gpg",
  run({ scratch }) {
    const site = new Site(buildPackages("deb", scratch(), RECIPES), scratch);
    const [suite, index] = ["dists/stable", "dists/stable/main/binary-amd64/Packages"];
    return site.check(async (url) => {
      const source = `deb ${url} stable main`;
      mkdirSync(join(site.folder, index, ".."), { recursive: true });
      writeFileSync(join(site.folder, index), site.run("apt-ftparchive", "packages", "."));
      site.run("xz", index);
      const release = site.run("apt-ftparchive", "-o", "APT::FTPArchive::Release::Suite=stable", "release", suite);
      writeFileSync(join(site.folder, suite, "Release"), release);
      await site.expect("no signature", "UNSIGNED", () => site.fetch(source));
      site.gpg("--armor", "--output", `${suite}/Release.gpg`, "--detach-sign", `${suite}/Release`);
      await site.expect("Release.gpg", "index 2", () => site.fetch(source));
      await site.expectTampered(source, `${suite}/Release`, "BAD_SIGNATURE", "stable");
      site.gpg("--digest-algo", "SHA1", "--output", `${suite}/InRelease`, "--clearsign", `${suite}/Release`);
      await site.expect("SHA-1", "WEAK_SIGNATURE", () => site.fetch(source));
      site.gpg("--output", `${suite}/InRelease`, "--clearsign", `${suite}/Release`);
      await site.expect("InRelease", "index 2", () => site.fetch(source));
      await site.expect("no key", "UNKNOWN_KEY", () => site.fetch(source, { keyrings: [] }));
      await site.expectTampered(source, `${suite}/InRelease`, "BAD_SIGNATURE", "stable");
      await site.expectTampered(source, `${index}.xz`, "CHECKSUM_MISMATCH");
      await site.expectTampered(source, "loom_1-1_all.deb", "CHECKSUM_MISMATCH");
    });
  },
};

export const rpmCheck: Check = {
  name: "a repository of createrepo_c, rpmsign and gpg",
  run({ scratch }) {
    const site = new Site(buildPackages("rpm", scratch(), RECIPES), scratch);
    const index = "repodata/repomd.xml";
    return site.check(async (url) => {
      const reindexed = (): Promise<string> => {
        site.run("createrepo_c", "--no-database", ".");
        return site.fetch(url);
      };
      await site.expect("unsigned packages", "UNSIGNED", reindexed);
      const macros = [`_gpg_name ${SIGNER}`, "__gpg /usr/bin/gpg", `_dbpath ${scratch()}`];
      site.run("rpmsign", ...macros.flatMap((macro) => ["--define", macro]), "--addsign", "loom-1.rpm", "yarn++-1.rpm");
      // Whoever can change a package can change an unsigned index to match.
      const forged = (marker?: string) => () => whileTampered(join(site.folder, "loom-1.rpm"), marker, reindexed);
      await site.expect("a forged payload", "BAD_SIGNATURE", forged());
      await site.expect("a forged header", "BAD_SIGNATURE", forged("MIT"));
      await site.expect("signed packages", "packages 2", reindexed);
      await site.expect("no key", "UNSIGNED", () => site.fetch(url, { keyrings: [] }));
      site.gpg("--armor", "--detach-sign", index);
      await site.expect("repomd.xml.asc", "index 2", () => site.fetch(url));
      await site.expectTampered(url, index, "BAD_SIGNATURE", "primary");
      await site.expectTampered(url, "loom-1.rpm", "CHECKSUM_MISMATCH");
    });
  },
};

export const pacmanCheck: Check = {
  name: "a repository of pacman, signed with gpg",
  run({ scratch }) {
    const site = new Site(scratch(), scratch);
    const name = basename(buildPackageArchive(site.folder, "arch.PKGINFO", "loom.pkg.tar.gz"));
    return site.check(async (url) => {
      const source = `${url}/own.db`;
      const [sum] = site.run("sha256sum", name).toString().split(" ");
      const desc = { FILENAME: name, NAME: "loom", VERSION: "1-1", ARCH: "any", SHA256SUM: sum };
      const fields = Object.entries(desc).map(([key, value]) => `%${key}%\n${value}\n\n`);
      mkdirSync(join(site.folder, "loom-1-1"));
      writeFileSync(join(site.folder, "loom-1-1/desc"), fields.join(""));
      site.run("tar", "-czf", "own.db", "loom-1-1");
      await site.expect("an unsigned package", "UNSIGNED", () => site.fetch(source));
      site.gpg("--detach-sign", name);
      await site.expect("a signed package", "packages 1", () => site.fetch(source));
      await site.expectTampered(source, `${name}.sig`, "BAD_SIGNATURE");
      site.gpg("--detach-sign", "own.db");
      await site.expect("a signed database", "index 1", () => site.fetch(source));
      await site.expectTampered(source, "own.db", "BAD_SIGNATURE");
    });
  },
};
