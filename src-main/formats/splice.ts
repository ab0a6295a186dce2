/** Replaces the text from `start` to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export const insertAt = (position: number, text: string): Edit => ({ start: position, end: position, text });

/** The text from `start` to `end`, with edits that do not overlap. Insertions at one place keep their order. */
export function splice(text: string, edits: readonly Edit[], start = 0, end = text.length): string {
  const texts: string[] = [];
  let position = start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    texts.push(text.slice(position, edit.start), edit.text);
    position = edit.end;
  }
  texts.push(text.slice(position, end));
  return texts.join('');
}
