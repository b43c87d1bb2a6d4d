import { invalidArgument } from "../errors.js";
import { globMatcher } from "../glob.js";

const MAX_CLASSES = 32;

/** Groups of vendors between which a package may move. A class is a list of globs; a leading `!` excludes. */
export class VendorClasses {
  readonly classes: readonly (readonly string[])[];
  private readonly masks = new Map<string, number>();

  constructor(classes: readonly (readonly string[])[]) {
    if (classes.length > MAX_CLASSES) throw invalidArgument(`A pool can have at most ${MAX_CLASSES} vendor classes`);
    this.classes = classes.map((patterns) => [...patterns]);
  }

  shareClass(a: string, b: string): boolean {
    return this.classes.length > 0 && (this.mask(a) & this.mask(b)) !== 0;
  }

  private mask(vendor: string): number {
    let mask = this.masks.get(vendor);
    if (mask !== undefined) return mask;
    mask = 0;
    for (const [bit, patterns] of this.classes.entries()) {
      const deciding = patterns.find((pattern) => globMatcher(pattern.replace(/^!/, ""), true)(vendor));
      if (deciding !== undefined && !deciding.startsWith("!")) mask |= 1 << bit;
    }
    this.masks.set(vendor, mask);
    return mask;
  }
}
