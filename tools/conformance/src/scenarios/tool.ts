import type { Answer, Manager, Package, Request, Scenario } from "@solvkit/scenarios";
import type { Random } from "../harness/random.js";
import type { Trial } from "./trial.js";

/** What a real tool made of a scenario. `asked` says that it put a question, which got the default answer. */
export type Reply = { readonly answer: Answer; readonly asked?: boolean } | { readonly skipped: string };

/** One real package manager: how to invent scenarios for it, and how to ask it. */
export interface Tool {
  readonly manager: Manager;
  /** Cached output is used only while this stays the same. */
  version(): string;
  generate(random: Random): Scenario;
  ask(trial: Trial): Promise<Reply>;
  /** Whether the tool finds every dependency of the installed packages met. */
  isConsistent(trial: Trial): Promise<boolean>;
  /** Whether the generator made this system without regard to its dependencies, on purpose. */
  mayBeBroken?(scenario: Scenario): boolean;
  /** The names of the packages that this one takes the place of. */
  replacedBy(pkg: Package): string[];
  /**
   * Whether a plan that the tool did not find meets the request and breaks no pin, hold or policy. A tool whose search
   * is complete has no such plans.
   */
  allows?(trial: Trial, plan: Answer): Promise<boolean>;
}

/** The keys of a request that say how, not what. */
const MODIFIERS = ["recommends", "allowErasing", "cleanDeps", "best", "targetRelease", "setopt"];

/** The other keys, such as `install+remove`. An oracle skips a combination that it has no command for. */
export function verbOf(request: Request, modifiers: readonly string[] = MODIFIERS): string {
  const keys = Object.keys(request).filter((key) => request[key] !== undefined && !modifiers.includes(key));
  return keys.sort().join("+");
}

/** The SPECs under a key of a request; none for `"all"`. */
export function specsOf(request: Request, key: string): string[] {
  const value = request[key];
  return Array.isArray(value) ? value.map(String) : [];
}

/** The request's `setopt`, as `KEY=VALUE`. */
export function settingsOf({ setopt }: Request): string[] {
  return Object.entries(setopt ?? {}).flatMap(([key, values]) => [values].flat().map((value) => `${key}=${value}`));
}

/** The name at the start of a dependency. */
export function nameIn(dependency: string): string {
  return dependency.split(/[\s<=>:]/)[0];
}

/** The reply for output that is neither a plan nor a known refusal. */
export function unreadable(status: number, text: string): Reply {
  return { skipped: `status ${status}: ${text.trim().split("\n").at(-1)?.slice(0, 100)}` };
}
