// What `--repair` did, in the report of `prepare`.
import { sum } from '../../base/collections.ts';
import { markup } from '../../base/markup.ts';
import type { Content } from '../../base/markup.ts';
import { count, listOf, plural } from '../../base/text.ts';
import { fromNm, toNm } from '../../base/units.ts';
import { inNm } from '../../report/library/json.ts';
import type { InNm } from '../../report/library/json.ts';
import { paragraph, scrolling, section, table } from '../../report/parts.ts';
import { costText, CURE_TITLES } from './model.ts';
import type { BeforeAndAfter, Cure, CureKind, LibraryRepair } from './model.ts';

/** The JSON calls features "patterns". */
type CureJson = InNm<Omit<Cure, 'features'>> & { patterns: string[] };

export interface RepairReport {
  kinds: CureKind[];
  /** Native conflicts. */
  before: number;
  after: number;
  /** Under SADP, of the listed cells that end without a conflict. */
  maskErrors?: BeforeAndAfter;
  cells: (Omit<LibraryRepair['cells'][number], 'cures'> & { cures: CureJson[] })[];
}

function totalOf(changes: readonly BeforeAndAfter[]): BeforeAndAfter | undefined {
  if (changes.length === 0) return undefined;
  return [sum(changes.map(([before]) => before)), sum(changes.map(([, after]) => after))];
}

const changeText = ([before, after]: BeforeAndAfter): string =>
  `${count(Math.round(before))} → ${count(Math.round(after))}`;

export const repairReport = ({ kinds, cells }: LibraryRepair): RepairReport => ({
  kinds,
  before: sum(cells.map(({ before }) => before)),
  after: sum(cells.map(({ after }) => after)),
  maskErrors: totalOf(cells.flatMap(({ maskErrors }) => (maskErrors ? [maskErrors] : []))),
  cells: cells.map((cell) => ({
    ...cell,
    redraw: cell.redraw && {
      ...cell.redraw,
      wireLength: [toNm(cell.redraw.wireLength[0]), toNm(cell.redraw.wireLength[1])],
    },
    cures: cell.cures.map(({ kind, features, cost, where, cured }) =>
      inNm({ kind, patterns: features, cost: toNm(cost), where, cured }),
    ),
  })),
});

export function describeRepair({ kinds, before, after, maskErrors, cells }: RepairReport): string {
  const cures = cells.flatMap((cell) => cell.cures);
  const names = {
    spread: ['spread', 'spreads'],
    cut: ['merge', 'merges'],
    stitch: ['stitch', 'stitches'],
    reroute: ['redrawn cell', 'redrawn cells'],
  } as const;
  // One cure may be several stitches.
  const sizeOf = ({ kind, where }: CureJson): number => (kind === 'stitch' ? where.length : 1);
  const counts = kinds.map((kind) =>
    plural(sum(cures.filter((cure) => cure.kind === kind).map(sizeOf)), names[kind][0], names[kind][1]),
  );
  const resisting = cells.filter(({ reason }) => reason).length;
  const errors = maskErrors
    ? `; ${plural(maskErrors[0], 'SADP mask error')} before and ${count(maskErrors[1])} after${after > 0 ? ', in the cells that end without a conflict' : ''}`
    : '';
  return `${plural(before, 'native conflict')} before and ${count(after)} after, by ${listOf(counts)}${errors}${resisting > 0 ? `; ${plural(resisting, 'cell')} not redrawn` : ''}`;
}

export function repairSection(report: RepairReport): Content {
  const cureText = ({ kind, patterns, cost }: CureJson): Content =>
    markup`<div>${CURE_TITLES[kind]}: ${listOf(patterns)}, ${costText({ kind, cost: fromNm(cost) })}</div>`;
  const rows = report.cells.map(({ name, before, after, maskErrors, cures, reason }) => [
    name,
    before,
    after,
    ...(report.maskErrors ? [maskErrors ? changeText(maskErrors) : ''] : []),
    [cures.map(cureText), reason !== undefined && markup`<div>Not redrawn: ${reason}.</div>`],
  ]);
  const heads = ['Cell', 'Before', 'After', ...(report.maskErrors ? ['SADP mask errors'] : []), 'Cures'];
  const lead = `${describeRepair(report)}. The cures are not proved the best: fewer conflicts, errors or changes may be possible.`;
  return [section('Repairs', [paragraph(lead), scrolling(table(heads, rows))]), redrawSection(report)];
}

function redrawSection({ cells }: RepairReport): Content {
  const rows = cells.flatMap(({ name, redraw }) =>
    redraw
      ? [
          [
            name,
            listOf(redraw.nets, 8),
            ...[redraw.wireLength, redraw.jumpers, redraw.contacts, redraw.hitPoints].map(changeText),
          ],
        ]
      : [],
  );
  const lead =
    'Each has the circuit that it had, but needs new timing data. A pin that a jumper brings onto the access layer needs no hit point.';
  const heads = ['Cell', 'Nets', 'Wire (nm)', 'Jumpers', 'Contacts', 'Valid hit points'];
  return rows.length > 0 && section('Redrawn cells', [paragraph(lead), scrolling(table(heads, rows))]);
}
