/** The name of a package file. Delta and patch rpms are not whole packages. */
export const RPM_FILE: RegExp = /(?<!\.delta|\.patch)\.rpm$/;
