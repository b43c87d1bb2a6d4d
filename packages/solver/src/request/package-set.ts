/** Some packages, or all of them. */
export class PackageSet {
  everything = false;
  private readonly members = new Set<number>();

  get isEmpty(): boolean {
    return !this.everything && this.members.size === 0;
  }

  has(p: number): boolean {
    return this.everything || (this.members.size > 0 && this.members.has(p));
  }

  add(p: number): void {
    this.members.add(p);
  }
}
