export {
  ConsoleAppender,
  type ConsoleLike,
  type ConsoleMethod,
  PinoAppender,
  type PinoLike,
  type PinoMethod,
} from "./adapters.js";
export { Appender, type AppenderOptions, NullAppender, StderrAppender } from "./appender.js";
export { LoggerError, type LoggerErrorCode } from "./errors.js";
export type { LogCategory, LogLevel } from "./levels.js";
export { Logger, type LogMessage } from "./logger.js";
export { LogPattern } from "./pattern.js";
export type { LogRecord, SourcePosition } from "./record.js";
export { getCurrentLogger, type LogTarget, setDefaultLogger, withLogger } from "./scope.js";
