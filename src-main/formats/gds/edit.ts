// Rewrites GDSII for edited cells, in such a way that no other cell changes with them.
import { remember } from '../../base/collections.ts';
import { cellRewrite } from './edit-cell.ts';
import type { CellRewrite } from './edit-cell.ts';
import type { Element } from './element.ts';
import type { CellChange } from './labels.ts';
import type { Layouts } from './layouts.ts';
import type { Gds, Structure } from './read.ts';
import { writeGds } from './write.ts';
import type { Rewrite } from './write.ts';

/** `macros` are the names of the structures that are cells of the library. */
export function editGds(layouts: Layouts, changes: readonly CellChange[], macros: ReadonlySet<string>): Uint8Array {
  const { gds } = layouts;
  const edited = new Map(changes.map((change) => cellRewrite(change, layouts)).map((one) => [one.structure, one]));
  const copies = new Copies(gds);
  // A cell that places an edited one places a copy of that as it was.
  const asImported = copies.renamer('IMPORTED', (structure) => edited.has(structure));

  // Where edited metal comes from a placed cell, that gives way to a copy without it.
  const retargetOf = ({ structure, opened, hoisted }: CellRewrite): Renamer => {
    const drop = (element: Element): boolean => hoisted.has(element);
    const emptied = copies.renamer(structure.name, (child) => edited.has(child) || child.elements.some(drop), drop);
    return (name) => (opened.has(name) ? emptied : asImported)(name);
  };
  const rewrites = [...gds.structures.values()].map((structure): Rewrite => {
    const own = edited.get(structure);
    if (!own && !macros.has(structure.name)) return { structure };
    const retarget = own ? retargetOf(own) : asImported;
    targetsOf(structure).forEach((name) => retarget(name));
    return { ...own, structure, retarget };
  });
  return writeGds(gds, [...rewrites, ...copies.rewrites]);
}

type Renamer = (name: string) => string;

const targetsOf = ({ elements }: Structure): string[] => elements.flatMap(({ target }) => target ?? []);

class Copies {
  readonly rewrites: Rewrite[] = [];
  private readonly gds: Gds;

  constructor(gds: Gds) {
    this.gds = gds;
  }

  /** Gives the name of a copy for each structure that needs one or places one that does; it is made on first use. */
  renamer(suffix: string, needsCopy: (structure: Structure) => boolean, drop?: Rewrite['drop']): Renamer {
    const names = new Map<string, string>();
    const retarget: Renamer = (name) =>
      remember(names, name, () => {
        // Only standard cells are known to have no missing or circular references.
        names.set(name, name);
        const structure = this.gds.structures.get(name);
        if (!structure) return name;
        const inherited = targetsOf(structure).filter((target) => retarget(target) !== target);
        return needsCopy(structure) || inherited.length > 0 ? this.add({ structure, drop, retarget }, suffix) : name;
      });
    return retarget;
  }

  private add(rewrite: Rewrite, suffix: string): string {
    let name = `${rewrite.structure.name}_${suffix}`;
    while (this.gds.structures.has(name) || this.rewrites.some((copy) => copy.name === name)) name += '_';
    this.rewrites.push({ ...rewrite, name });
    return name;
  }
}
