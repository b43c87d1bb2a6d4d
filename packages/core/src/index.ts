export type { Checksum, ChecksumType } from "./attributes/checksum.js";
export type { AttributeKey, DependencyKey } from "./attributes/keys.js";
export type { Location } from "./attributes/location.js";
export {
  Capability,
  type CapabilityOptions,
  type CapabilityParts,
  type CapDetail,
  type CapMatch,
} from "./capability/capability.js";
export type { CapabilityKind, CapabilityOperator } from "./capability/parse.js";
export type { DepPart } from "./deps/dep-lists.js";
export type { BooleanOperator, Comparison, Operator } from "./deps/operators.js";
export { compareVersions, type VersionOptions } from "./dialects/compare-versions.js";
export { SolvkitError } from "./errors.js";
export type { Dataiterator, Datamatch, MatchMode, SearchOptions, TextMatch } from "./model/dataiterator.js";
export type { Attributes, AttributeValue, Datapos } from "./model/datapos.js";
export { Dep, type Relation } from "./model/dep.js";
export type { DepId, RepoId, SolvableId } from "./model/handles.js";
export { Job, type JobAction, type JobOptions, type SetBit } from "./model/job.js";
export type { JobTarget, JobTargetInit } from "./model/job-target.js";
export {
  type FileConflict,
  type NamespaceCallback,
  type NamespaceProviders,
  Pool,
  type PoolOptions,
  type RepoOptions,
} from "./model/pool.js";
export { Repo, type SolvableInit } from "./model/repo.js";
export type { Repodata, RepodataTarget } from "./model/repodata.js";
export type { SelectByDepOptions } from "./model/selection/by-dependency.js";
export type { NameOptions } from "./model/selection/by-name.js";
export type { SelectionElement, SelectionScope } from "./model/selection/elements.js";
export type { SelectOptions } from "./model/selection/select.js";
export { Selection, type SelectionKind } from "./model/selection/selection.js";
export { Solvable, type SolvableJson } from "./model/solvable.js";
export type { Distribution, Policy, PoolFlags } from "./store/settings.js";
export type { VersionMode } from "./version/evr.js";
