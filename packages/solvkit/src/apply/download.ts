import type { Solvable, SolvableJson } from "@solvkit/core";
import { downloadPackages, type TransferOptions } from "@solvkit/repos";
import { rootOf, type Session } from "../catalog/session.js";

/** Where to put package files. */
export interface DownloadOptions extends Pick<TransferOptions, "signal" | "onProgress"> {
  /** The folder, which is made if need be. Files get their own names in it. */
  readonly dest: string;
}

/** A package whose verified file is on disk. */
export interface DownloadedPackage extends SolvableJson {
  readonly path: string;
  readonly size: number;
  /** `cached` if the right file was there already. */
  readonly status: "downloaded" | "cached";
}

/** Downloads those of `solvables` that have a file, with the keys and credentials that loaded them. */
export async function downloadSolvables(
  session: Session,
  solvables: readonly Solvable[],
  options: DownloadOptions,
  forCommit?: { readonly inPlace: boolean; readonly onSigningKey: (key: string) => void },
): Promise<Map<Solvable, DownloadedPackage>> {
  const files = await session.loaded.filesOf(solvables);
  const real = solvables.filter((_, index) => files[index] !== undefined);
  const results = await downloadPackages(
    files.filter((file) => file !== undefined),
    { ...session.options, root: rootOf(session.options), ...options, ...forCommit },
  );
  return new Map(real.map((solvable, index) => [solvable, { ...solvable.toJSON(), ...results[index] }]));
}
