import { describe, expect, it } from 'vitest';
import { Waivers } from '../../src-main/formats/waivers.ts';
import { pageHtml } from '../../src-main/report/page.ts';
import { card, cellTable, figure, list, section, table, violationTable } from '../../src-main/report/parts.ts';

const htmlOf = (page, sources = {}) =>
  pageHtml(
    {
      title: 'T',
      subtitle: [],
      judgement: new Waivers().judgement('failed'),
      grounds: '',
      figures: [],
      notes: [],
      sections: [],
      ...page,
    },
    sources,
  );

describe('a page', () => {
  it('keeps text as text in every part', () => {
    const text = '"><img>';
    const row = { name: text, id: text };
    const parts = [
      table([text], [[text]]),
      violationTable([{ cell: text, rule: text, message: text, reason: text }]),
      cellTable([row], [{ heading: text, text: () => text }]),
      card({ ...row, facts: text, violations: [text], body: text }),
    ];
    const html = htmlOf(
      {
        title: text,
        subtitle: [text],
        grounds: text,
        figures: [figure(text, text)],
        notes: [text],
        sections: [section(text, parts, text)],
      },
      { lef: [text] },
    );
    expect(html).toContain('&#60;img');
    expect(html).not.toContain('<img');
  });

  it('has its verdict and its sources, and no section that is empty', () => {
    const sections = [table(['A'], []), list([false]), violationTable([])].map((body) => section('Empty', body));
    const html = htmlOf({ sections }, { lef: ['cells.lef'] });
    expect(html).toMatch(/data-verdict="failed"[^]*Source files[^]*cells.lef/);
    expect(html).not.toContain('Empty');
  });

  it('says how many violations it does not list', () => {
    const html = htmlOf({ sections: [violationTable(Array(600).fill({ rule: 'r', message: 'm' }), 1200)] });
    expect(html).toContain('The first 500 of 1,200');
    expect(html.match(/<td>m</g)).toHaveLength(500);
  });
});
