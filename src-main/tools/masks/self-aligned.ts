// `decompose --process sadp`: double patterning, or with three masks triple.
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import type { Process } from '../patterning/index.ts';
import { sadp as plainSadp, withYield } from '../sadp/index.ts';
import type { SadpSettings } from '../sadp/index.ts';
import { satp, SATP_ONLY } from '../satp/index.ts';
import type { SatpRules } from '../satp/index.ts';

const sadp = withYield(plainSadp);
type SadpRules = Parameters<typeof sadp.check>[2];

const isTriple = (rules: SadpRules | SatpRules): rules is SatpRules => 'outer' in rules;

export const selfAligned: Process<SadpSettings, SadpRules | SatpRules> = {
  schema: sadp.schema,
  resolve(given, target) {
    if (given.masks === 3) return satp.resolve(given, target);
    const stray = SATP_ONLY.find((name) => name in given);
    if (stray) throw new InputError(flagOf(stray), 'only triple patterning has it.', 'Add --masks 3, or leave it out.');
    return sadp.resolve(given, target);
  },
  run: (sheets, rules, ...rest) =>
    isTriple(rules) ? satp.run(sheets, rules, ...rest) : sadp.run(sheets, rules, ...rest),
  check: (sheet, shapes, rules) =>
    isTriple(rules) ? satp.check(sheet, shapes, rules) : sadp.check(sheet, shapes, rules),
  figures: { ...sadp.figures, ...satp.figures },
};
