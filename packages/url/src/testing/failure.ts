import type { UrlException } from "../errors.js";

/** What an action throws; an action that succeeds fails the test. */
export function failure(action: () => unknown): { name: string; code: string; message: string } {
  try {
    action();
  } catch (error) {
    const { name, code, message } = error as UrlException;
    return { name, code, message };
  }
  throw new Error("Nothing was thrown");
}
