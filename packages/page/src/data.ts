/** A dependency on a package of the plan. */
export interface PageLink {
  /** The position of the package that brings it in, or the name of an installed one that stays. */
  readonly from: number | string;
  readonly kind: "requires" | "recommends" | "supplementedBy";
  readonly dep: string;
}

/** One step of a plan. Sizes are in bytes, and packages refer to each other by position. */
export interface PagePackage {
  readonly name: string;
  readonly version: string;
  readonly arch: string;
  readonly repo: string;
  readonly action: string;
  readonly summary?: string | undefined;
  readonly license?: string | undefined;
  readonly replaces: readonly string[];
  readonly size: number;
  readonly downloadSize: number;
  /** Its size with that of the packages that only it keeps, and their number, itself included. */
  readonly total: number;
  readonly count: number;
  /** The nearest package that every chain to this one passes through. */
  readonly keeper?: number | undefined;
  readonly role: "requested" | "required" | "weak" | "erased";
  /** The last link of the chain from the request. */
  readonly via?: PageLink | undefined;
  readonly neededBy: readonly PageLink[];
}

/** A plan, in the order of its steps. */
export interface PlanPage {
  readonly kind: "plan";
  readonly packages: readonly PagePackage[];
  readonly downloadSize: number;
  readonly installSizeChange: number;
}

/** A line of an explanation, with the lines beneath it. */
export interface PageCause {
  readonly kind: string;
  readonly text: string;
  readonly causes: readonly PageCause[];
}

/** Why something cannot be installed. */
export interface PageProblem {
  readonly summary: string;
  readonly causes: readonly PageCause[];
  readonly solutions: readonly string[];
}

/** A request that cannot be met. */
export interface FailurePage {
  readonly kind: "failure";
  readonly problems: readonly PageProblem[];
}

/** The broken packages of a repository. */
export interface CheckPage {
  readonly kind: "check";
  readonly checked: number;
  readonly broken: readonly { readonly name: string; readonly causes: readonly PageCause[] }[];
  /** The largest first. Members are positions in `broken`. */
  readonly groups: readonly { readonly cause: string; readonly members: readonly number[] }[];
}

/** One difference between two locks. */
export interface PageMove {
  readonly kind: string;
  readonly arch: string;
  readonly name: string;
  readonly from: string;
  readonly to: string;
  readonly why: string;
  /** The names from a requested package down to this one. */
  readonly chain: readonly string[];
}

/** A lock, beside the one before it. */
export interface LockPage {
  readonly kind: "lock";
  readonly moves: readonly PageMove[];
  readonly locked: readonly Pick<PageMove, "arch" | "name" | "to" | "chain">[];
}

/** All that a page shows. */
export type PageData = (PlanPage | FailurePage | CheckPage | LockPage) & {
  readonly title: string;
  readonly notes: readonly string[];
};
