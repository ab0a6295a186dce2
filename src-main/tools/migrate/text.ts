import { listOf, plural } from '../../base/text.ts';
import type { Fallback } from './model.ts';

/** Such as "general routing and 2 added columns". */
export const fallbackText = ({ generalRouting, addedColumns }: Fallback): string =>
  listOf([
    ...(generalRouting ? ['general routing'] : []),
    ...(addedColumns > 0 ? [plural(addedColumns, 'added column')] : []),
  ]);
