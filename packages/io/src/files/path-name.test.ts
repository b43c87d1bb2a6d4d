import { homedir, userInfo } from "node:os";
import { expect, test } from "vitest";
import { PathName } from "../index.js";

test.each([
  // written, normal, dirName, baseName, absoluteName, relativeName
  ["", "", "", "", "", ""],
  ["/..", "/", "/", "/", "/", "."],
  ["x/..", ".", ".", ".", "/", "."],
  ["srv//old/../www/", "./srv/www", "./srv", "www", "/srv/www", "./srv/www"],
  ["../up", "../up", "..", "up", "/up", "../up"],
  [".hidden", "./.hidden", ".", ".hidden", "/.hidden", "./.hidden"],
  ["\\etc\\zypp", "/etc/zypp", "/etc", "zypp", "/etc/zypp", "./etc/zypp"],
  ["~no-such-user/a", "./~no-such-user/a", "./~no-such-user", "a", "/~no-such-user/a", "./~no-such-user/a"],
])("takes %j apart", (written, ...expected) => {
  const path = new PathName(written);
  expect([path, path.dirName(), path.baseName(), path.absoluteName(), path.relativeName()].map(String)).toEqual(
    expected,
  );
});

test("joins and extends", () => {
  const etc = new PathName("/etc");
  const paths = [etc.cat("/a"), etc.cat(""), etc.cat("~"), new PathName().cat("a"), etc.extend(".old")];
  expect(paths.map(String)).toEqual(["/etc/a", "/etc", "/etc/~", "./a", "/etc.old"]);
  expect([etc.absolute(), etc.relative(), etc.empty(), etc.equals("//etc/.")]).toEqual([true, false, false, true]);
});

test("expands home directories", () => {
  expect(new PathName("~/a").equals(`${homedir()}/a`)).toBe(true);
  if (process.platform === "linux")
    expect(new PathName(`~${userInfo().username}`).equals(userInfo().homedir)).toBe(true);
});
