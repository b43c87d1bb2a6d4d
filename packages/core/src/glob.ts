type CharacterTest = (character: string) => boolean;
const STAR = null;

export function hasGlob(text: string): boolean {
  return /[*?[]/.test(text);
}

function classTest(body: string): CharacterTest {
  const negated = body[0] === "!" || body[0] === "^";
  const ranges = [...body.slice(negated ? 1 : 0).matchAll(/(.)(?:-(.))?/gs)];
  return (character) => ranges.some(([, from, to = from]) => character >= from && character <= to) !== negated;
}

function compile(pattern: string): (CharacterTest | typeof STAR)[] {
  return [...pattern.matchAll(/\[([!^]?\]?[^\]]*)\]|\\(.)|(.)/gs)].map(([, body, escaped, plain]) => {
    if (body !== undefined) return classTest(body);
    if (plain === "*") return STAR;
    return plain === "?" ? () => true : (character) => character === (escaped ?? plain);
  });
}

/** A shell-style matcher in which `*` also matches `/`. It backs up only to the last `*`, so no pattern is slow. */
export function globMatcher(pattern: string, ignoreCase = false): (text: string) => boolean {
  const steps = compile(ignoreCase ? pattern.toLowerCase() : pattern);
  return (given) => {
    const text = ignoreCase ? given.toLowerCase() : given;
    let step = 0;
    let starStep = -1;
    let starAt = 0;
    for (let at = 0; at < text.length; ) {
      if (steps[step] === STAR) {
        starStep = ++step;
        starAt = at;
      } else if (steps[step]?.(text[at])) {
        step++;
        at++;
      } else if (starStep < 0) return false;
      else {
        step = starStep;
        at = ++starAt;
      }
    }
    while (steps[step] === STAR) step++;
    return step === steps.length;
  };
}

/** Matches `pattern` exactly, or as a glob if that is allowed. */
export function textMatcher(pattern: string, glob = false, ignoreCase = false): (text: string) => boolean {
  if (glob && hasGlob(pattern)) return globMatcher(pattern, ignoreCase);
  const lower = pattern.toLowerCase();
  return ignoreCase ? (text) => text.toLowerCase() === lower : (text) => text === pattern;
}
