// `waive`: changes the waivers that a library keeps.
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import { waiverKey, waiverText } from '../../db/verdict.ts';
import type { Waiver } from '../../db/verdict.ts';
import { isAimless, readWaivers } from '../../formats/waivers.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { lastCheckpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { gatherInputs } from '../../runtime/library/inputs.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import { EditLog } from '../../store/edit-log.ts';
import { LibraryFile } from '../../store/library-file.ts';
import { readWaiverEdits, waiverCommand } from '../../store/waivers.ts';
import type { WAIVE } from './arguments.ts';

type Options = OptionsOf<typeof WAIVE>;

export interface WaiveResult {
  library: string;
  /** How many this run has stored, given another reason, or removed. */
  changed: number;
  /** All that the library has now. */
  waivers: Waiver[];
}

export async function changeWaivers(args: Options, context: JobContext): Promise<WaiveResult> {
  const given = [
    ...typedWaiver(args),
    ...(args.waivers === undefined ? [] : readWaivers(readTextSource(args.waivers))),
  ];
  if (args.remove && given.length === 0)
    throw new InputError('--remove', 'no waiver is named.', 'Add its --rule, and its --cell, --instance or --net.');
  using store = new LibraryFile(args.library);
  const known = new Set(gatherInputs({}, store).storedWaivers?.map(waiverKey));
  const unknown = args.remove && given.find((waiver) => !known.has(waiverKey(waiver)));
  if (unknown)
    throw new InputError(
      store.path,
      `it has no waiver of ${waiverText(unknown)}.`,
      'Leave out --remove and --rule to list them.',
    );

  const log = new EditLog(store);
  const command = args.remove ? waiverCommand(log, [], given) : waiverCommand(log, given, []);
  await lastCheckpoint(context, 'Storing');
  if (command.changes.length > 0) log.commit(command);
  return { library: store.path, changed: command.changes.length, waivers: readWaiverEdits(log) };
}

/** The one that the flags spell out, if any. */
function typedWaiver(args: Options): Waiver[] {
  const [rule, cell, instance, net, reason = ''] = [args.rule, args.cell, args.instance, args.net, args.reason].map(
    (text) => text?.trim() || undefined,
  );
  if (rule === undefined) {
    const stray = (['cell', 'instance', 'net', 'where', 'reason'] as const).find((name) => args[name]?.length);
    if (stray) throw new InputError(flagOf(stray), 'this needs --rule.', 'For any rule, give --rule "*".');
    return [];
  }
  const waiver = {
    rule,
    cell,
    instance,
    net,
    where: args.where.length > 0 ? args.where.map(boxOf) : undefined,
    reason,
  };
  if (isAimless(waiver)) throw new InputError('--rule', 'a waiver also needs --cell, --instance or --net.');
  if (!reason && !args.remove) throw new InputError('--reason', 'this is required.', 'Say why the violation may stay.');
  return [waiver];
}

function boxOf(text: string): number[] {
  const box = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (box.length === 4 && box.every(Number.isFinite)) return box;
  throw new InputError('--where', `"${text}" is no box.`, 'Write four numbers of nm, such as 0,0,120,288.');
}
