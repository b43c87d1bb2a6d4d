import { type Policy, Pool, type Repo } from "@solvkit/core";

export function newRepo(policy: Policy = "native"): Repo {
  return new Pool({ policy }).addRepo("test");
}

/** Options that collect the warnings. */
export function listening(): { warnings: string[]; onWarning(warning: { message: string }): void } {
  const warnings: string[] = [];
  return { warnings, onWarning: ({ message }) => void warnings.push(message) };
}

/** The errors other than a ReadError that `read` throws when each byte in turn is changed, and at each cut. */
export function crashesOf(sample: Uint8Array, read: (repo: Repo, bytes: Uint8Array) => unknown, step = 1): string[] {
  const crashes: string[] = [];
  const repo = newRepo();
  for (let at = 0; at < sample.length; at += step) {
    const changed = (byte: number) => Uint8Array.from(sample).fill(byte, at, at + 1);
    for (const bytes of [sample.subarray(0, at), changed(sample[at] ^ 1), changed(255)]) {
      const before = repo.size;
      try {
        read(repo, bytes);
      } catch (error) {
        if (error.name !== "ReadError" || repo.size !== before) crashes.push(`${at}: ${error.stack}`);
      }
    }
    repo.clear();
  }
  return crashes;
}
