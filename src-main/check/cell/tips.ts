// The deck's room ahead of a tip on the pin layer.
import { nm } from '../../base/text.ts';
import { TIP_WIDTHS } from '../../db/rules.ts';
import type { ColorRules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { lineEndViolations } from '../layout/line-ends.ts';
import type { CellStack } from './stack.ts';

/** Each is an ENDOFLINE rule that looks straight ahead. */
export function tipViolations(
  { layouts }: CellStack,
  { layer: name, tipToSide = 0, tipToTip = tipToSide, spacer }: ColorRules,
): Violation[] {
  const layout = layouts.find(({ layer }) => layer.name === name);
  if (!layout || tipToSide + tipToTip === 0) return [];
  const { layer } = layout;
  const within = (spacing: number, endToEnd: number): Violation[] => {
    const lineEnds = [{ width: TIP_WIDTHS * (layer.width ?? spacer) + 1, within: 0, spacing, endToEnd }];
    return [...lineEndViolations(layout, { lineEnds, keepOuts: [] })];
  };
  const named = (key: string, facing: string, least: number, { where: [gap] }: Violation): Violation =>
    layout.violation(`pins.${key}`, gap, `A tip on ${name} is too near ${facing}; the least space is ${nm(least)}`);
  const betweenTips = new Set(within(0, tipToSide).map(({ where }) => String(where)));
  const toSides = within(tipToSide, 0).filter(({ where }) => !betweenTips.has(String(where)));
  return [
    ...toSides.map((found) => named('tipToSide', 'a side', tipToSide, found)),
    ...within(0, tipToTip).map((found) => named('tipToTip', 'another tip', tipToTip, found)),
  ];
}
