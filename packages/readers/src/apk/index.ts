export { type ApkIndexOptions, readApkIndex, streamApkIndex } from "./apk-index.js";
export { type ApkPackageInfoOptions, readApkPackageInfo } from "./package-info.js";
