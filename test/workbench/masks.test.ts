// From a layer to its masks, in Chromium, with the real store and engines.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { launch, openWorkbench } from '../support/browser.ts';
import { scratch, withChromium } from '../support/outside.ts';

withChromium('the Masks view', () => {
  let browser, app;
  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser.close());
  afterEach(async () => {
    await app.close();
    expect(app.problems).toEqual([]);
  });
});
