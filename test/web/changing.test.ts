import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeBrowser } from '../support/browser.ts';
import { READER, WRITER } from '../support/server.ts';
import { describeStores } from '../support/stores.ts';
import { button, card, eventually, link, sample, shows, tab, visit } from './support.ts';

describeBrowser('changing files', () => {
  describeStores('a missing texture', (engine) => {
    it('is relinked after a confirmation, and the journal undoes it', async () => {
      const library = await sample(await engine.create());
      const sign = () => readFileSync(`${library.folder}/props/sign.max`);
      const before = sign();
      const { page, home } = await visit(library, '#/problems', { allowWrites: true });
      await link(page, 'Relink missing files').click();
      await button(page, 'Preview changes').click();
      await shows(
        card(page, 'Paths'),
        /textures\\sign_paint.png .*archive\\sign_paint.png Strong match .* Missing → OK/,
      );
      await button(page, 'Apply…').click();
      await button(page, 'Cancel').click();
      expect(sign().equals(before)).toBe(true);

      await button(page, 'Apply…').click();
      await button(page, 'Change 1 file').click();
      await shows(card(page, 'Summary'), 'State Applied');
      expect(sign().equals(before)).toBe(false);
      await page.goto(`${home}#/file?path=archive/sign_paint.png&tab=graph`);
      await link(card(page, 'Graph'), 'sign.max').click();
      await tab(page, 'History').click();
      await shows(card(page, 'History'), /Repathed.*archive\\sign_paint.png/);

      await link(page, 'Journal').click();
      await link(page, 'Relink missing files').click();
      await button(page, 'Undo…').click();
      await button(page, 'Undo changes').click();
      await shows(card(page, 'Summary'), 'State Undone');
      expect(sign().equals(before)).toBe(true);
    });
  });

  it('makes a plan by every rule, and says why writes are off', async () => {
    const library = await sample();
    const { page, home } = await visit(library, '#/retarget');
    await shows(page.getByRole('note'), '--allow-writes');
    const plans = {
      'replacePrefix&from=P:\\Harbor&to=Q:\\New': 'Q:\\New\\textures',
      'makeRelative&base=SCENE&scene=crate.max': '..\\textures\\wood_planks.png',
      makeAbsolute: 'P:\\Harbor\\props\\barrel.max',
      convertToUnc: 'Refused',
      'stripPath&status=MISSING': ' rowing_boat.max Missing',
      'changeExtension&from=png&to=tx': 'cobbles.tx',
      [`collect&scene=crate.max&to=${library.folder}/out`]: 'In its copy',
    };
    for (const [form, diff] of Object.entries(plans)) {
      await page.goto(`${home}#/retarget?rule=${form}`);
      await button(page, 'Preview changes').click();
      await shows(card(page, 'Paths'), diff);
    }
    await page.goto(`${home}#/file?path=sign.max&status=MISSING`);
    await link(page, 'Set path').click();
    await page.getByLabel('New path').fill('P:\\Harbor\\archive\\');
    await page.keyboard.press('Enter');
    await shows(card(page, 'Paths'), 'Missing → OK');
    await eventually(() => button(page, 'Apply…').isDisabled()).toBe(true);
  });

  it('moves a file, and keeps the form when a plan is refused', async () => {
    const library = await sample();
    const { page } = await visit(library, '#/file?path=cobbles.png', { allowWrites: true });
    await link(page, 'Move').click();
    await page.getByLabel('New path').fill('iron_rust.png');
    await button(page, 'Preview changes').click();
    await shows(page.getByRole('note'), /cannot be carried out.*iron_rust.png/);
    await eventually(() => button(page, 'Apply…').count()).toBe(0);
    await page.goBack();
    await eventually(() => page.getByLabel('New path').inputValue()).toBe('iron_rust.png');
    await page.getByLabel('New path').fill('stones.png');
    await button(page, 'Preview changes').click();
    await button(page, 'Apply…').click();
    await button(page, 'Change 3 files').click();
    await shows(card(page, 'Summary'), 'State Applied');
    expect(existsSync(`${library.folder}/textures/stones.png`)).toBe(true);
  });

  it('asks for a token, and for a better one, and checks a file out and in', async () => {
    const options = { tokens: [READER, WRITER], allowWrites: true };
    const { page } = await visit(await sample(), '#/file?path=pier.max', options, {
      expected: /401/,
    });
    const enter = async (secret: string) => {
      await page.getByLabel('Token', { exact: true }).fill(secret);
      await button(page, 'Continue').click();
    };
    await enter('wrong');
    await shows(page.getByRole('alert'), 'The token is not valid.');
    await enter(READER.secret);
    await eventually(() => button(page, 'Check out…').isDisabled()).toBe(true);

    await link(page, 'Check-outs').click();
    await button(page, 'Use another token').click();
    await enter(WRITER.secret);
    await button(page, 'Token: pipeline').waitFor();
    await page.goBack();
    await page.reload();
    await button(page, 'Check out…').click();
    await page.getByLabel('Comment').fill('New railing');
    await page.keyboard.press('Enter');
    await shows(page.getByRole('note'), /Checked out by pipeline.*New railing/);

    await link(page, 'Check-outs').click();
    await shows(page.locator('tbody'), /pier.max.*pipeline New railing/);
    await button(page, 'Check in…').click();
    await page.getByLabel('Comment').fill('Railing done');
    await button(page, 'Check in').click();
    await shows(page.locator('main'), 'Nothing is checked out');
    await page.goBack();
    await tab(page, 'History').click();
    await shows(card(page, 'History'), 'Checked in by pipeline Railing done');
    expect(await page.evaluate('localStorage.length')).toBe(0);
  });
});
