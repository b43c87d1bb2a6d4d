import type { Solvable } from "@solvkit/core";
import { invalidArgument } from "@solvkit/core/internal";
import type { ManagerName } from "@solvkit/managers";
import type { AdvisoryFilter, Marks, OwnOption, Request } from "@solvkit/managers/internal";
import type { Part } from "@solvkit/repos";
import type { ResolveRequest } from "./request.js";

function advisoryFilter({
  security = false,
  advisories = [],
  cves = [],
  severities = [],
}: ResolveRequest): AdvisoryFilter | undefined {
  const isGiven = security || advisories.length + cves.length + severities.length > 0;
  return isGiven ? { security, ids: advisories, cves, severities } : undefined;
}

/** The metadata, beyond what its SPECs name, that a request needs. An update tells the advisories that it mends. */
export function partsOf(request: ResolveRequest): Part[] {
  const updates = request.update?.length || request.distUpgrade?.length || advisoryFilter(request);
  return [...(updates ? (["patches"] as const) : []), ...(request.buildDep?.length ? (["sources"] as const) : [])];
}

/** A request as a manager takes it. */
export function completeRequest(
  request: ResolveRequest,
  pinned: readonly Solvable[],
  isAutomatic: Marks,
  knowsMarks: boolean,
): Request {
  const { install = [], remove = [], distUpgrade = [], verify = [], reinstall = [], downgrade = [] } = request;
  const { buildDep = [], hostArch, buildProfiles = [], autoremove = false, essential = false } = request;
  const { hold = [], prefer = [], multiversion = [], targetRelease, flags = {} } = request;
  const { recommends, best, allowErasing = false, cleanDeps = false } = request;
  const advisories = advisoryFilter(request);
  const update = request.update ?? (advisories ? "all" : []);
  return {
    ...{ install, remove, update, distUpgrade, verify, reinstall, downgrade, buildDep, autoremove, essential },
    ...{ hostArch, buildProfiles, advisories, hold, prefer, multiversion, targetRelease },
    isSaved: request.saveTestcase !== undefined,
    ...{ recommends, best, allowErasing, cleanDeps, flags, pinned, isAutomatic, knowsMarks },
  };
}

const OWN_OPTIONS: Readonly<Record<OwnOption, string>> = {
  buildDep: "build dependencies",
  advisories: "advisories",
  targetRelease: "a target release",
  hostArch: "a host architecture",
  buildProfiles: "build profiles",
};

/** Refuses what the manager has no notion of, which would otherwise be passed over in silence. */
export function checkTaken(request: Request, name: ManagerName, takes: readonly OwnOption[]): void {
  for (const [option, words] of Object.entries(OWN_OPTIONS) as [OwnOption, string][]) {
    const isGiven = [request[option] ?? []].flat().length > 0;
    if (isGiven && !takes.includes(option)) throw invalidArgument(`A request to ${name} cannot have ${words}`);
  }
}
