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
import type { BeforeAndAfter, Cure, CureKind, LibraryRepair, Redraw } from './model.ts';

/** The JSON calls features "patterns". */
type CureJson = InNm<Omit<Cure, 'features'>> & { patterns: string[] };

export interface RepairReport {
  kinds: CureKind[];
  /** Native conflicts. */
  before: number;
  after: number;
  cells: { name: string; before: number; after: number; cures: CureJson[]; redraw?: Redraw; reason?: string }[];
}

export const repairReport = ({ kinds, cells }: LibraryRepair): RepairReport => ({
  kinds,
  before: sum(cells.map(({ before }) => before)),
  after: sum(cells.map(({ after }) => after)),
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

export function describeRepair({ kinds, before, after, cells }: RepairReport): string {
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
  return `${plural(before, 'native conflict')} before and ${count(after)} after, by ${listOf(counts)}${resisting > 0 ? `; ${plural(resisting, 'cell')} not redrawn` : ''}`;
}

export function repairSection(report: RepairReport): Content {
  const cureText = ({ kind, patterns, cost }: CureJson): Content =>
    markup`<div>${CURE_TITLES[kind]}: ${listOf(patterns)}, ${costText({ kind, cost: fromNm(cost) })}</div>`;
  const rows = report.cells.map(({ name, before, after, cures, reason }) => [
    name,
    before,
    after,
    [cures.map(cureText), reason !== undefined && markup`<div>Not redrawn: ${reason}.</div>`],
  ]);
  const lead = `${describeRepair(report)}. The cures are not proved the best: fewer conflicts or changes may be possible.`;
  return [
    section('Repairs', [paragraph(lead), scrolling(table(['Cell', 'Before', 'After', 'Cures'], rows))]),
    redrawSection(report),
  ];
}

function redrawSection({ cells }: RepairReport): Content {
  const text = ([before, after]: BeforeAndAfter): string =>
    `${count(Math.round(before))} → ${count(Math.round(after))}`;
  const rows = cells.flatMap(({ name, redraw }) =>
    redraw
      ? [
          [
            name,
            listOf(redraw.nets, 8),
            ...[redraw.wireLength, redraw.jumpers, redraw.contacts, redraw.hitPoints].map(text),
          ],
        ]
      : [],
  );
  const lead =
    'Each has the circuit that it had, but needs new timing data. A pin that a jumper brings onto the access layer needs no hit point.';
  const heads = ['Cell', 'Nets', 'Wire (nm)', 'Jumpers', 'Contacts', 'Valid hit points'];
  return rows.length > 0 && section('Redrawn cells', [paragraph(lead), scrolling(table(heads, rows))]);
}
