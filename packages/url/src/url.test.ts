import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { Url, UrlException, UrlScheme } from "./index.js";
import { failure } from "./testing/failure.js";

describe("parsing", () => {
  test.each([
    ["HtTp://Mirror.EXAMPLE/Pub", "http://mirror.example/Pub"],
    ["https://mirror.example", "https://mirror.example/"],
    ["https://mirror.example:443/./x/../y", "https://mirror.example:443/./x/../y"],
    ["https://mirror.example:/x", "https://mirror.example/x"],
    ["https://mirror.example:0099/x", "https://mirror.example:0099/x"],
    ["https://:token@mirror.example/x", "https://mirror.example/x"],
    ["https://mirror.example./x", "https://mirror.example./x"],
    ["https://xn--mnchen-3ya.example/", "https://xn--mnchen-3ya.example/"],
    ["https://MÜNCHEN.example/", "https://m%C3%BCnchen.example/"],
    ["https://[2001:db8::f]:8080/", "https://[2001:DB8::F]:8080/"],
    ["https://mirror.example//pub/%2f%2F", "https://mirror.example//pub/%2f%2F"],
    [`https://$\{site}.example/$arch/$\{v:-1}?q={x}#{y}`, `https://$\{site}.example/$arch/$\{v:-1}?q={x}#{y}`],
    ["https://mirror.example/x?", "https://mirror.example/x"],
    ["https://mirror.example/x#", "https://mirror.example/x"],
    ["sftp://mirror.example//root", "sftp://mirror.example/%2Froot"],
    ["hd:///disk", "hd:/disk"],
    ["iso:////disk", "iso:/%2Fdisk"],
    ["file:///var/pkgs", "file:/var/pkgs"],
    ["file://nas/pkgs", "file://nas/pkgs"],
    ["/var/pkgs", "file:/var/pkgs"],
    ["/var/a:b", "file:/var/a:b"],
    ["urn:isbn:123", "urn:isbn:123"],
    ["plugin:cloud?zone=2", "plugin:cloud?zone=2"],
    ["s3+x:bucket", "s3+x:///bucket"],
    ["ldaps:///dc=x;y", "ldaps:///dc=x;y"],
  ])("%s prints as %s", (text, printed) => {
    expect(Url.parseUrl(text).asString()).toBe(printed);
  });

  test.each([
    ...["", "var/pkgs", "1x://h/", ":x", " http://h/", "http://h/ ", "http://h/é", "http://h/%4", "http://h/?a=[1]"],
    ...["http://h/#a#b", "http://h/\n", "http://u@v@h/", "http://h:0/", "http://h:70000/", "http://h:000080/"],
    ...["http://h:8o/", "http://a..b/", "http://-a/", "http://a-/", "http://./", "http://a%2Fb/", "http://a%/"],
    ...["http://[1::2::3]/", "http://[v1.x]/", "http://[::1/", "http://[::1]x/", "http://u{@h/", "http://h/\ud800"],
  ])("%j has a bad component", (text) => {
    expect(failure(() => new Url(text)).code).toBe("URL_BAD_COMPONENT");
  });

  test.each([
    ["nfs:/export", 'The scheme "nfs" needs a host'],
    ["tftp:///x", 'The scheme "tftp" needs a host'],
    ["cd://drive/", 'The scheme "cd" allows no host'],
    ["cd:", 'The scheme "cd" needs a path'],
    ["file://nas:1/x", 'The scheme "file" allows no port'],
    ["file://me@nas/x", 'The scheme "file" allows no user name or password'],
    ["ldap://me@dir.example/", 'The scheme "ldap" allows no user name or password'],
    ["ldap://dir.example/#x", 'The scheme "ldap" allows no fragment'],
  ])("%s is not allowed", (text, message) => {
    expect(failure(() => new Url(text))).toEqual({ name: "UrlNotAllowedException", code: "URL_NOT_ALLOWED", message });
  });

  test("an error names the character and its escape", () => {
    expect(() => new Url("http://h/my repo")).toThrow('The URL\'s path holds " " at offset 3; write it as %20');
    expect(() => new Url("http://h/my repo")).toThrow(UrlException);
    expect(failure(() => new Url(7 as never)).code).toBe("URL_PARSING");
  });
});

describe("printing", () => {
  const text = "ftp://kim:s3cret@h.example:2121/pub;type=i?a=1#top";
  test.each([
    [{}, "ftp://kim@h.example:2121/pub?a=1#top"],
    [{ withPassword: undefined, withHost: undefined }, "ftp://kim@h.example:2121/pub?a=1#top"],
    [{ withPassword: true, withPathParams: true }, text],
    [{ withScheme: false }, "/pub?a=1#top"],
    [{ withUsername: false, withPassword: true }, "ftp://h.example:2121/pub?a=1#top"],
    [{ withHost: false }, "ftp:///pub?a=1#top"],
    [{ withHost: false, emptyAuthority: false }, "ftp:/pub?a=1#top"],
    [{ withPort: false, withQuery: false, withFragment: false }, "ftp://kim@h.example/pub"],
    [{ withPathName: false, withPathParams: true }, "ftp://kim@h.example:2121?a=1#top"],
  ])("under %j", (view, printed) => {
    expect([new Url(text).asString(view), new Url(text).toString(view)]).toEqual([printed, printed]);
  });

  test("bare separators appear on request", () => {
    const url = new Url("http://h");
    expect(url.asString({ emptyPathName: false })).toBe("http://h");
    expect(url.asString({ withPathParams: true, emptyPathParams: true, emptyQuery: true, emptyFragment: true })).toBe(
      "http://h/;?#",
    );
  });

  test("a path cannot pass for a host when the host is hidden", () => {
    expect(new Url("http://h//other/x").asString({ withScheme: false })).toBe("/%2Fother/x");
  });

  test("view options stay with the URL and do not touch the complete form", () => {
    const url = new Url(text);
    const defaults = url.getViewOptions();
    url.setViewOptions({ withPort: false });
    expect(url.getViewOptions()).toEqual({ ...defaults, withPort: false });
    expect(`${url.clone()}`).toBe("ftp://kim@h.example/pub?a=1#top");
    expect([url.asCompleteString(), url.toCompleteString()]).toEqual([text, text]);
  });
});

describe("secrets", () => {
  test("strings, JSON and inspection leave out the password and proxypass", () => {
    const url = new Url("https://kim:s3cret@h/?proxypass=s3cret&x=1&proxy%70ass=s3cret");
    expect([String(url), JSON.stringify({ url }), inspect(url)]).toEqual([
      "https://kim@h/?x=1",
      '{"url":"https://kim@h/?x=1"}',
      "Url(https://kim@h/?x=1)",
    ]);
    expect(inspect(url, { customInspect: false, showHidden: true, depth: 9 })).not.toContain("s3cret");
    expect([url.getPassword(), url.getQueryParam("proxypass")]).toEqual(["s3cret", "s3cret"]);
  });

  test("a URL in the query loses its password too", () => {
    const url = new Url("iso:/?iso=a.iso&url=smb%3A%2F%2Fkim%3As3cret%40nas%2Fisos");
    expect(url.asString()).toBe("iso:/?iso=a.iso&url=smb://kim@nas/isos");
  });

  test.each(["s3 cret", "x@s3cret", "s3cret/x", "s3cret#", "s3cret%"])("the error for %j does not quote it", (word) => {
    expect(failure(() => new Url(`https://kim:${word}@h/`)).message).not.toMatch(/s3|cret/);
  });
});

describe("copies and comparison", () => {
  test("a copy is independent", () => {
    const original = new Url("http://h/a");
    const copies = [new Url(original), original.clone(), new Url().assign(original)];
    original.assign("dir:/b");
    expect([original, ...copies].map(String)).toEqual(["dir:/b", "http://h/a", "http://h/a", "http://h/a"]);
  });

  test("equality and order see the hidden parts", () => {
    const [a, b] = [new Url("http://u:1@h/"), new Url("http://u:2@h/")];
    expect([a.equals(b), Url.compare(a, b), Url.compare(b, a), Url.compare(a, a.clone())]).toEqual([false, -1, 1, 0]);
    expect(new Url("/opt/x").equals(new Url("file:///opt/x"))).toBe(true);
  });
});

describe("WHATWG URLs", () => {
  test.each([
    ["https://kim:p%40@h:8443/a;b?c=d#e", "https://kim:p%40@h:8443/a;b?c=d#e"],
    ["https://:token@h/", "https://:token@h/"],
    ["/opt/a%20b", "file:///opt/a%20b"],
    ["s3:bucket", "s3:bucket"],
    ["https://münchen.example/", "https://xn--mnchen-3ya.example/"],
  ])("%s converts to %s", (text, href) => {
    expect(new Url(text).toURL().href).toBe(href);
  });

  test("secrets can be left behind", () => {
    expect(new Url("https://u:p@h/?proxypass=x").toURL({ withPassword: false }).href).toBe("https://u@h/");
  });

  test("characters that WHATWG leaves bare are escaped", () => {
    const url = Url.fromURL(new URL("https://:t%@h/a|b%?c[]=1#x#y"));
    expect([url.asString(), url.getPassword()]).toEqual(["https://h/a%7Cb%25?c%5B%5D=1#x%23y", "t%"]);
  });

  test("a URL without a WHATWG form fails without showing the password", () => {
    expect(() => new Url("http://u:s3cret@1.2.3.999/").toURL()).toThrow(/^The URL has no WHATWG form[^@]*$/);
  });
});

describe("schemes", () => {
  const builtIn = Url.getRegisteredSchemes();

  test("the registry starts with libzypp's schemes", () => {
    expect(builtIn.join(" ")).toBe(
      "cd cifs dir dvd file ftp hd http https iso ldap ldaps mailto nfs nfs4 plugin sftp smb tftp urn",
    );
    expect([Url.isRegisteredScheme("HTTP"), Url.isRegisteredScheme("gopher")]).toEqual([true, false]);
  });

  test.each([
    ["schemeIsLocal", "cd dir dvd file hd iso"],
    ["schemeIsRemote", "cifs ftp http https nfs nfs4 sftp smb tftp"],
    ["schemeIsVolatile", "cd dvd"],
    ["schemeIsDownloading", "ftp http https sftp tftp"],
  ] as const)("%s holds for %s", (method, names) => {
    const sample = (name: string) => new Url(Url.schemeIsRemote(name) ? `${name}://h/` : `${name}:/x`);
    expect(builtIn.filter((name) => Url[method](name.toUpperCase())).join(" ")).toBe(names);
    expect(builtIn.filter((name) => sample(name)[method]()).join(" ")).toBe(names);
  });

  test("validity needs a scheme, and for ldap a host", () => {
    const urls = [new Url(), new Url("ldap:///dc=x"), new Url("ldap://h/dc=x"), new Url("any:")];
    expect(urls.map((url) => url.isValid())).toEqual([false, false, true, true]);
    expect(new Url().asCompleteString()).toBe("");
  });

  test("known schemes limit the valid names", () => {
    const [generic, ldap] = [new Url(), new Url("ldap://h/")];
    expect([generic.getKnownSchemes(), ldap.getKnownSchemes()]).toEqual([[], ["ldap", "ldaps"]]);
    expect(["LDAPS", "http", "9x"].map((name) => generic.isValidScheme(name))).toEqual([true, true, false]);
    expect(["LDAPS", "http", "9x"].map((name) => ldap.isValidScheme(name))).toEqual([true, false, false]);
  });

  test("a registered scheme brings its rules", () => {
    const rules = new UrlScheme({
      knownSchemes: ["vault"],
      host: "required",
      classes: ["remote"],
      querySeparator: ";",
      secretParams: ["token"],
    });
    expect([Url.registerScheme("safe", rules), Url.registerScheme("Vault", rules)]).toEqual([false, true]);
    const url = new Url("vault://h/x?token=t;v=2");
    expect([`${url}`, url.getQueryParam("token"), url.schemeIsRemote()]).toEqual(["vault://h/x?v=2", "t", true]);
    expect(() => new Url("vault:/x")).toThrow("needs a host");
    expect(() => new UrlScheme({ querySeparator: "#" })).toThrow("separator");
  });

  test("a derived scheme checks every change", () => {
    class RpmOnly extends UrlScheme {
      override check({ pathName }: { pathName: string }) {
        if (!pathName.endsWith(".rpm")) throw new Error("not a package");
      }
    }
    Url.registerScheme("rpm", new RpmOnly());
    const url = new Url("rpm:///a.rpm");
    expect(() => url.setPathName("/a.deb")).toThrow("not a package");
    expect(url.getPathName()).toBe("/a.rpm");
  });
});
