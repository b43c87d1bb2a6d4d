export type { Backend, BackendContext, InstalledPackage, StepProgress } from "./backend.js";
export { type CommitOptions, type CommitResult, commit } from "./commit.js";
export { CommitError, type CommitErrorCode } from "./commit-error.js";
export { type DpkgOptions, dpkgBackend } from "./dpkg/backend.js";
export type { PackageFiles } from "./package-files.js";
export { type PackageRecord, type RecordEntry, readRecord } from "./record/record-file.js";
export { rootJobs, unfinishedPackages } from "./root-jobs.js";
export { type RpmOptions, rpmBackend } from "./rpm/backend.js";
export type { CommitEvent, CommitStep, StepStage } from "./steps.js";
