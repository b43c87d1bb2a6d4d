import type { AsyncLocalStorage } from "node:async_hooks";
import type { Appender } from "./appender.js";

/** Where messages go: one appender or several. */
export type LogTarget = Appender | readonly Appender[];

let defaultAppenders: readonly Appender[] = [];
// Made on first use: tracking asynchronous context slows every promise.
let scopes: AsyncLocalStorage<readonly Appender[]> | undefined;

/** Sets where messages go outside any scope, and returns the previous appenders. With no argument, nowhere. */
export function setDefaultLogger(target: LogTarget = []): readonly Appender[] {
  const previous = defaultAppenders;
  defaultAppenders = [target].flat();
  return previous;
}

/** The appenders of the innermost scope, or else the default ones. */
export function getCurrentLogger(): readonly Appender[] {
  return scopes?.getStore() ?? defaultAppenders;
}

/** Sends the messages of `action`, and of all asynchronous work that it starts, to `target` alone. */
export function withLogger<Result>(target: LogTarget, action: () => Result): Result {
  scopes ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
  return scopes.run([target].flat(), action);
}
