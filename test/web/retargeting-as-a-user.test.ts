import { it } from 'vitest';
import { apply, checkOut, plan } from '../retarget/helpers.ts';
import { describeBrowser } from '../support/browser.ts';
import { describeStores } from '../support/stores.ts';
import { button, card, eventually, link, sample, shows, visit } from './support.ts';

const WRITES = { allowWrites: true };

describeBrowser('retargeting without tokens', () => {
  describeStores("one's own check-out", (engine) => {
    it('is no obstacle to planning, applying and undoing', async () => {
      const library = await sample(await engine.create());
      const { page, home } = await visit(library, '#/file?path=crate.max', WRITES);
      await button(page, 'Check out…').click();
      await page.getByLabel('Your name').fill('anna');
      await button(page, 'Check out').click();
      await button(page, 'Check in…').waitFor();

      await page.goto(`${home}#/retarget?rule=stripPath&scene=crate.max`);
      await button(page, 'Preview changes').click();
      await button(page, 'Apply…').click();
      await button(page, 'Change 1 file').click();
      await shows(card(page, 'Summary'), /State Applied.*Planned .* by anna Applied .* by anna/);
      await button(page, 'Undo…').click();
      await button(page, 'Undo changes').click();
      await shows(card(page, 'Summary'), /State Undone.*Undo asked for .* by anna/);
    });
  });

  it("says that an apply failed on another's check-out, and offers no undo", async () => {
    const library = await sample();
    const planned = await plan(library, { stripPath: true }, { scenes: ['crate.max'] });
    await checkOut(library, 'props/crate.max', 'bob');
    await apply(library, planned);
    const { page } = await visit(library, '#/journal?state=FAILED', WRITES);
    await link(page.locator('tbody'), /./).click();
    await shows(card(page, 'Summary'), 'State Failed');
    await shows(page.locator('main'), /It failed, and no file was changed.*checked out by bob/);
    await eventually(() => button(page, 'Undo…').count()).toBe(0);
  });
});
