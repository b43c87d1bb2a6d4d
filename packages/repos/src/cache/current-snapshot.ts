import { markUsed, readSnapshotFile, type SnapshotFile } from "./snapshot-file.js";

/** The snapshot at `path`, if the disk is still as it was when that was made. */
export async function currentSnapshot(path: string): Promise<SnapshotFile | undefined> {
  const snapshot = await readSnapshotFile(path);
  if (snapshot?.hasSettled) {
    const { saveSnapshot } = await import("./save-snapshot.js");
    const { record, observations, baseSum, columns, readAttributes } = snapshot;
    saveSnapshot(path, { record, observations, baseSum }, { columns: [columns], attributes: [readAttributes()] });
  } else if (snapshot) markUsed(path);
  return snapshot;
}
