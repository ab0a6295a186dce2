// What the workbench shows of a check of files.
import { compact } from '../../base/collections.ts';
import type { Judgement } from '../../db/verdict.ts';
import type { ViolationJson } from '../../db/violation.ts';

const MAX_LISTED = 200;

type Found = Pick<ViolationJson, 'rule' | 'message'> & { where: number[] | number[][]; cell?: string; sheet?: string };

/** Its cell, and its first corner in nm. */
function placeOf({ cell, sheet, where }: Found): string {
  const corner = where.flat().slice(0, 2).join(', ');
  return compact([cell ?? sheet, corner && `(${corner})`]).join(' ');
}

export interface CheckSummary extends Pick<Judgement, 'verdict' | 'unchecked'> {
  grounds: string;
  /** The first, if there are many. */
  found: { rule: string; message: string; at: string }[];
  isCut: boolean;
  notes: string[];
  /** Where the reports are. */
  out?: string;
}

export function checkSummary(
  { verdict, grounds, unchecked, notes }: Pick<CheckSummary, 'verdict' | 'grounds' | 'unchecked' | 'notes'>,
  all: readonly Found[],
  out: string | undefined,
): CheckSummary {
  const found = all.slice(0, MAX_LISTED).map((own) => ({ rule: own.rule, message: own.message, at: placeOf(own) }));
  return { verdict, grounds, unchecked, notes, found, isCut: all.length > MAX_LISTED, out };
}
