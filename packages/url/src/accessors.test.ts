import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Url } from "./index.js";
import { failure } from "./testing/failure.js";

test("getters give each component decoded or encoded", () => {
  const url = new Url("https://k%C3%AFm:a:%40@b%C3%BCro.example:81/x%20y;m=%31,n?q=a+b&q=c%26&&flag#p%201");
  const both = (get: (encoding?: "encoded") => unknown) => [get(), get("encoded")];
  expect({
    whole: [url.getScheme(), url.getAuthority(), url.getPort(), url.getPathData()],
    username: both((e) => url.getUsername(e)),
    password: both((e) => url.getPassword(e)),
    host: both((e) => url.getHost(e)),
    pathName: both((e) => url.getPathName(e)),
    fragment: both((e) => url.getFragment(e)),
    params: [url.getPathParams(), url.getPathParamsVec(), url.getPathParamsArray()],
    paramMap: both((e) => Object.fromEntries(url.getPathParamsMap(e))),
    param: both((e) => url.getPathParam("m", e)),
    query: [url.getQueryString(), url.getQueryStringVec(), url.getQueryStringArray().length],
    queryMap: both((e) => Object.fromEntries(url.getQueryStringMap(e))),
    queryParam: [...both((e) => url.getQueryParam("q", e)), url.getQueryParam("absent")],
  }).toEqual({
    whole: ["https", "k%C3%AFm:a:%40@b%C3%BCro.example:81", "81", "/x%20y;m=%31,n"],
    username: ["kïm", "k%C3%AFm"],
    password: ["a:@", "a:%40"],
    host: ["büro.example", "b%C3%BCro.example"],
    pathName: ["/x y", "/x%20y"],
    fragment: ["p 1", "p%201"],
    params: ["m=%31,n", ["m=%31", "n"], ["m=%31", "n"]],
    paramMap: [
      { m: "1", n: "" },
      { m: "%31", n: "" },
    ],
    param: ["1", "%31"],
    query: ["q=a+b&q=c%26&&flag", ["q=a+b", "q=c%26", "", "flag"], 4],
    queryMap: [
      { q: "c&", flag: "" },
      { q: "c%26", flag: "" },
    ],
    queryParam: ["c&", "c%26", ""],
  });
});

test("a plus is a plus, and a path without parameters has no semicolon", () => {
  const url = new Url("http://h/g++?q=a+b");
  expect([url.getPathData(), url.getPathParamsVec(), url.getQueryParam("q")]).toEqual(["/g++", [], "a+b"]);
});

test("either credential counts as credentials", () => {
  const found = ["u:p@", "u@", ":p@", ""].map((it) => new Url(`http://${it}h/`).hasCredentialsInAuthority());
  expect(found).toEqual([true, true, true, false]);
});

test("a NUL or bytes that are not UTF-8 fail in the getter that meets them", () => {
  const url = new Url("http://h/%00?bad=%E9&good=1");
  expect(failure(() => url.getPathName()).name).toBe("UrlDecodingException");
  expect(failure(() => url.getQueryStringMap()).code).toBe("URL_DECODING");
  expect([url.getPathName("encoded"), url.getQueryParam("good")]).toEqual(["/%00", "1"]);
});

describe("setters", () => {
  const start = "http://u@h/p;z=9?z=9&e=";
  const ascii = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

  test.each<[string, unknown[], string]>([
    ["setScheme", ["FTP"], "ftp://u@h/p;z=9?z=9&e="],
    ["setAuthority", ["a:b%20@[::1]:2"], "http://a:b%20@[::1]:2/p;z=9?z=9&e="],
    ["setUsername", ["a:b@c"], "http://a%3Ab%40c@h/p;z=9?z=9&e="],
    ["setUsername", ["a%2fb", "encoded"], "http://a%2fb@h/p;z=9?z=9&e="],
    ["setPassword", ["a:/b"], "http://u:a:%2Fb@h/p;z=9?z=9&e="],
    ["setHost", ["Ö.example"], "http://u@%C3%B6.example/p;z=9?z=9&e="],
    ["setHost", ["%c3%b6.example"], "http://u@%C3%B6.example/p;z=9?z=9&e="],
    ["setPort", [8080], "http://u@h:8080/p;z=9?z=9&e="],
    ["setPathData", ["/a;b;c"], "http://u@h/a;b;c?z=9&e="],
    ["setPathName", ["/1% ü;?"], "http://u@h/1%25%20%C3%BC%3B%3F;z=9?z=9&e="],
    ["appendPathName", ["/a b/"], "http://u@h/p/a%20b/;z=9?z=9&e="],
    ["setPathParams", [""], "http://u@h/p?z=9&e="],
    ["setPathParamsVec", [["b", "a=1"]], "http://u@h/p;b,a=1?z=9&e="],
    ["setPathParamsArray", [["b"]], "http://u@h/p;b?z=9&e="],
    ["setPathParamsMap", [{ b: "1,2", "a=": "=" }], "http://u@h/p;a%3D==,b=1%2C2?z=9&e="],
    ["setPathParam", ["a", "?"], "http://u@h/p;a=%3F,z=9?z=9&e="],
    ["deletePathParam", ["z"], "http://u@h/p?z=9&e="],
    ["setQueryString", ["?x"], "http://u@h/p;z=9??x"],
    ["setQueryStringVec", [["b", "a"]], "http://u@h/p;z=9?b&a"],
    ["setQueryStringArray", [[]], "http://u@h/p;z=9"],
    [
      "setQueryStringMap",
      [
        new Map([
          ["b", ""],
          ["a", "1"],
        ]),
      ],
      "http://u@h/p;z=9?a=1&b",
    ],
    ["setQueryParam", ["m", "x&y=z #"], "http://u@h/p;z=9?e&m=x%26y=z%20%23&z=9"],
    ["deleteQueryParam", ["z"], "http://u@h/p;z=9?e="],
    ["setFragment", [ascii], `${start}#%20!%22%23$%25&'()*+,-./:;%3C=%3E?@%5B%5C%5D%5E_%60%7B%7C%7D~`],
  ])("%s(%j)", (method, values, complete) => {
    const url = new Url(start);
    Reflect.get(url, method).apply(url, values);
    expect(url.asCompleteString()).toBe(complete);
  });

  test.each<[string, unknown[], string]>([
    ["setScheme", [""], "URL_BAD_COMPONENT"],
    ["setScheme", ["dvd"], "URL_NOT_ALLOWED"],
    ["setScheme", ["ldap"], "URL_NOT_ALLOWED"],
    ["setAuthority", ["new@good:0"], "URL_BAD_COMPONENT"],
    ["setHost", [""], "URL_NOT_ALLOWED"],
    ["setHost", ["a/b"], "URL_BAD_COMPONENT"],
    ["setPort", [1.5], "URL_BAD_COMPONENT"],
    ["setPathName", ["relative"], "URL_NOT_ALLOWED"],
    ["setPathName", ["/a;b", "encoded"], "URL_BAD_COMPONENT"],
    ["setPathParams", ["a?b"], "URL_BAD_COMPONENT"],
    ["setQueryString", ["a#b"], "URL_BAD_COMPONENT"],
    ["setQueryStringVec", [["a&b"]], "URL_BAD_COMPONENT"],
    ["assign", ["nfs:/x"], "URL_NOT_ALLOWED"],
  ])("%s(%j) fails and changes nothing", (method, values, code) => {
    const url = new Url(start);
    expect(failure(() => Reflect.get(url, method).apply(url, values)).code).toBe(code);
    expect(url.asCompleteString()).toBe(start);
  });

  test("a URL can be built from nothing", () => {
    const url = new Url();
    url.setPathName("pub");
    url.setHost("h");
    url.setScheme("https");
    expect(url.asString()).toBe("https://h/pub");
  });

  test.each(["http://h/a", "http://h/a/", "http://h/a//"])("appending to %s leaves one slash", (base) => {
    const url = new Url(base);
    url.appendPathName("b");
    expect(url.asString()).toBe("http://h/a/b");
  });

  test("an escaped double slash still decodes to two", () => {
    expect(new Url("ftp://h//etc").getPathName()).toBe("//etc");
  });
});

describe("ldap", () => {
  test("the query's fields are positional", () => {
    const url = new Url("ldap://h/dc=x?cn,mail?sub");
    expect(Object.fromEntries(url.getQueryStringMap())).toEqual({ attrs: "cn,mail", scope: "sub" });
    url.setQueryStringMap({ filter: "(cn=who?)" });
    expect([`${url}`, url.getQueryParam("filter")]).toEqual(["ldap://h/dc=x???(cn=who%3F)?", "(cn=who?)"]);
  });

  test("other parameter operations are not supported", () => {
    const url = new Url("ldap://h/dc=x?1?2?3?4?5");
    const actions = [
      () => url.getQueryStringMap(),
      () => url.setQueryStringMap({ colour: "red" }),
      () => url.setQueryParam("scope", "base"),
      () => url.getPathParamsMap(),
      () => url.setPathParam("a", "b"),
    ];
    expect(actions.map((action) => failure(action).code)).toEqual(Array(5).fill("URL_NOT_SUPPORTED"));
  });
});

describe("round trips", () => {
  const options = { seed: 6, numRuns: 500 };
  const text = fc
    .string({ unit: fc.oneof(fc.constantFrom(..."%/:;?#@&=,+ {}"), fc.string({ unit: "binary", maxLength: 1 })) })
    .map((it) => it.replaceAll("\0", ""));
  const word = text.filter((it) => it !== "");
  const map = fc.array(fc.tuple(word, text), { maxLength: 4 }).map((pairs) => new Map(pairs));

  test("any decoded components survive printing and parsing", () => {
    const parts = fc.record({ user: word, password: text, path: text, params: map, query: map, fragment: text });
    const property = fc.property(fc.constantFrom("https", "ftp", "other"), parts, (scheme, given) => {
      const url = new Url(`${scheme}://h`);
      url.setUsername(given.user);
      url.setPassword(given.password);
      url.setPathName(`/${given.path}`);
      url.setPathParamsMap(given.params);
      url.setQueryStringMap(given.query);
      url.setFragment(given.fragment);
      const read = new Url(url.asCompleteString());
      expect({
        user: read.getUsername(),
        password: read.getPassword(),
        path: read.getPathName().slice(1),
        params: read.getPathParamsMap(),
        query: read.getQueryStringMap(),
        fragment: read.getFragment(),
      }).toEqual(given);
      expect(new Url(url.toURL()).getQueryStringMap()).toEqual(given.query);
    });
    fc.assert(property, options);
  });

  test("any text is refused with a UrlException or prints to an equal URL", () => {
    const piece = fc.constantFrom(..."/:;?#@.=&a1", "//", "%2F", "%", "[::1]", "Host");
    const start = fc.constantFrom("", "http://", "ftp://h", "dir:", "file:", "ldap:", "other:");
    const property = fc.property(start, fc.array(piece), (prefix, pieces) => {
      let url: Url;
      try {
        url = new Url(prefix + pieces.join(""));
      } catch (error) {
        expect((error as Error).name).toMatch(/^Url\w+Exception$/);
        return;
      }
      expect(new Url(url.asCompleteString()).asCompleteString()).toBe(url.asCompleteString());
    });
    fc.assert(property, { ...options, numRuns: 3000 });
  });
});
