// What the palette and the views' own field offer for a name.
import { remember } from '../../../src-main/base/collections.ts';
import { plural } from '../../../src-main/base/text.ts';
import type { Match } from '../../app/workspace.svelte.ts';
import type { PlacementEditor } from './editor.svelte.ts';
import { NameSearch } from './names.ts';

/** Of each kind. One more line stands for all that match. */
const MAX_OFFERED = 12;

const searches = new WeakMap<PlacementEditor, ReturnType<typeof kindsOf>>();

function kindsOf(editor: PlacementEditor) {
  const { layout, netNames } = editor.placement;
  const kinds = [
    { kind: 'Instance', names: layout.poses.map(({ name }) => name), show: editor.showInstances },
    { kind: 'Net', names: netNames, show: editor.showNets },
  ];
  return kinds.map((own) => ({ ...own, search: new NameSearch(own.names) }));
}

/** A whole name comes first, and with a star the lines for all that match. */
export function matchesIn(editor: PlacementEditor, typed: string): Match[] {
  const offers = remember(searches, editor, () => kindsOf(editor)).map(({ kind, names, show, search }) => {
    const ranked = search.find(typed);
    const found = ranked.flat();
    const each = found.slice(0, MAX_OFFERED).map((index) => ({ name: names[index], kind, run: () => show([index]) }));
    const name = `All ${plural(found.length, kind.toLowerCase())} that match`;
    const all = found.length > 1 ? [{ name, kind, run: () => show(found) }] : [];
    return { exact: each.splice(0, ranked[0].length), each, all };
  });
  const order = typed.includes('*') ? (['all', 'exact', 'each'] as const) : (['exact', 'each', 'all'] as const);
  return order.flatMap((part) => offers.flatMap((own) => own[part]));
}
