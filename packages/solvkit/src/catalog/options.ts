import type { PoolFlags } from "@solvkit/core";
import type { ManagerName } from "@solvkit/managers";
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
  /** The tool whose answer to give. Default: the root's, or else the one that the repositories are meant for. */
  readonly manager?: ManagerName | undefined;
  /** Settings of the manager under its own names for them, such as `install_weak_deps`. They override the root's. */
  readonly setopt?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /** apt's `-t`, for every request and query. */
  readonly targetRelease?: string | undefined;
  readonly poolFlags?: Partial<PoolFlags> | undefined;
}
