import type { Bar } from "@solvkit/solver/internal";
import type { Request } from "../manager.js";
import type { Apt, Wishes } from "./wishes.js";

/** How far a solve may stray from the candidates. */
export type Latitude = "candidates" | "fallbacks";

/** Which versions one request may install. */
export class Bars {
  /** By package: why an upgrade of everything passes it over. */
  readonly waiting: Map<number, Bar> = new Map();
  /** Whether packages that are not installed must stay out, as in `apt-get upgrade`. */
  barsNew = false;
  private readonly apt: Apt;
  private readonly wishes: Wishes;
  private readonly pinned: ReadonlySet<number>;
  private readonly mayDowngrade: boolean;

  constructor(apt: Apt, wishes: Wishes, request: Request) {
    this.apt = apt;
    this.wishes = wishes;
    this.pinned = new Set(request.pinned.map(({ id }) => id));
    this.mayDowngrade = request.flags.allowDowngrade === true;
  }

  /** Whether apt would take this version: it is the candidate, or the installed one again. A lock's pin counts too. */
  isCandidate(p: number): boolean {
    const { packages } = this.apt;
    const candidate = this.wishes.candidateOf(p);
    if (candidate === p || this.pinned.has(p)) return true;
    return [candidate, packages.installed(p)].some((q) => q !== undefined && packages.isSameVersion(p, q));
  }

  of(p: number, latitude: Latitude): Bar | undefined {
    return this.waiting.get(this.apt.packages.keyOf(p)) ?? this.lasting(p, latitude);
  }

  /** The bars that do not depend on how an upgrade goes. */
  lasting(p: number, latitude: Latitude): Bar | undefined {
    const { packages, candidates } = this.apt;
    if (this.barsNew && packages.installed(p) === undefined) {
      return { reason: "is not installed, and an upgrade may add nothing", wayOut: "set APT::Get::Upgrade-Allow-New" };
    }
    if (this.isCandidate(p)) return undefined;
    const { priority, reason, source } = candidates.priorityOf(p);
    const old = packages.installed(p);
    const wayOut = `ask for ${packages.label(p)}=${packages.version(p)}`;
    if (priority < 0) return { reason: `is banned by ${reason}`, wayOut };
    if (old !== undefined && packages.compare(p, old) < 0 && !this.mayDowngrade)
      return { reason: "is older than what is installed", wayOut };
    if (source === "notAutomatic" || (candidates.originOf(p).isNotAutomatic && this.isOnlyThere(p))) {
      const { suite, codename } = candidates.originOf(p);
      const release = codename ?? suite;
      return {
        reason: `is in ${release ?? "a suite"}, which is used only on request`,
        wayOut: release ? `give -t ${release}` : wayOut,
      };
    }
    return latitude === "fallbacks" ? undefined : { reason: "is not the candidate", wayOut };
  }

  private isOnlyThere(p: number): boolean {
    const { packages, candidates } = this.apt;
    return packages.versions(p).every((q) => !packages.isSameVersion(p, q) || candidates.originOf(q).isNotAutomatic);
  }
}
