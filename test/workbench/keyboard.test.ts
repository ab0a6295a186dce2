import { withChromium } from '../support/outside.ts';
import { it, openDemo, poll } from './set-up.ts';

const pressing =
  (page) =>
  async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

withChromium('the keyboard', () => {
  it('works the palette and the menus', async () => {
    const app = await openDemo();
    const { page } = app;
    const press = pressing(page);
    const highlighted = page.getByRole('dialog').getByRole('option', { selected: true });

    await press('Control+K');
    await page.keyboard.type('no such thing');
    await press('Enter');
    await page.getByText('Nothing has this in its name.').waitFor();
    await press('Control+A');
    await page.keyboard.type('inv_x');
    await poll(() => highlighted.innerText()).toMatch(/INV_X1$/);
    await press('ArrowDown', 'Enter');
    await app.canvas('INV_X2').waitFor();

    await page.getByRole('menuitem', { name: 'File' }).focus();
    await press('ArrowRight', 'ArrowRight', 'Enter');
    await page.getByRole('menu', { name: 'View' }).getByRole('menuitem').first().waitFor();
    await page.getByRole('menuitem', { name: 'Dark theme' }).click();
    await poll(() => page.locator('html').getAttribute('data-theme')).toBe('dark');
    await app.find('The system');
  });
});
