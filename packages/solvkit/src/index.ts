export { compareVersions, type Distribution, type Policy, type Solvable, SolvkitError } from "@solvkit/core";
export type { ManagerName, MendedAdvisory, VersionStanding, WorldChange } from "@solvkit/managers";
export { isTransferError } from "@solvkit/repos";
export type { ApplyOptions } from "./apply/commit.js";
export type { ConvertOptions, ConvertResult } from "./apply/convert.js";
export type { DownloadedPackage, DownloadOptions } from "./apply/download.js";
export type { CatalogOptions } from "./catalog/options.js";
export { type Catalog, openCatalog, type ResolveOptions, resolve } from "./catalog.js";
export type { SbomOptions } from "./create-sbom.js";
export type { BrokenPackage, CheckOptions, CheckResult } from "./explain/check.js";
export type { Chain, WhyResult } from "./explain/why.js";
export type { NotKeptOut, WhyNotResult } from "./explain/why-not.js";
export type { DependencyEdge, EdgeKind } from "./graph/edges.js";
export type { Footprint } from "./graph/footprints.js";
export type { PlanGraph, PlanGraphJson } from "./graph/graph.js";
export type { LockChange } from "./lock/changes.js";
export type { LockFailure, LockOptions, LockResult, LockSuccess } from "./lock/create.js";
export type { DownloadLockOptions } from "./lock/download.js";
export type { CheckLockOptions, LockCheck, WriteLockOptions } from "./lock/files.js";
export {
  formatLock,
  type LockBase,
  type LockedPackage,
  type Lockfile,
  type LockInputs,
  type LockRequest,
  type LockTarget,
} from "./lock/format.js";
export type { ResolveLockOptions } from "./lock/install.js";
export {
  answerEdsp,
  checkLock,
  convert,
  createLock,
  createSbom,
  downloadLock,
  readLock,
  refresh,
  renderPage,
  resolveLock,
  writeLock,
} from "./on-demand.js";
export type { PageOptions, PageSubject } from "./page/render.js";
export type { EdspOptions } from "./plan/edsp.js";
export type { Plan, PlanJson, Step } from "./plan/plan.js";
export type { ResolveRequest } from "./plan/request.js";
export type { Failure, FailureJson, Resolution, ResolveProblem } from "./plan/resolution.js";
export type { UnknownPackageError } from "./plan/unknown.js";
export type { PackageDetails, PatchDetails, PatternDetails } from "./queries/details.js";
export type { SourcePackage } from "./sbom/provenance.js";
export type { SbomFormatOptions } from "./sbom/write.js";
