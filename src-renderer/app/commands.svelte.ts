// Every action, for the menus, the palette, the keys and the buttons alike. A view adds its own while it is shown.
import { onMount } from 'svelte';
import { groupBy } from '../../src-main/base/collections.ts';
import { notices } from './notices.svelte.ts';
import type { Menu } from './operations.ts';

export interface Command {
  id: string;
  label: string;
  /** Its menu, a slash, and its group in that menu. */
  place: string;
  keys?: string;
  disabled?: boolean;
  checked?: boolean;
  run: () => unknown;
}

/** The arrow keys, and the way that each points. */
export const ARROWS = { Left: [-1, 0], Right: [1, 0], Up: [0, 1], Down: [0, -1] };

const MENU_ORDER = ['File', 'Edit', 'View'];
const isMac = navigator.userAgent.includes('Mac');

class Commands {
  private providers = $state.raw<(() => Command[])[]>([]);
  readonly all = $derived(this.providers.flatMap((provide) => provide()));

  readonly menus: Menu[] = $derived.by(() => {
    const rank = (label: string): number => (label === 'Help' ? 9 : [...MENU_ORDER, label].indexOf(label));
    return [...groupBy(this.all, ({ place }) => place.split('/')[0])]
      .sort(([a], [b]) => rank(a) - rank(b))
      .map(([label, own]) => ({
        label,
        groups: [...groupBy(own, ({ place }) => place).values()].map((group) =>
          group.map(({ id, label, keys, disabled, checked }) => ({ id, label, keys, enabled: !disabled, checked })),
        ),
      }));
  });

  /** For as long as the calling component is there. */
  provide(provider: () => Command[]): void {
    onMount(() => {
      this.providers = [...this.providers, provider];
      return () => (this.providers = this.providers.filter((other) => other !== provider));
    });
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

  /** In a field, plain keys and those of text editing are the field's. */
  onKey = (event: KeyboardEvent): void => {
    const keys = keysOf(event);
    if (event.defaultPrevented || (isTyping(event) && !/^Ctrl\+(?!(Shift\+)?[ACVXYZ]$)/.test(keys))) return;
    const spellings = [keys, ALIASES[keys]];
    const command = this.all.find((other) => other.keys && spellings.includes(other.keys) && !other.disabled);
    if (!command) return;
    event.preventDefault();
    void this.run(command.id);
  };
}

const ALIASES: Record<string, string> = { 'Ctrl+Y': 'Ctrl+Shift+Z', Backspace: 'Delete', '=': '+' };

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
