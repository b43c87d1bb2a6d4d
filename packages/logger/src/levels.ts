import { oneOf } from "./errors.js";

const LEVELS = ["none", "fatal", "error", "warning", "info", "debug", "debug2", "debug3", "all"] as const;

/** How much to log, least first. Each level includes those before it; only `all` includes custom categories. */
export type LogLevel = (typeof LEVELS)[number];

/** The kind of a message: the upper-case name of a level, or any string of your own. */
export type LogCategory = "FATAL" | "ERROR" | "WARNING" | "INFO" | "DEBUG" | "DEBUG2" | "DEBUG3" | (string & {});

const CATEGORY_BY_LEVEL = new Map<string, string>(LEVELS.map((it) => [it, it === "all" ? "*" : it.toUpperCase()]));

/** The category of a level's own messages; any other name is a category already. */
export function categoryOf(levelOrCategory: string): string {
  return CATEGORY_BY_LEVEL.get(levelOrCategory) ?? levelOrCategory;
}

/** Every category that a level lets through. */
export function categoriesUpTo(level: LogLevel): string[] {
  return LEVELS.slice(1, LEVELS.indexOf(oneOf("log level", level, LEVELS)) + 1).map(categoryOf);
}
