// The report.json of `sweep`.
import { listOf } from '../../../base/text.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement } from '../../../db/verdict.ts';
import type { Sweep, SweepPoint } from '../model.ts';

export interface SweepReport extends Judgement, Sweep {
  grounds: string;
}

const UNCHECKED = 'All but the native conflicts of the pin layer, and pin access. An export checks the rest.';

const isSound = ({ cells, conflictFree, withAccess }: SweepPoint): boolean =>
  cells !== undefined && conflictFree === cells && withAccess === cells;

export function sweepReport(sweep: Sweep): SweepReport {
  const { points } = sweep;
  const sound = points.filter(isSound).map(({ value }) => String(value));
  const values = sound.length === points.length ? 'every value' : listOf(sound);
  return {
    verdict: verdictOf(0, points.length - sound.length),
    grounds:
      sound.length > 0
        ? `all cells have access and no native conflict at ${values}`
        : 'at every value some cell lacks access or has a native conflict',
    unchecked: [UNCHECKED],
    waived: [],
    unusedWaivers: [],
    ...sweep,
  };
}
