// The changes that the Routing view makes to a routed DEF. All else keeps its bytes.
import type { Def } from '../../../formats/def/def.ts';
import { replace, withEdits } from '../../../formats/def/write.ts';
import type { Interval } from '../../../geometry/rect.ts';

/** The statements that moving cells and putting back the fillers can change. The router changes none of them. */
const OF_PLACEMENT = ['ROW', 'COMPONENTMASKSHIFT', 'COMPONENTS', 'SPECIALNETS', 'GROUPS'];

const spansOf = ({ statements, bytes }: Def, wanted: string): Interval[] =>
  statements.flatMap(({ keyword, start }, i): Interval[] =>
    keyword === wanted ? [[start, statements.at(i + 1)?.start ?? bytes.length]] : [],
  );

/** The `routed` design with its cells where `placed` has them. */
export function withPlacementOf(routed: Def, placed: Def): Buffer {
  const edits = OF_PLACEMENT.flatMap((keyword) => {
    const texts = spansOf(placed, keyword).map((span) => placed.bytes.toString('utf8', ...span));
    const spans = spansOf(routed, keyword);
    return spans.flatMap((span, i) => {
      const text = texts.slice(i, i === spans.length - 1 ? undefined : i + 1).join('');
      return text === routed.bytes.toString('utf8', ...span) ? [] : replace(span, text);
    });
  });
  return withEdits(routed, edits);
}

function wiringSpans({ wiring, fixedWiring }: Def, nets: ReadonlySet<number>, isFixed: boolean): Interval[] {
  const spans: Interval[] = [];
  for (let i = 0; i < wiring.length; i += 3)
    if (nets.has(wiring[i]) && fixedWiring.has(wiring[i + 1]) === isFixed) spans.push([wiring[i + 1], wiring[i + 2]]);
  return spans;
}

const restated = (def: Def, span: Interval, from: RegExp, to: string): ReturnType<typeof replace> =>
  replace(span, def.bytes.toString('utf8', ...span).replace(from, `$1${to}`));

/** Without the routed wiring of the `ripped` nets, and with that of the `held` ones as COVER, which no router moves. */
export const withWiringChanged = (
  def: Def,
  ripped: ReadonlySet<number>,
  held: ReadonlySet<number> = new Set(),
): Buffer =>
  withEdits(def, [
    ...wiringSpans(def, ripped, false).map((span) => replace(span, '')),
    ...wiringSpans(def, held, false).map((span) =>
      restated(def, span, /^((?:[\s+]|#.*\n)*)(?:ROUTED|NOSHIELD)\b/i, 'COVER'),
    ),
  ]);

/** The checker excuses what lies within fixed wiring, so wiring that was only held must not stay so. */
export const released = (def: Def, held: ReadonlySet<number>): Buffer =>
  withEdits(
    def,
    wiringSpans(def, held, true).map((span) => restated(def, span, /^((?:[\s+]|#.*\n)*)COVER\b/, 'ROUTED')),
  );
