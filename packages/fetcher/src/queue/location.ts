import { posix } from "node:path";
import { joinInside } from "@solvkit/io";
import type { Expectation } from "../transfer/request.js";

/** A file or directory on a set of media. */
export interface OnMediaLocation extends Expectation {
  /** The path below the medium's root, as plain text. */
  path: string;
  /** The medium. Default: 1. */
  mediaNumber?: number | undefined;
  /** Makes any failure, a failed check included, skip this location and not end the run. */
  optional?: boolean | undefined;
}

/** A copy of the location whose path has no dot segments but leading `..`, and no slash at either end. */
export function normalizeLocation(location: OnMediaLocation | string): OnMediaLocation {
  const given = typeof location === "string" ? { path: location } : location;
  return { ...given, path: posix.join(".", given.path).replace(/\/$/, "") };
}

/** Where a normalized media path lies below a local directory, which it cannot leave. */
export function localPath(directory: string, path: string): string {
  return joinInside(directory, path.replace(/(?<=^|\/)\.\.(?=\/|$)/g, "%2E%2E"));
}
