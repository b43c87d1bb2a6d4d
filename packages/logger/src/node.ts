export { FileAppender, type FileAppenderOptions } from "./file-appender.js";
export {
  SyslogAppender,
  type SyslogAppenderOptions,
  type SyslogDestination,
  type SyslogFacility,
} from "./syslog-appender.js";
