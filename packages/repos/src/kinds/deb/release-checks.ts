import { parseRelease, type Release } from "@solvkit/readers/deb";
import { listItems } from "../../config-text.js";
import type { SignatureSettings } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import type { Succession } from "../layout.js";

/** How many seconds apt lets a server's clock be ahead. */
const MAX_FUTURE = 10;

function timeOf(date: Date | number): string {
  return new Date(date).toISOString().replace(".000", "");
}

/** The end of a Release file's time, in milliseconds. The limits count from its date. */
function endOf({ date, validUntil }: Release, { minValidity, maxValidity }: SignatureSettings): number {
  const after = (seconds: number): number => Number(date ?? 0) + seconds * 1000;
  const stated = validUntil ? Math.max(Number(validUntil), minValidity ? after(minValidity) : -Infinity) : Infinity;
  return Math.min(stated, maxValidity && date ? after(maxValidity) : Infinity);
}

/** Refuses a Release file from a server whose time has not come, or is over. */
export function checkDates(release: Release, label: string, settings: SignatureSettings, context: Context): void {
  const { verificationDate = new Date(), allowUnsigned } = context.options;
  const refuse = (code: "INDEX_EXPIRED" | "INDEX_NOT_YET_VALID", reason: string, wayOut: string): void => {
    if (!allowUnsigned) throw new RepoError(code, label, `${reason}; ${wayOut}`);
    context.warn(`${label}: ${reason}`);
  };
  if (settings.ignoreDates) return;
  const latest = Math.max(Date.now(), Number(verificationDate)) + (settings.maxFuture || MAX_FUTURE) * 1000;
  if (release.date && Number(release.date) > latest) {
    const reason = `its Date, ${timeOf(release.date)}, is in the future`;
    refuse("INDEX_NOT_YET_VALID", reason, "check this machine's clock, or set check-date=no");
  }
  const end = endOf(release, settings);
  if (settings.ignoreValidUntil || end >= Number(verificationDate)) return;
  const limit = end === Number(release.validUntil) ? "its Valid-Until date" : "the end that its source allows it";
  refuse("INDEX_EXPIRED", `${limit}, ${timeOf(end)}, has passed`, "for an old snapshot, give a verification date");
}

/** What pins can select a repository by. `Suite` and `Version` change with every release, and apt lets them. */
function identityOf({
  origin,
  label,
  codename,
  notAutomatic,
  butAutomaticUpgrades,
}: Release): Record<string, string | undefined> {
  const priority = notAutomatic ? (butAutomaticUpgrades ? "100" : "1") : "500";
  return { Origin: origin, Label: label, Codename: codename, "default priority": priority };
}

/** How a Release file stands to the one before it. */
export function compareReleases(earlier: Uint8Array, later: Uint8Array, file: string): Succession {
  const [old, now] = [earlier, later].map((bytes) => parseRelease(bytes, { file, onWarning: () => {} }));
  const [was, is] = [old, now].map(identityOf);
  // A key that is lost must not shut a repository out for ever.
  const isBinding = Number(old.validUntil ?? 0) > Date.now();
  const changed = Object.keys(was).filter((name) => was[name] !== is[name]);
  return {
    isOlder: Number(now.date ?? 0) < Number(old.date ?? 0),
    changes: changed.map((name) => `its ${name} has changed from "${was[name] ?? ""}" to "${is[name] ?? ""}"`),
    signers: listItems(isBinding ? old.stanza.get("Signed-By") : "").filter((word) => /^[\da-f]{40,64}!?$/i.test(word)),
  };
}
