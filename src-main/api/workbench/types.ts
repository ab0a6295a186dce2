// The types that the renderer imports.
import type { z } from 'zod';
import type { operations } from './operations.ts';

export type { MigratedCellJson as MigrationRow } from '../../formats/report/migrate-json.ts';
export type { RulesJson } from '../../formats/rules/schema.ts';
export type { Progress } from '../../jobs/jobs.ts';
export type { Listing } from './folder.ts';
export type { FileKind, GivenFile } from './given-files.ts';
export type { MaskSettings } from './mask-operations.ts';
export type { MaskSource } from './mask-sources.ts';
export type { MaskSummary, SheetSpot, SheetView } from './mask-run.ts';
export type { CellComparison, MigrationSettings, MigrationSummary } from './migration-operations.ts';
export type * from './protocol.ts';
export type * from './views.ts';

type Table = typeof operations;

export type OperationName = keyof Table;
export type ArgumentsOf<Name extends OperationName> = z.input<Table[Name]['schema']>;
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<Table[Name]['run']>>;
