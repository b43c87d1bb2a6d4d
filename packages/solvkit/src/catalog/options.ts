import type { PoolFlags } from "@solvkit/core";
import type { LoadOptions } from "@solvkit/repos";

/** Where the packages come from, and which of them count. */
export interface CatalogOptions extends LoadOptions {
  /**
   * The SPECs that will be asked about. Only what they need is loaded: their package files, groups, patches and apk
   * tags. Without it, groups and patches are always loaded.
   */
  readonly specs?: readonly string[] | undefined;
  /** SPECs of packages to treat as if no repository had them. */
  readonly exclude?: readonly string[] | undefined;
  /** Dependencies to treat as met by the system. */
  readonly assumeProvided?: readonly string[] | undefined;
  /** With `repos`, take a `root` that does not exist as an empty system, which a commit will create. */
  readonly allowMissingRoot?: boolean | undefined;
  readonly poolFlags?: Partial<PoolFlags> | undefined;
}
