import { LoggerError } from "./errors.js";

type DateField = (date: Date) => string;

const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");
const DAY_MS = 86_400_000;

const NAMED_FORMATS = new Map([
  ["ISO8601", "%F %T,%Q"],
  ["ABSOLUTE", "%T,%Q"],
  ["DATE", "%d %b %Y %T,%Q"],
]);

const pad = (value: number, width = 2, fill = "0"): string => String(value).padStart(width, fill);
const hour12 = (date: Date): number => date.getHours() % 12 || 12;
const daysSinceMonday = (date: Date): number => (date.getDay() + 6) % 7;

function daysSinceNewYear(date: Date): number {
  return (Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) - Date.UTC(date.getFullYear(), 0, 1)) / DAY_MS;
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayOf(date: Date): Date {
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + 3 - daysSinceMonday(date), 12);
}

function utcOffset(date: Date): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  return `${date.getTimezoneOffset() > 0 ? "-" : "+"}${pad(Math.floor(minutes / 60))}${pad(minutes % 60)}`;
}

/** strftime's letters in the C locale; a string stands for a longer format. */
const FIELDS: Record<string, DateField | string> = {
  a: (date) => DAYS[date.getDay()].slice(0, 3),
  A: (date) => DAYS[date.getDay()],
  b: (date) => MONTHS[date.getMonth()].slice(0, 3),
  B: (date) => MONTHS[date.getMonth()],
  c: "%a %b %e %T %Y",
  C: (date) => pad(Math.floor(date.getFullYear() / 100)),
  d: (date) => pad(date.getDate()),
  D: "%m/%d/%y",
  e: (date) => pad(date.getDate(), 2, " "),
  F: "%Y-%m-%d",
  g: (date) => pad(thursdayOf(date).getFullYear() % 100),
  G: (date) => String(thursdayOf(date).getFullYear()),
  h: "%b",
  H: (date) => pad(date.getHours()),
  I: (date) => pad(hour12(date)),
  j: (date) => pad(daysSinceNewYear(date) + 1, 3),
  k: (date) => pad(date.getHours(), 2, " "),
  l: (date) => pad(hour12(date), 2, " "),
  m: (date) => pad(date.getMonth() + 1),
  M: (date) => pad(date.getMinutes()),
  n: "\n",
  p: (date) => (date.getHours() < 12 ? "AM" : "PM"),
  P: (date) => (date.getHours() < 12 ? "am" : "pm"),
  Q: (date) => pad(date.getMilliseconds(), 3),
  r: "%I:%M:%S %p",
  R: "%H:%M",
  s: (date) => String(Math.floor(date.getTime() / 1000)),
  S: (date) => pad(date.getSeconds()),
  t: "\t",
  T: "%H:%M:%S",
  u: (date) => String(daysSinceMonday(date) + 1),
  U: (date) => pad(Math.floor((daysSinceNewYear(date) + 7 - date.getDay()) / 7)),
  V: (date) => pad(Math.floor(daysSinceNewYear(thursdayOf(date)) / 7) + 1),
  w: (date) => String(date.getDay()),
  W: (date) => pad(Math.floor((daysSinceNewYear(date) + 7 - daysSinceMonday(date)) / 7)),
  x: "%D",
  X: "%T",
  y: (date) => pad(date.getFullYear() % 100),
  Y: (date) => String(date.getFullYear()),
  z: utcOffset,
  Z: (date) => date.toLocaleTimeString("en-US", { timeZoneName: "short" }).replace(/.*\s/, ""),
  "%": () => "%",
};

/** Compiles a strftime format, or the name of one, for local time. `%Q` gives milliseconds. */
export function compileDateFormat(format: string): DateField {
  const pieces = (NAMED_FORMATS.get(format) ?? format).split(/(%.?)/s).map((piece): DateField => {
    if (!piece.startsWith("%")) return () => piece;
    const field = FIELDS[piece.slice(1)];
    if (field === undefined) {
      throw new LoggerError("LOG_BAD_PATTERN", `Unknown "${piece}" in the date format ${JSON.stringify(format)}`);
    }
    return typeof field === "string" ? compileDateFormat(field) : field;
  });
  return (date) => pieces.reduce((text, piece) => text + piece(date), "");
}
