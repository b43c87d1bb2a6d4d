/** The main file of each layout, newest first: a conversion may leave the older one behind. */
export const RPMDB_FILES = ["rpmdb.sqlite", "Packages.db", "Packages"];

/** Where systems keep the database: current ones, older ones, those built with OSTree, and Debian's rpm. */
export const RPMDB_FOLDERS = ["usr/lib/sysimage/rpm", "var/lib/rpm", "usr/share/rpm", "root/.rpmdb"];
