import { isCancelled, isOutdated, messageOf } from './backend.ts';

interface Notice {
  tone: 'good' | 'plain' | 'warn' | 'bad';
  text: string;
}

const SHOWN_MS = 4000;
const MOST = 4;

class Notices {
  shown = $state.raw<Notice[]>([]);

  /** A warning or an error stays until it is dismissed. Any other gives way to the next. */
  tell(text: string, tone: Notice['tone'] = 'plain'): void {
    const notice = { text, tone };
    const stays = ({ tone }: Notice): boolean => tone === 'bad' || tone === 'warn';
    this.shown = [...this.shown.filter((other) => stays(other) && other.text !== text), notice].slice(-MOST);
    if (!stays(notice)) setTimeout(() => this.dismiss(notice), SHOWN_MS);
  }

  fail = (error: unknown): undefined => {
    // A window that is behind catches up, and says so then.
    if (!isCancelled(error) && !isOutdated(error)) this.tell(messageOf(error), 'bad');
  };

  /** For a notice that no longer holds. */
  withdraw(text: string): void {
    this.shown = this.shown.filter((other) => other.text !== text);
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }
}

export const notices = new Notices();
