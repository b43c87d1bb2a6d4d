// The texts of apt's External Dependency Solver Protocol, version 0.5.

import type { Pool, Repo, Solvable } from "@solvkit/core";
import { invalidArgument } from "@solvkit/core/internal";
import { type Deb822Stanza, parseDeb822, readDebPackages } from "@solvkit/readers/deb";
import { RULINGS, type Ruling } from "./candidates.js";

const LABEL = "apt's scenario";

/** What apt asks for. */
export interface EdspRequest {
  /** The machine's architecture, then the foreign ones. */
  readonly archs: readonly string[];
  readonly install: readonly string[];
  readonly remove: readonly string[];
  readonly upgradesAll: boolean;
  readonly mayAdd: boolean;
  readonly mayRemove: boolean;
  readonly isStrict: boolean;
  /** The settings in `APT::Solver::solvkit::Preferences`. */
  readonly settings: Readonly<Record<string, string>>;
}

/** One request of apt's, and the packages that it knows. */
export class EdspScenario {
  readonly request: EdspRequest;
  private readonly stanzas: readonly string[];
  private readonly aptIds = new Map<number, string>();

  constructor(text: string) {
    const [head = "", ...stanzas] = text.trim().split(/\n{2,}/);
    const [stanza] = head.startsWith("Request:") ? parseDeb822(head, { file: LABEL }) : [];
    if (stanza === undefined) throw invalidArgument('This is no scenario from apt: it does not begin with "Request:"');
    this.request = requestOf(stanza);
    this.stanzas = stanzas;
  }

  /** Adds the packages to an empty pool, with the priorities and candidates that apt has worked out. */
  fill(pool: Pool): void {
    const rulings = new Map<number, Ruling>();
    const add = (repo: Repo, stanzas: readonly string[]): void => {
      readDebPackages(repo, stanzas.map(asIndexHasIt).join("\n\n"), { file: LABEL, details: false });
      const solvables = repo.solvables();
      if (solvables.length !== stanzas.length) throw invalidArgument(`A stanza of ${LABEL} describes no package`);
      for (const [at, { id, name }] of solvables.entries()) {
        const [aptId, pin] = ["APT-ID", "APT-Pin"].map((key) => fieldOf(stanzas[at], key));
        if (aptId === undefined || !/^-?\d+$/.test(pin ?? ""))
          throw invalidArgument(`${name} lacks its APT-ID or APT-Pin in ${LABEL}`);
        this.aptIds.set(id, aptId);
        rulings.set(id, { priority: Number(pin), isCandidate: says(stanzas[at], "APT-Candidate") });
      }
    };
    pool.installed = pool.addRepo("@System");
    add(
      pool.installed,
      this.stanzas.filter((stanza) => says(stanza, "Installed")),
    );
    add(
      pool.addRepo("apt"),
      this.stanzas.filter((stanza) => !says(stanza, "Installed")),
    );
    RULINGS.set(pool, rulings);
  }

  solution(install: readonly Solvable[], remove: readonly Solvable[]): string {
    const stanza = (verb: string, { id, name, evr, arch }: Solvable): string =>
      `${verb}: ${this.aptIds.get(id)}\nPackage: ${name}\nVersion: ${evr}\nArchitecture: ${arch}\n\n`;
    return [...install.map((one) => stanza("Install", one)), ...remove.map((one) => stanza("Remove", one))].join("");
  }
}

/** The answer that makes apt show a message and give up. */
export function edspError(code: string, message: string): string {
  const lines = message.trim().split("\n");
  return `Error: ${code}\nMessage: ${lines.map((line) => (line.trim() === "" ? "." : line)).join("\n ")}\n\n`;
}

function requestOf(stanza: Deb822Stanza): EdspRequest {
  const words = (key: string): string[] => stanza.get(key)?.match(/\S+/g) ?? [];
  const is = (key: string): boolean => stanza.get(key) === "yes";
  const [arch] = words("Architecture");
  if (arch === undefined) throw invalidArgument(`The request of ${LABEL} names no Architecture`);
  const settings = words("Preferences").map((word) => {
    const [, key, value] = /^([^=]+)=(.*)$/.exec(word) ?? [];
    if (key === undefined)
      throw invalidArgument(`APT::Solver::solvkit::Preferences takes settings as KEY=VALUE, not "${word}"`);
    return [key, value];
  });
  // The older field Upgrade stands for three of the newer ones.
  const isOldUpgrade = is("Upgrade") && !is("Upgrade-All");
  return {
    archs: [...new Set([arch, ...words("Architectures")])],
    install: words("Install"),
    remove: words("Remove"),
    upgradesAll: is("Upgrade-All") || is("Dist-Upgrade") || isOldUpgrade,
    mayAdd: !is("Forbid-New-Install") && !isOldUpgrade,
    mayRemove: !is("Forbid-Remove") && !isOldUpgrade,
    isStrict: stanza.get("Strict-Pinning") !== "no",
    settings: Object.fromEntries(settings),
  };
}

function fieldOf(stanza: string, key: string): string | undefined {
  const start = stanza.indexOf(`\n${key}:`);
  const end = stanza.indexOf("\n", start + 1);
  return start < 0 ? undefined : stanza.slice(start + key.length + 2, end < 0 ? undefined : end).trim();
}

function says(stanza: string, key: string): boolean {
  return fieldOf(stanza, key) === "yes";
}

/** The protocol has fields of its own for the version of the source and for a hold. */
function asIndexHasIt(stanza: string): string {
  const version = fieldOf(stanza, "Source-Version");
  const text = version === undefined ? stanza : stanza.replace(/^Source: \S+$/m, (line) => `${line} (${version})`);
  return says(stanza, "Installed")
    ? `${text}\nStatus: ${says(stanza, "Hold") ? "hold" : "install"} ok installed`
    : text;
}
