// The page's menus, with the items that the platform expects around them.
import type { MenuItemConstructorOptions as Item } from 'electron';
import type { Menu, MenuItem } from '../../runtime/workbench/protocol.ts';

type TextEdit = 'undo' | 'redo' | 'selectAll' | 'cut' | 'copy' | 'paste';

export interface MenuTarget {
  command(id: string): void;
  /** Acts on the text field that has the focus. */
  editText(edit: TextEdit): void;
}

/** On macOS a text field gets these keys only by way of a menu. */
const TEXT_KEYS = new Map<string | undefined, TextEdit>([
  ['Ctrl+Z', 'undo'],
  ['Ctrl+Shift+Z', 'redo'],
  ['Ctrl+A', 'selectAll'],
  ['Ctrl+X', 'cut'],
  ['Ctrl+C', 'copy'],
  ['Ctrl+V', 'paste'],
]);

const CLIPBOARD: Item[] = [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }];
const ZOOM: Item[] = [
  { role: 'zoomIn', label: 'Larger Interface' },
  { role: 'zoomOut', label: 'Smaller Interface' },
  { role: 'resetZoom', label: 'Normal Interface Size' },
  { role: 'togglefullscreen' },
];

export function menuTemplate(menus: Menu[], isMac: boolean, target: MenuTarget): Item[] {
  const standard = new Map<string, Item[]>([
    ['File', isMac ? [] : [{ role: 'quit' }]],
    ['Edit', isMac ? [...CLIPBOARD, ...hiddenTextEdits(menus)] : CLIPBOARD],
    ['View', ZOOM],
  ]);
  const own = new Map(menus.map(({ label, groups }) => [label, groups]));
  const labels = new Set([...standard.keys(), ...own.keys()]);
  const bar = [...labels].flatMap((label): Item[] => {
    const groups = (own.get(label) ?? []).map((group) => group.map((item) => nativeItem(item, target)));
    const submenu = separated([...groups, standard.get(label) ?? []]);
    return submenu.length > 0 ? [{ label: literal(label), submenu }] : [];
  });
  if (!isMac) return bar;
  const isHelp = ({ label }: Item): boolean => label === 'Help';
  return [{ role: 'appMenu' }, ...bar.filter((menu) => !isHelp(menu)), { role: 'windowMenu' }, ...bar.filter(isHelp)];
}

function nativeItem({ id, label, keys, enabled, checked }: MenuItem, target: MenuTarget): Item {
  return {
    label: literal(label),
    enabled,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    ...(keys && { accelerator: accelerator(keys), registerAccelerator: false }),
    // macOS registers the keys regardless, and sends here those that the page has seen and passed over.
    click: (_item, _window, { triggeredByAccelerator }) => {
      if (!keys || !triggeredByAccelerator) return target.command(id);
      const edit = TEXT_KEYS.get(keys);
      if (edit) target.editText(edit);
    },
  };
}

/** For the keys that no live item of the page would pass on. */
function hiddenTextEdits(menus: Menu[]): Item[] {
  const items = menus.flatMap(({ groups }) => groups.flat());
  const taken = items.filter(({ enabled }) => enabled).map(({ keys }) => TEXT_KEYS.get(keys));
  const roles: TextEdit[] = ['undo', 'redo', 'selectAll'];
  return roles.filter((role) => !taken.includes(role)).map((role) => ({ role, visible: false }));
}

const separated = (groups: Item[][]): Item[] =>
  groups
    .filter((group) => group.length > 0)
    .flatMap((group): Item[] => [{ type: 'separator' }, ...group])
    .slice(1);

/** A lone ampersand would mark a mnemonic. */
const literal = (label: string): string => label.replaceAll('&', '&&');

const accelerator = (keys: string): string =>
  keys
    .replace('Ctrl', 'CmdOrCtrl')
    .replace('Arrow', '')
    .replace(/(?<=^|\+)\+$/, 'Plus');
