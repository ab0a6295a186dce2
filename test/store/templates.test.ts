import { expect, it } from 'vitest';
import { LibraryFile } from '../../src-main/store/library-file.ts';
import { readTemplates, writeTemplates } from '../../src-main/store/templates.ts';
import { folderWith } from '../support/files.ts';

it('keeps the violations of DSA templates in the form that every library has them', () => {
  const [where, message] = [[0, 0, 5, 5], 'No hole fits.'];
  const violations = [
    { rule: 'conflict', where: [where], message },
    { rule: 'uncut', kind: 'conflict', where: [where], message },
  ];
  const templates = { cell: 'INV', layer: 'M2', sha256: '0', shapes: { holes: [where] } };
  const inForce = [{ name: 'minSpacing', value: 54 }];
  const file = new LibraryFile(folderWith()('cells.swlib'));
  writeTemplates(file, [{ ...templates, inForce, violations }]);
  const stored = file.read((database) => database.prepare('SELECT json FROM templates').pluck().get());
  const read = readTemplates(file);
  file.close();
  expect(JSON.parse(stored)).toEqual({
    ...templates,
    stated: inForce,
    problems: [
      { kind: 'conflict', where, message },
      { kind: 'conflict', where, message, rule: 'uncut' },
    ],
  });
  expect(read).toEqual([{ ...templates, inForce, violations }]);
});
