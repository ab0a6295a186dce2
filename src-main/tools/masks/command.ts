import type { ProcessInfo } from '../../db/mask-settings.ts';
import { defineCommand } from '../../runtime/command.ts';
import type { Command, Declaration } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { CHECK_MASKS, MASKS, processFlags, settingFlags } from './arguments.ts';
import type { MasksArguments, ProcessArguments } from './arguments.ts';
import type { CheckMasksResult } from './check.ts';
import { PROCESSES } from './process-list.ts';
import type { MasksResult } from './tool.ts';

export type { CheckMasksResult, MasksResult };
export type CutsArguments = MasksArguments & ProcessArguments<'cuts'>;
export type ViasArguments = MasksArguments & Omit<ProcessArguments<'vias'>, 'process'>;
export type DecomposeArguments = MasksArguments & (Decompose | Partial<Extract<Decompose, { process: 'lele' }>>);
export type CheckMasksArguments = ArgumentsOf<typeof CHECK_MASKS> & ProcessArguments;
type Decompose = ProcessArguments<'decompose'>;

const masksCommand = (
  name: ProcessInfo['command'],
  own: Pick<Declaration, 'purpose' | 'examples' | 'tasks'>,
): Command<MasksArguments, MasksResult> =>
  defineCommand({
    name,
    flags: MASKS,
    settings: processFlags(name),
    run: async (...given) => (await import('./tool.ts')).makeMasks(name, ...given),
    summary: () => import('./summary.ts'),
    ...own,
  });

/** Makes the cut mask of a one-way layer. */
export const cuts: Command<CutsArguments, MasksResult> = masksCommand('cuts', {
  purpose: 'make the cut mask of a one-way layer: of a library, a routed design, or a GDSII given alone',
  examples: [
    'cuts --lef tech.lef cells.lef --def routed.def --layer M2 --process dsa --out m2-cuts',
    'cuts --gds layout.gds --layer 20/0 --process ebeam --min-spacing 40 --out layout-cuts',
    'cuts --library cells.swlib --layer M2 --process dsa --out cell-cuts',
  ],
  tasks: { cuts: () => import('../cuts/tasks.ts') },
});

/** Groups the vias of a layer for DSA, and gives each group a mask. */
export const vias: Command<ViasArguments, MasksResult> = masksCommand('vias', {
  purpose: 'group the vias of a layer for DSA, and give each group a mask',
  examples: [
    'vias --lef tech.lef cells.lef --def routed.def --layer V1 --masks 2 --out v1-vias',
    'vias --gds layout.gds --top CHIP --layer 21/0 --masks 3 --out chip-vias',
  ],
});

/** Shares a layer that runs both ways among masks. */
export const decompose: Command<DecomposeArguments, MasksResult> = masksCommand('decompose', {
  purpose: 'share a layer that runs both ways among masks: LELE with stitches, or SADP core and trim',
  examples: [
    'decompose --gds layout.gds --layer 101/0 --process lele --masks 3 --distance 120 --out layout-lele',
    'decompose --lef tech.lef cells.lef --layer M1 --process lele --ebeam --out m1-lele',
    'decompose --lef tech.lef cells.lef --def routed.def --layer M2 --process sadp --out m2-sadp',
  ],
  tasks: { satp: () => import('../satp/tasks.ts') },
});

/** Verifies a masks.gds. Violations do not reject: read `passed`. */
export const checkMasks: Command<CheckMasksArguments, CheckMasksResult> = defineCommand({
  name: 'check --process',
  unless: 'def',
  purpose: 'verify a masks.gds',
  flags: CHECK_MASKS,
  settings: settingFlags(Object.keys(PROCESSES)),
  examples: ['check --gds layout-cuts/masks.gds --layer 20/0 --process ebeam --min-spacing 40'],
  run: async (...given) => (await import('./check.ts')).verifyMasks(...given),
  summary: async () => ({ summarise: (await import('./summary.ts')).summariseCheck }),
  tasks: { masks: () => import('./workbench/tasks.ts') },
  workbench: () => import('./workbench/index.ts'),
});
