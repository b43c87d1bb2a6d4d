import type { Random } from "../../harness/random.js";
import type { Build } from "./build.js";
import { availableIn, type World } from "./world.js";

/** One of the keys, each as often as its weight says. */
export function weighted<Key extends string>(random: Random, weights: Readonly<Record<Key, number>>): Key {
  return random.pick((Object.keys(weights) as Key[]).flatMap((key) => Array<Key>(weights[key]).fill(key)));
}

/** The value, now and then; for spreading into a request or a set of files. */
export function sometimes<Value>(random: Random, chance: number, value: Value): Value | undefined {
  return random.chance(chance) ? value : undefined;
}

/** Picks the subjects of requests and settings from a world. */
export class Subjects {
  readonly #random: Random;
  readonly #available: readonly Build[];
  readonly #installed: readonly Build[];

  constructor(random: Random, world: World) {
    this.#random = random;
    this.#available = availableIn(world);
    this.#installed = world.installed.map(({ build }) => build);
  }

  available(): Build {
    return this.#random.pick(this.#available);
  }

  /** An available one if nothing is installed. */
  installed(): Build {
    return this.#installed.length > 0 ? this.#random.pick(this.#installed) : this.available();
  }

  /** More often than not, one whose name is not installed. */
  wanted(): Build {
    const fresh = this.#available.filter(({ name }) => !this.#installed.some((build) => build.name === name));
    return fresh.length > 0 && this.#random.chance(0.5) ? this.#random.pick(fresh) : this.available();
  }

  /** A provided name, if there is any. */
  virtual(): string {
    const provides = this.#available.flatMap((build) => build.provides);
    return (provides.length > 0 ? this.#random.pick(provides) : this.available()).name;
  }

  /** One different text, or at times two or three. */
  several(make: () => string): string[] {
    return [...new Set(Array.from({ length: this.#random.pick([1, 1, 1, 1, 2, 2, 3]) }, make))];
  }

  installedNames(): string[] {
    return this.several(() => this.installed().name);
  }
}
