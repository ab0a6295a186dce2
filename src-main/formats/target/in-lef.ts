// A migrated library carries its target in its technology LEF, so that later commands know its layers and its rules.
import type { Lef } from '../lef/read.ts';
import { locationOf, withKeyword } from '../lef/syntax.ts';
import type { TargetDeck } from './deck.ts';
import { readTarget } from './read.ts';

const PROPERTY = 'sidewallTarget';

/** A string of LEF cannot hold double quotes. */
export const targetDefinition = (deck: TargetDeck): string[] => [
  'PROPERTYDEFINITIONS',
  `  LIBRARY ${PROPERTY} STRING "${JSON.stringify(deck).replaceAll('"', "'")}" ;`,
  'END PROPERTYDEFINITIONS',
];

export function statedTarget({ statements }: Lef): TargetDeck | undefined {
  const stated = withKeyword(statements, 'PROPERTYDEFINITIONS')
    .flatMap(({ children }) => children)
    .find(({ args }) => args.at(0)?.text === PROPERTY);
  if (!stated) return undefined;
  const json = stated.args.at(-1)!.text.replaceAll('"', '').replaceAll("'", '"');
  return readTarget({ name: `${locationOf(stated)}: ${PROPERTY}`, bytes: Buffer.from(json) });
}
