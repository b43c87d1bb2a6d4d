import { type AttributeArea, ENTRY_ID_ITEM, EntryCursor } from "@solvkit/core/internal";

/** The value that a look-up of one key would find, still packed. */
export interface PackedValue {
  readonly name: number;
  readonly entryType: number;
  readonly area: AttributeArea;
  /** Where the value, or each item of an array, starts in the area; the last item comes first. */
  readonly places: number[];
  /** Whether older entries of the key are hidden. */
  closed: boolean;
}

/** An owner's values in the order they were set. Later areas hide earlier ones; values that were unset are listed. */
export function newestValues(areas: readonly AttributeArea[], handle: number): PackedValue[] {
  const values: PackedValue[] = [];
  for (let index = areas.length - 1; index >= 0; index--) {
    const area = areas[index];
    let value: PackedValue | undefined;
    for (const cursor = new EntryCursor(area, handle); cursor.next(); ) {
      const { key: name, type: entryType, at } = cursor;
      if (value?.name !== name) value = valueNamed(values, name);
      if (value === undefined) values.push({ name, entryType, area, places: [at], closed: entryType < ENTRY_ID_ITEM });
      else if (!value.closed && value.area === area && value.entryType === entryType) value.places.push(at);
      else value.closed = true;
    }
  }
  return values.reverse();
}

function valueNamed(values: readonly PackedValue[], name: number): PackedValue | undefined {
  for (let at = values.length - 1; at >= 0; at--) if (values[at].name === name) return values[at];
  return undefined;
}
