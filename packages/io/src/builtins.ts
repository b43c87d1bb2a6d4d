// Node.js modules, fetched on first use. A static `import` would load each at start-up, and that of
// "node:fs" would also load the streams behind its lazy getters.

/** `node:fs`. */
export const fs = () => process.getBuiltinModule("node:fs");
/** `node:path`. */
export const nodePath = () => process.getBuiltinModule("node:path");
/** `node:os`. */
export const os = () => process.getBuiltinModule("node:os");
/** `node:zlib`. */
export const zlib = () => process.getBuiltinModule("node:zlib");
/** `node:crypto`. */
export const crypto = () => process.getBuiltinModule("node:crypto");
