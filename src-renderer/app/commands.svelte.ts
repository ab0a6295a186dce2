// Every action, for the menus, the palette, the keys and the buttons alike. A view adds its own while it is shown.
import { onDestroy } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import { groupBy } from '../../src-main/base/collections.ts';
import type { Menu } from '../../src-main/runtime/workbench/protocol.ts';
import { leaveField } from './focus.ts';
import { notices } from './notices.svelte.ts';

export interface Command {
  id: string;
  label: string;
  keys?: string;
  disabled?: boolean;
  checked?: boolean;
  run: () => unknown;
}

/** By menu, a slash, and the group in that menu, such as "File/open". */
export type CommandGroups = Record<string, Command[]>;

type Provider = () => CommandGroups | CommandGroups[];

/** The two commands of a `Stepper`. `keys` are those of "previous" and "next". */
export function stepCommands(
  id: string,
  what: string,
  keys: string[],
  disabled: boolean,
  step: (by: number) => unknown,
): Command[] {
  return [
    { id: `previous${id}`, label: `Previous ${what}`, keys: keys[0], disabled, run: () => step(-1) },
    { id: `next${id}`, label: `Next ${what}`, keys: keys[1], disabled, run: () => step(1) },
  ];
}

/** The arrow keys, and the way that each points. */
export const ARROWS = { Left: [-1, 0], Right: [1, 0], Up: [0, 1], Down: [0, -1] };

const MENU_ORDER = ['File', 'Edit', 'View'];
const isMac = navigator.userAgent.includes('Mac');

class Commands {
  private readonly provided = new SvelteMap<Provider, ReturnType<Provider>>();
  readonly all = $derived(
    [...this.provided.values()]
      .flat()
      .flatMap((groups) => Object.entries(groups))
      .flatMap(([group, own]) => own.map((command) => ({ ...command, group, menu: group.split('/')[0] }))),
  );

  readonly menus: Menu[] = $derived.by(() => {
    const rank = (label: string): number => (label === 'Help' ? 9 : [...MENU_ORDER, label].indexOf(label));
    return [...groupBy(this.all, ({ menu }) => menu)]
      .sort(([a], [b]) => rank(a) - rank(b))
      .map(([label, own]) => ({
        label,
        groups: [...groupBy(own, ({ group }) => group).values()].map((group) =>
          group.map(({ id, label, keys, disabled, checked }) => ({ id, label, keys, enabled: !disabled, checked })),
        ),
      }));
  });

  /**
   * For as long as the calling component is there. The provider runs in an effect of that component: called from the
   * menus, it would run once more on the very state that takes its component away.
   */
  provide(provider: Provider): void {
    $effect(() => void this.provided.set(provider, provider()));
    onDestroy(() => this.provided.delete(provider));
  }

  find(id: string): Command | undefined {
    return this.all.find((command) => command.id === id);
  }

  async run(id: string): Promise<void> {
    const command = this.find(id);
    try {
      if (command && !command.disabled) await command.run();
    } catch (error) {
      notices.fail(error);
    }
  }

  /** In a field, plain keys and those of text editing are the field's, until Escape leaves it. */
  onKey = (event: KeyboardEvent): void => {
    const keys = keysOf(event);
    if (event.defaultPrevented || isInMenu(event)) return;
    if (isTyping(event) && keys === 'Escape') return (event.preventDefault(), leaveField());
    if (isTyping(event) && (!keys.startsWith('Ctrl+') || TEXT_KEYS.test(keys))) return;
    const command = this.withKeys(keys);
    if (!command) return;
    event.preventDefault();
    void this.run(command.id);
  };

  private withKeys(keys: string): Command | undefined {
    const live = this.all.filter((command) => command.keys && !command.disabled);
    // The arrows pan, as they do with Ctrl, while they have nothing to move.
    const pans = keys in ARROWS && !live.some((command) => command.keys! in ARROWS);
    const meant = pans ? `Ctrl+${keys}` : ALIASES[keys];
    return live.find((command) => command.keys === keys || command.keys === meant);
  }
}

const ALIASES: Record<string, string> = { 'Ctrl+Y': 'Ctrl+Shift+Z', Backspace: 'Delete', '=': '+' };

const TEXT_KEYS = /^Ctrl\+(Shift\+)?([ACVXYZ]|Left|Right|Up|Down)$/;

const isInMenu = ({ target }: Event): boolean => target instanceof Element && target.closest('[role=menu]') !== null;

export const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLElement && target.matches('input:not([type=checkbox]), select, textarea');

function keysOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const name = key.length === 1 ? key.toUpperCase() : key.replace('Arrow', '');
  // Shift is part of typing a sign such as "?".
  const shifted = shiftKey && /^[A-Z]/.test(name);
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shifted && 'Shift', name].filter(Boolean).join('+');
}

export const showKeys = (keys: string): string => (isMac ? keys.replace('Ctrl+', '⌘').replace('Shift+', '⇧') : keys);

export const commands = new Commands();
