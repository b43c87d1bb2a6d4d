import { describe, expect, it } from "vitest";
import { plan, world } from "../../testing/world.js";

describe("Debian", () => {
  const deb = (system, jobs, flags = {}) => plan({ dist: "deb", ...system }, jobs, flags);

  it("takes the leftmost alternative, where libsolv takes the first name", () => {
    const available = ["app 1; requires: zsh | ash", "ash 1", "zsh 1"];
    expect(deb({ available }, ["install app"])).toBe("+app-1 +zsh-1");
    expect(deb({ available, policy: "libsolv" }, ["install app"])).toBe("+app-1 +ash-1");
  });

  it("reuses an alternative that is installed or requested", () => {
    expect(deb({ installed: ["ash 1"], available: ["app 1; requires: zsh | ash", "zsh 1"] }, ["install app"])).toBe(
      "+app-1",
    );
    expect(deb({ available: ["app 1; requires: zsh | ash", "ash 1", "zsh 1"] }, ["install app", "install ash"])).toBe(
      "+app-1 +ash-1",
    );
  });

  it("moves on when the leftmost fails only further down", () => {
    const available = [
      "app 1; requires: a | b, c | d",
      "a 1",
      "b 1",
      "c 1; requires: e",
      "d 1; requires: e",
      "e 1; conflicts: a",
    ];
    expect(deb({ available }, ["install app"])).toBe("+app-1 +b-1 +c-1 +e-1");
  });

  it("prefers the real package, then the higher Priority", () => {
    expect(
      deb({ available: ["app 1; requires: vi", "aaa 1; provides: vi; priority: required", "vi 1"] }, ["install app"]),
    ).toBe("+app-1 +vi-1");
    expect(
      deb(
        {
          available: [
            "a 1; provides: awk; priority: optional",
            "m 1; provides: awk; priority: required",
            "z 1; provides: awk; priority: extra",
          ],
        },
        ["install ~awk"],
      ),
    ).toBe("+m-1");
  });

  it("meets a versioned dependency only with a versioned provide", () => {
    expect(
      deb({ available: ["app 1; requires: api (>= 2)", "bare 1; provides: api", "full 1; provides: api (= 2)"] }, [
        "install app",
      ]),
    ).toBe("+app-1 +full-1");
  });

  it("meets :any only with Multi-Arch: allowed", () => {
    expect(deb({ available: ["app 1; requires: py:any", "py 1 amd64; multiArch: allowed"] }, ["install app"])).toBe(
      "+app-1 +py-1",
    );
    expect(deb({ available: ["app 1; requires: py:any", "py 1 amd64"] }, ["install app"])).toBe(
      "! nothing provides py:any needed by app-1.all",
    );
  });

  it("gives a foreign package libraries of its own architecture, in step with the installed ones", () => {
    const pool = world({
      dist: "deb",
      installed: ["libc 1 amd64; multiArch: same", "sh 1 amd64; multiArch: foreign"],
      available: ["game 1 i386; requires: libc, sh", "libc 2 i386; multiArch: same", "libc 2 amd64; multiArch: same"],
    });
    pool.archPolicy = "amd64:i386";
    expect(plan(pool, ["install game"])).toBe("-libc-1 +game-1.i386 +libc-2 +libc-2.i386");
  });

  describe("with a foreign architecture", () => {
    const both = (text) => ["amd64", "i386"].map((arch) => `${text} ${arch}; multiArch: same`);
    const mixed = (system, jobs) =>
      plan(Object.assign(world({ dist: "deb", ...system }), { archPolicy: "amd64:i386" }), jobs);

    it("keeps each package on its own architecture", () => {
      expect(
        mixed({ installed: ["tool 1 i386"], available: ["tool 2 amd64", "tool 2 i386"] }, [
          "distUpgrade * [forceBest]",
        ]),
      ).toBe("-tool-1.i386 +tool-2.i386");
    });

    it("takes a bare name for the machine's own architecture", () => {
      expect(mixed({ installed: both("lib 1").slice(1), available: both("lib 1") }, ["install lib"])).toBe("+lib-1");
    });

    it("removes one build and still updates the other", () => {
      expect(mixed({ installed: both("lib 1"), available: both("lib 2") }, ["erase #lib-1.i386", "update *"])).toBe(
        "-lib-1 -lib-1.i386 +lib-2",
      );
    });

    it("cleans up the foreign build that only the removed package needed", () => {
      const installed = [...both("lib 1"), "wine 1 i386; requires: lib", "app 1 amd64; requires: lib"];
      expect(mixed({ installed }, ["erase wine [cleanDeps]"])).toBe("-lib-1.i386 -wine-1.i386");
    });
  });

  it("upgrades a package that the new one breaks", () => {
    expect(
      deb({ installed: ["old 1"], available: ["old 2", "new 1; breaks: old (<< 2); replaces: old (<< 2)"] }, [
        "install new",
      ]),
    ).toBe("-old-1 +new-1 +old-2");
  });

  it("lets a package that conflicts with and replaces another take its place, but only when asked for", () => {
    const mta = "1; provides: mta; conflicts: mta";
    const system = { installed: [`exim ${mta}`], available: [`postfix ${mta}; replaces: mta`, `sendmail ${mta}`] };
    expect(deb(system, ["install postfix"])).toBe("-exim-1 +postfix-1");
    expect(deb(system, ["update *"])).toBe("");
    expect(deb(system, ["install sendmail"])).toBe(
      "! package sendmail-1.all conflicts with mta provided by exim-1.all",
    );
  });

  it("adds only the new recommends of an update", () => {
    expect(
      deb(
        {
          installed: ["app 1; recommends: declined"],
          available: ["app 2; recommends: declined, fresh", "declined 1", "fresh 1"],
        },
        ["update *"],
      ),
    ).toBe("-app-1 +app-2 +fresh-1");
  });
});

describe("Arch Linux", () => {
  it("takes the package of that name, else the first provider by name", () => {
    expect(
      plan({ dist: "arch", available: ["app 1; requires: sh", "bash 1; provides: sh", "sh 1"] }, ["install app"]),
    ).toBe("+app-1 +sh-1");
    expect(
      plan({ dist: "arch", available: ["app 1; requires: gl", "nv 1; provides: gl=2", "mesa 1; provides: gl=1"] }, [
        "install app",
      ]),
    ).toBe("+app-1 +mesa-1");
  });
});

describe("Alpine", () => {
  const apk = (available, jobs) => plan({ dist: "apk", available }, jobs);

  it("takes the highest provided version, then the highest provider priority", () => {
    expect(apk(["a 1; provides: x=1; providerPriority: 9", "b 1; provides: x=2"], ["install ~x"])).toBe("+b-1");
    expect(
      apk(["a 1; provides: x; providerPriority: 1", "b 1; provides: x; providerPriority: 9"], ["install ~x"]),
    ).toBe("+b-1");
  });

  it("takes the highest version that meets a fuzzy constraint", () => {
    expect(apk(["app 1; requires: go~1.7", "go 1.7.1-r0", "go 1.7.9-r2", "go 1.8-r0"], ["install app"])).toBe(
      "+app-1 +go-1.7.9-r2",
    );
  });

  it("keeps two providers of one versioned name apart", () => {
    expect(apk(["a 1; provides: cmd:ed=1", "b 1; provides: cmd:ed=2"], ["install a", "install b"])).toBe(
      "! package b-1.noarch conflicts with cmd:ed provided by a-1.noarch",
    );
    expect(apk(["a 1; provides: ed", "b 1; provides: ed"], ["install a", "install b"])).toBe("+a-1 +b-1");
  });

  it("adds a package once all of its install_if holds", () => {
    const available = ["git 1", "docs 1", "git-doc 1; supplements: (git and docs)"];
    expect(apk(available, ["install git"])).toBe("+git-1");
    expect(apk(available, ["install git", "install docs"])).toBe("+docs-1 +git-1 +git-doc-1");
  });
});
