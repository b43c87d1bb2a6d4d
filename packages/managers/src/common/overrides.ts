import { booleanOf } from "@solvkit/repos/internal";

/** One `--setopt KEY=VALUE`. */
export interface Override {
  readonly key: string;
  readonly value: string;
}

/** The settings that the caller gave, under the tool's own names, and the way to warn about any setting. */
export class Overrides {
  /** In the order given. A key may come more than once. */
  readonly all: readonly Override[];
  readonly warn: (message: string) => void;
  private readonly taken = new Set<Override>();

  constructor(given: Readonly<Record<string, string | readonly string[]>>, warn: (message: string) => void) {
    this.all = Object.entries(given).flatMap(([key, values]) => [values].flat().map((value) => ({ key, value })));
    this.warn = warn;
  }

  /** The overrides that pass the test. They count as known to the manager from now on. */
  take(test: (key: string) => boolean): Override[] {
    const found = this.all.filter(({ key }) => test(key));
    for (const override of found) this.taken.add(override);
    return found;
  }

  /** The last value of a switch; undefined if it is not given. */
  flag(key: string): boolean | undefined {
    return booleanOf(this.take((given) => given === key).at(-1)?.value, key, "--setopt");
  }

  /** Warns of each override that the manager did not take. */
  reportUnknown(manager: string): void {
    const keys = this.all.filter((override) => !this.taken.has(override)).map(({ key }) => key);
    for (const key of new Set(keys)) this.warn(`"${key}" is not a setting of ${manager} that solvkit honours`);
  }
}
