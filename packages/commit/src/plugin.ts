export { CommitPlugin, type PluginStreams } from "./plugins/commit-plugin.js";
export { encodeFrame, type Frame, FrameDecoder, type FrameInit } from "./plugins/frame.js";
export type { PluginStep } from "./plugins/step-list.js";
