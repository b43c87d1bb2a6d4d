/** A `RegExp`, or a string in POSIX extended syntax. In both, the first alternative that fits wins, not the longest. */
export type IniPattern = RegExp | string;

/** A pattern for reading and a template for writing, in which each `%s` stands for the next captured group. */
export interface IniDescriptor {
  readonly pattern: IniPattern;
  readonly template: string;
}

/** How a section starts and, if it can hold other sections, ends. */
export interface SectionDescriptor {
  /** Captures the name. */
  readonly begin: IniDescriptor;
  /** May capture the name. Without an end, a section closes when the next begins. */
  readonly end?: IniDescriptor;
}

/** An entry whose pattern captures the key and the value. */
export interface EntryDescriptor extends IniDescriptor {
  /** `begin` captures the key and the first piece, `end` the last piece; the lines between are taken whole. */
  readonly multiline?: { readonly begin: IniPattern; readonly end: IniPattern };
}

/** An entry that was found. Offsets count from the start of the whole text. */
export interface EntryMatch {
  readonly key: string;
  readonly value: string;
  /** The range that `printValue` replaces on an edit. */
  readonly valueStart: number;
  readonly valueEnd: number;
  /** Where reading goes on; it may be on a later line. */
  readonly end: number;
  /** Comment lines in the middle of the value. An edit moves them above the entry. */
  readonly innerComments?: readonly string[];
  /** The text may mean more than `value`, as `$HOME` does to a shell, so setting the same value rewrites it. */
  readonly isAmbiguous?: boolean;
}

/** Text that started as an entry and cannot be one. Its lines up to `end` are bad. */
export interface EntryFailure {
  readonly problem: string;
  readonly end: number;
}

/** An entry whose quoting is beyond patterns and templates. */
export interface EntrySyntax {
  /** Reads an entry at `start`, whose line's content ends at `limit`. */
  read(text: string, start: number, limit: number): EntryMatch | EntryFailure | undefined;
  /** A new entry, with LF between its lines; `undefined` if this syntax cannot hold it. */
  print(key: string, value: string): string | undefined;
  /** What replaces `old`, the text of the value's range. */
  printValue(value: string, old: string): string;
}

/** The grammar of a kind of file. Of several descriptors the first that matches wins. Switches are off by default. */
export interface IniDialect {
  /** A pattern that starts with `^` claims whole lines, even inside a multi-line value; any other is inline. */
  readonly comments?: readonly IniPattern[];
  readonly sections?: readonly SectionDescriptor[];
  readonly entries: readonly (EntryDescriptor | EntrySyntax)[];
  /** With anything but `exact`, the default, names match in any case and are listed and added in this one. */
  readonly nameCase?: "exact" | "lower" | "upper" | "capitalized";
  /** Patterns match in any case. */
  readonly ignoreCaseInPatterns?: boolean;
  /** A final backslash joins the next line; the backslash and the newline stay in the text. */
  readonly lineCanContinue?: boolean;
  /** A section inside another is a bad line. */
  readonly noNestedSections?: boolean;
  /** Entries may stand outside sections; otherwise they are bad lines. */
  readonly globalValues?: boolean;
  /** Keys and sections of one name stay apart; otherwise the last key wins and sections merge. */
  readonly repeatNames?: boolean;
  /** Keys whose repeats add up to one value, a line each. */
  readonly listKeys?: readonly string[];
  /** Seek inline comments after entries, so that a value may hold the marker. */
  readonly commentsLast?: boolean;
  /** Join the pieces of a multi-line value with nothing instead of a newline. */
  readonly joinMultiline?: boolean;
  /** Whether an edited file keeps the blank lines at its end. Default `keep`. */
  readonly finalBlankLines?: "keep" | "drop";
  /** Put before a new line once for each enclosing section, unless a neighbouring entry shows how to indent. */
  readonly indent?: string;
}
