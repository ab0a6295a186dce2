// The access pattern that can become part of a cell: legal in both its views, and clear of any neighbour.
import type { Outcome } from '../../../base/errors.ts';
import type { AccessMethod, AccessPattern, AccessPick, PatternVia } from '../../../db/access.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import type { Technology } from '../../../db/technology.ts';
import { around, centreOf, contains } from '../../../geometry/rect.ts';
import { subtract } from '../../../geometry/region.ts';
import { frameOf } from '../../../solve/access/frame.ts';
import type { Margins } from '../../../solve/clearance/margins.ts';
import { checkPromotion } from '../../access/index.ts';
import { additionsOf, promote } from './apply.ts';
import type { Promotion } from './apply.ts';
import { keepInsOf, landingBreadth, tightened } from './rules.ts';
import type { KeepIn } from './rules.ts';
import { KeepInSearch } from './search.ts';
import type { SearchFailure } from './search.ts';

export interface PromotionInput {
  cell: CellGeometry;
  rules: AccessRules;
  technology: Technology;
  /** Of the whole library. */
  margins: Margins;
  method: AccessMethod;
  /** The stored patterns, which are tried first. */
  patterns: AccessPattern[];
  picks?: AccessPick[];
}

/** New patterns for each keep-in and deck, before the next is tried. */
const MAX_PATTERNS = 12;

export function findPromotion(input: PromotionInput): Outcome<Promotion> {
  const { cell, rules, technology, margins, method, patterns, picks = [] } = input;
  const landing = landingBreadth(rules, technology);
  const strict = tightened(rules, technology);
  const decks = JSON.stringify(strict) === JSON.stringify(rules) ? [rules] : [strict, rules];
  const search = new KeepInSearch(cell, rules, method, picks);
  const judged = new Set<string>();
  let violation: string | undefined;
  let failure: SearchFailure | undefined;

  const attempt = (keepIn: KeepIn, pattern: AccessPattern, index?: number): Promotion | undefined => {
    const promotion = { pattern, index, pads: padsOf(cell, pattern, rules, landing) };
    const key = JSON.stringify(pattern);
    if (!liesIn(keepIn, promotion) || judged.has(key)) return undefined;
    judged.add(key);
    const found = checkPromotion(cell, promote(cell, promotion, rules), pattern, rules, technology).at(0);
    violation = found?.message;
    return found ? undefined : promotion;
  };

  for (const keepIn of keepInsOf(cell, strict, technology, margins)) {
    for (const [index, pattern] of patterns.entries()) {
      const value = attempt(keepIn, pattern, index);
      if (value) return { value };
    }
    for (const deck of decks) {
      const found = search.patternsIn(keepIn, deck, landing);
      for (let tries = 0; tries < MAX_PATTERNS; tries++) {
        const next = found.next();
        if (next.done) {
          failure = next.value;
          break;
        }
        const value = attempt(keepIn, next.value);
        if (value) return { value };
      }
    }
  }
  return { error: reasonOf(violation, failure) };
}

function padsOf(cell: CellGeometry, { vias, wires }: AccessPattern, rules: AccessRules, landing: number): PatternVia[] {
  if (landing <= rules.access.width) return [];
  const { turn, reach } = frameOf(cell, rules);
  return vias.flatMap(({ own, pin, rect }) => {
    const wire = wires.find((other) => !other.own && other.pin === pin);
    return own ? [] : { own, pin, mask: wire!.mask, rect: turn(around(centreOf(turn(rect)), reach, landing / 2)) };
  });
}

function liesIn(keepIn: KeepIn, { pattern, pads }: Promotion): boolean {
  const { vias, wires } = additionsOf(pattern);
  const metal = [
    ...wires.flatMap(({ own, rect, needed }) => subtract([rect], own ? [needed] : [])),
    ...pads.map(({ rect }) => rect),
  ];
  return metal.every((rect) => contains(keepIn.wires, rect)) && vias.every(({ rect }) => contains(keepIn.vias, rect));
}

function reasonOf(violation: string | undefined, failure: SearchFailure | undefined): string {
  if (violation !== undefined) return `each pattern that was tried breaks a rule. ${violation.replace(/\.$/, '')}`;
  if (typeof failure === 'object')
    return `pin ${failure.pin} has no place for a via that is on its printed metal, and far enough from the next row for any cell there`;
  const how = failure === 'undecided' ? 'no pattern was found, in the tries allowed, that' : 'no pattern';
  return `${how} suits both the LEF and the GDSII, and keeps far enough from the next row for any cell there`;
}
