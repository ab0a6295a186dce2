// Finds a design's instances or nets by name.
import { matcher } from '../../ui/list.ts';

// A DEF escapes the brackets in a name, and nobody types that.
const plain = (name: string): string => name.replaceAll('\\', '').toLowerCase();

export class NameSearch {
  private readonly items: { name: string }[];

  constructor(names: readonly string[]) {
    this.items = names.map((name) => ({ name: plain(name) }));
  }

  /** The indices of the names that are what is typed, that begin with it, and that have it. A star stands for anything. */
  find(typed: string): [exact: number[], beginning: number[], others: number[]] {
    const sought = plain(typed.trim());
    const [matches, found] = [matcher(sought), [[], [], []] as [number[], number[], number[]]];
    if (sought === '') return found;
    const [beginning] = sought.split('*');
    for (const [index, item] of this.items.entries())
      if (matches(item)) found[item.name === sought ? 0 : item.name.startsWith(beginning) ? 1 : 2].push(index);
    return found;
  }
}
