import { messageOf } from "@solvkit/errors/internal";
import type { Backend, BackendContext, InstalledPackage } from "./backend.js";
import { CommitError } from "./commit-error.js";
import type { CommitStep } from "./steps.js";

/** A back end's work in one commit. */
export interface Session {
  prepare(): Promise<void>;
  installed(): InstalledPackage[] | Promise<InstalledPackage[]>;
  rehearse(): CommitStep[] | Promise<CommitStep[]>;
  apply(step: CommitStep): ReturnType<Backend["apply"]>;
  finish?(status: "done" | "failed" | "aborted"): Promise<void>;
}

/** A back end that keeps its state by commit, so that one object can serve several, even at the same time. */
export function sessionBackend(open: (context: BackendContext) => Session): Required<Backend> {
  const sessions = new WeakMap<BackendContext, Session>();
  function sessionOf(context: BackendContext): Session {
    const session = sessions.get(context) ?? open(context);
    sessions.set(context, session);
    return session;
  }
  return {
    async prepare(context) {
      try {
        await sessionOf(context).prepare();
      } catch (cause) {
        if (cause instanceof CommitError) throw cause;
        throw new CommitError("ROOT_UNUSABLE", `Cannot prepare ${context.root}: ${messageOf(cause)}`, { cause });
      }
    },
    installed: (context) => sessionOf(context).installed(),
    rehearse: (context) => sessionOf(context).rehearse(),
    apply: (step, context) => sessionOf(context).apply(step),
    finish: (status, context) => sessionOf(context).finish?.(status),
  };
}
