// What can be edited, and the form in which each edit is stored.
import type { Box, CellEdit } from '../db/edit.ts';
import type { Place } from '../db/moves.ts';
import type { Routes } from '../db/routes.ts';
import type { Waiver } from '../db/verdict.ts';
import type { Source } from '../formats/source.ts';
import { ORIENTATIONS } from '../geometry/transform.ts';

/**
 * The items of "cells" are cells' names, and those of a design are indices of its instances. Its routes are one item.
 * A waiver's item is its `waiverKey`.
 */
export type Subject = 'cells' | 'rules' | 'files' | 'waivers' | `design:${string}` | `routes:${string}`;

/** The one item of the subject "rules": "auto", a preset's name, or the text of a rules file. */
export type RulesEdit = string | { name: string; text: string };

/** The item '' of the subject "files". Its other items are designs' names, with the hashes of their files. */
export interface FilesState {
  files: { kind: string; name: string; sha256: string }[];
  /** "auto" or a preset's name, unless the rules are among the files. */
  rules?: string;
  masks?: number;
  rulesEdit?: RulesEdit;
}

/** A value of null means "as imported". */
export type Change = readonly [item: string, before: unknown, after: unknown];

export const rulesOfEdit = (edit: RulesEdit): string | Source =>
  typeof edit === 'string' ? edit : { name: edit.name, bytes: Buffer.from(edit.text) };

/** Whether a row's value has the form of an edit. It may throw where it has not. */
export function isEditOf(subject: Subject, edit: unknown): boolean {
  if (subject === 'cells') return isCellEdit(edit as CellEdit);
  if (subject === 'files') return isText(edit) || Array.isArray((edit as FilesState).files);
  if (subject === 'waivers') return isText((edit as Waiver).rule) && isText((edit as Waiver).reason);
  if (subject.startsWith('routes:')) return isRoutes(edit as Routes);
  return subject === 'rules' ? isRulesEdit(edit as RulesEdit) : isPlace(edit as Place);
}

const isText = (value: unknown): boolean => typeof value === 'string';

const isBox = ({ layer, pin, rect }: Box): boolean =>
  isText(layer) && (pin === null || isText(pin)) && rect.length === 4 && rect.every(Number.isFinite);

const isCellEdit = ({ removed, added }: CellEdit): boolean => removed.every(isBox) && added.every(isBox);

const isRulesEdit = (edit: RulesEdit): boolean => typeof edit === 'string' || (isText(edit.name) && isText(edit.text));

const isPlace = ({ x, y, orientation }: Place): boolean =>
  Number.isFinite(x) && Number.isFinite(y) && Object.hasOwn(ORIENTATIONS, orientation);

const isRoutes = ({ run = '', ripped, locked }: Routes): boolean =>
  isText(run) && ripped.every(Number.isInteger) && locked.every(Number.isInteger);
