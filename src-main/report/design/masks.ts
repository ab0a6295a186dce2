// What the reports of `route`, `legalize` and `check` say of a spacer method's masks.
import type { Content } from '../../base/markup.ts';
import { plural } from '../../base/text.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import { designViolationJson } from '../../db/violation.ts';
import type { DesignViolationJson } from '../../db/violation.ts';
import { figure, section, violationTable } from '../parts.ts';
import { block, row } from '../summary.ts';
import type { Line } from '../summary.ts';
import type { MaskCounts } from './verdict.ts';

/** All are absent if no such masks were checked. */
export interface MasksJson extends MaskCounts {
  trimViolations?: DesignViolationJson[];
  /** The cut patterns of `two-color`. */
  cuts?: number;
}

export const masksJson = ({ masks }: PlacementVerdict): MasksJson =>
  masks
    ? { ...masks, trimErrors: masks.trimErrors.count, trimViolations: masks.trimErrors.listed.map(designViolationJson) }
    : {};

const TRIM_TITLE = 'Where the trim mask breaks its own width or space';

export const masksRow = ({ trimErrors, cuts }: MasksJson): Line =>
  trimErrors !== undefined &&
  row(
    'Spacer',
    cuts === undefined
      ? `core and trim masks, with ${plural(trimErrors, 'trim error')}`
      : `core mask and dummy, with ${plural(cuts, 'cut pattern')}`,
  );

export const trimBlock = ({ trimViolations = [] }: MasksJson): ReturnType<typeof block> =>
  block(
    'yellow',
    TRIM_TITLE,
    trimViolations.map(({ message }) => message),
  );

export const masksFigure = ({ trimErrors, cuts }: MasksJson): Content =>
  cuts === undefined
    ? trimErrors !== undefined && figure(trimErrors, 'errors on the trim mask', trimErrors > 0 ? 'warn' : undefined)
    : figure(cuts, 'cut patterns');

export const trimSection = ({ trimErrors, trimViolations = [] }: MasksJson): ReturnType<typeof section> =>
  section(TRIM_TITLE, violationTable(trimViolations, trimErrors));
