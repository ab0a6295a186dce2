// What a macro's GDSII holds beside the areas that are compared.
import { createHash } from 'node:crypto';
import { groupBy, remember } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import { isFigure, isReference, pointsOf } from '../../formats/gds/element.ts';
import type { Element } from '../../formats/gds/element.ts';
import { figureOf, layerKey } from '../../formats/gds/figure.ts';
import { figuresAndLabels } from '../../formats/gds/flatten.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { targetsOf } from '../../formats/gds/read.ts';
import type { Structure } from '../../formats/gds/read.ts';

/** A standard cell's labels, by their text. */
export function labelsOf({ gds, cells }: Layouts, name: string): Record<string, string> {
  const view = cells.get(name);
  const labels = view ? figuresAndLabels(gds, view.structure, view.toCell).labels.map(({ item }) => item) : [];
  return Object.fromEntries(
    [...groupBy(labels, ({ element }) => `label ${element.text}`)].map(([key, own]) => [
      key,
      own
        .map(({ element, point }) => `layer ${element.layer} at ${at(point)}`)
        .sort()
        .join(', '),
    ]),
  );
}

/**
 * A block is too large to flatten, so it has a digest for each layer, and one for the cells that it places. These take in
 * every structure below it, in any order of the elements. Undefined if it has no GDSII.
 */
export function blockDigests({ gds, blocks }: Layouts, name: string): Record<string, string> | undefined {
  const view = blocks.get(name);
  if (!view) return undefined;
  const digests = new Map<string, string[]>([[PLACED, [String(view.toCell)]]]);
  const reached = new Set([view.structure]);
  for (const structure of reached) {
    for (const [key, elements] of groupBy(structure.elements, (one) => (isReference(one) ? PLACED : layerKey(one)))) {
      const owner = structure === view.structure ? '' : structure.name;
      const texts = elements.map((element) => `${owner} ${textOf(element, structure)}`);
      remember(digests, key, () => []).push(digestOf(texts));
    }
    for (const target of targetsOf(structure)) if (gds.structures.has(target)) reached.add(gds.structures.get(target)!);
  }
  return Object.fromEntries([...digests].map(([key, parts]) => [key, digestOf(parts)]));
}

const PLACED = 'placed cells';

const textOf = (element: Element, { file }: Structure): string =>
  JSON.stringify(
    isFigure(element)
      ? figureOf(element, file)
      : [element.text, element.target, element.placing, pointsOf(element, file)],
  );

function digestOf(texts: string[]): string {
  const hash = createHash('sha256');
  for (const text of texts.sort()) hash.update(`${text}\n`);
  return hash.digest('hex');
}
