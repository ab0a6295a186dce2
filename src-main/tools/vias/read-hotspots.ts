// The user's library of forbidden via patterns, drawn as text.
import { groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { fromNm } from '../../base/units.ts';
import { typedText } from '../../formats/source.ts';
import type { Source } from '../../formats/source.ts';
import type { Point } from '../../geometry/rect.ts';
import type { HotspotPattern } from './model.ts';

interface Line {
  where: string;
  text: string;
}

const MOST_SITES = 8;
const MAX_PITCH = 100_000;
const LEGEND = 'Draw "." for an empty site, "o" for a single via, and one capital letter for the vias of each group.';

export function readHotspots(source: Source): { grid?: Point; patterns: HotspotPattern[] } {
  const lines = typedText(source, 'a pattern file')
    .split('\n')
    .map((line, i) => ({ where: `${source.name}: line ${i + 1}`, text: line.replace(/#.*/, '').trim() }))
    .filter(({ text }) => text);
  const drawings: { title: Line; rows: Line[] }[] = [];
  let grid: Point | undefined;
  for (const { where, text } of lines) {
    const [, keyword, rest] = /^(?:(grid|pattern)\b[\s:=]*)?(.*)$/is.exec(text)!;
    if (keyword?.toLowerCase() === 'grid') {
      if (grid) throw new InputError(where, 'the file has a grid already.', 'Keep one "grid" line.');
      grid = parseGrid(rest, where);
    } else if (keyword) drawings.push({ title: { where, text: rest || String(drawings.length + 1) }, rows: [] });
    else if (drawings.length > 0) drawings.at(-1)!.rows.push({ where, text: text.replace(/\s/g, '') });
    else throw new InputError(where, `"${text.slice(0, 40)}" is in no pattern.`, 'Begin each with "pattern NAME".');
  }
  if (drawings.length === 0)
    throw new InputError(source.name, 'the file has no pattern.', `Write "pattern NAME", then its rows. ${LEGEND}`);
  return { grid, patterns: drawings.map(({ title, rows }) => patternOf(title, rows)) };
}

/** One pitch in nm, or that of the columns and that of the rows. */
export function parseGrid(text: string, where: string): Point {
  const [, x, y = x] =
    /^(\d+(?:\.\d+)?)(?:\s*nm)?(?:(?:\s*x\s*|\s+)(\d+(?:\.\d+)?)(?:\s*nm)?)?$/i.exec(text.trim()) ?? [];
  if (![x, y].every((pitch) => Number(pitch) >= 1 && Number(pitch) <= MAX_PITCH))
    throw new InputError(
      where,
      `"${text}" is not a grid.`,
      `Give its pitch in nm, from 1 to ${MAX_PITCH}, such as 45 or 40.5; or 54x36 for columns 54 nm and rows 36 nm apart.`,
    );
  return [fromNm(Number(x)), fromNm(Number(y))];
}

function patternOf({ where, text: name }: Line, rows: readonly Line[]): HotspotPattern {
  const columns = rows[0]?.text.length;
  const vias = rows.flatMap(({ where, text }, i) => {
    const [stray] = /[^.oA-Z]/u.exec(text) ?? [];
    if (stray) throw new InputError(where, `"${stray}" is no site of pattern ${name}.`, LEGEND);
    if (text.length !== columns)
      throw new InputError(
        where,
        `this row of pattern ${name} has ${text.length} sites, but its first has ${columns}.`,
        'Fill it with "." for empty sites.',
      );
    if (Math.max(columns, i + 1) > MOST_SITES)
      throw new InputError(where, `pattern ${name} is too large.`, `Keep it to ${MOST_SITES} rows and columns.`);
    const row = rows.length - 1 - i;
    return [...text].flatMap((mark, column) => (mark === '.' ? [] : { mark, where, site: [column, row] as Point }));
  });
  if (vias.length === 0) throw new InputError(where, `pattern ${name} has no via.`, LEGEND);
  const groups = [...groupBy(vias, (via) => (via.mark === 'o' ? via : via.mark)).values()];
  for (const [first, ...rest] of groups) {
    if ([0, 1].every((axis) => rest.some(({ site }) => site[axis] !== first.site[axis])))
      throw new InputError(
        first.where,
        `group ${first.mark} of pattern ${name} is not in one row or column.`,
        'Give each straight group a letter of its own, and single vias a small "o".',
      );
  }
  return { name, columns, rows: rows.length, groups: groups.map((group) => group.map(({ site }) => site)) };
}
