import type { Context } from "../harness/check.js";

/** Lets several checks report on one piece of work, which the first of them does. */
export function shared<Result>(work: (context: Context) => Promise<Result>): (context: Context) => Promise<Result> {
  let result: Promise<Result> | undefined;
  return (context) => {
    result ??= work(context);
    return result;
  };
}
