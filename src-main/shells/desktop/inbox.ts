import type { LaunchFlags } from '../../runtime/workbench/protocol.ts';
import type { Notices } from './channels.ts';

type Deliver = (...opening: Notices['open']) => void;

/** Files that the system asks to have opened. They wait here while no page listens. */
export class Inbox {
  private readonly waiting: Notices['open'][] = [];
  private deliver: Deliver | undefined;

  /** Files that come one by one, without flags, are opened together. */
  add(paths: string[], flags?: LaunchFlags): void {
    const last = this.waiting.at(-1);
    if (flags) this.waiting.push([paths, flags]);
    else if (last?.length === 1) last[0].push(...paths);
    else if (paths.length > 0) this.waiting.push([[...paths]]);
    if (this.deliver) for (const opening of this.waiting.splice(0)) this.deliver(...opening);
  }

  deliverTo(deliver: Deliver | undefined): void {
    this.deliver = deliver;
    this.add([]);
  }
}
