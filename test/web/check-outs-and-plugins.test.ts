import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { StoreUnavailableError } from '../../src/errors.ts';
import { apply, plan, prefix } from '../retarget/helpers.ts';
import { intercepted } from '../retarget/interception.ts';
import { change, component, packageXml, uses } from '../support/users.ts';
import { describeBrowser } from '../support/browser.ts';
import { writeFiles } from '../support/temp.ts';
import { button, card, eventually, link, sample, shows, tab, visit } from './support.ts';

const WRITES = { allowWrites: true };

describeBrowser('working together', () => {
  it('tells two people apart without tokens: one undoes a check-out, the other breaks it', async () => {
    const { page } = await visit(await sample(), '#/file?path=pier.max&tab=history', WRITES);
    const act = async (verb: string, user?: string) => {
      await button(page, `${verb}…`).click();
      if (user) await page.getByLabel('Your name').fill(user);
      await button(page, verb).click();
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    };
    await act('Check out', 'ann');
    await page.reload();
    await act('Undo check-out');
    await act('Check out');
    await link(page, 'Check-outs').click();
    await page.getByLabel('Only mine').check();
    await page.reload();
    await shows(page.locator('tbody'), /pier.max.* ann /);

    await page.evaluate('localStorage.clear()');
    await page.goBack();
    await page.reload();
    await act('Break check-out', 'bob');
    await shows(
      card(page, 'History'),
      /broken by bob \(it was ann’s\).*out by ann.*undone by ann.*out by ann/,
    );
  });

  it('indexes a folder again', async () => {
    const library = await sample();
    const { page } = await visit(library, '#/', WRITES);
    await shows(card(page, 'Indexed folders'), / 17 /);
    writeFiles(library.folder, { 'new.max': uses() });
    await button(page, 'Re-index').click();
    await shows(card(page, 'Indexed folders'), / 18 /);
  });

  it('finishes a change that was cut short, from its own page', async () => {
    const library = await sample();
    const planned = await plan(library, prefix('D:\\scratch', 'E:\\scratch'));
    const barrel = () => readFileSync(`${library.folder}/props/barrel.max`);
    const before = barrel();
    let writes = 0;
    const loseStore = (step: string) => {
      if (step === 'store' && ++writes > 1) throw new StoreUnavailableError('The store is away.');
    };
    await expect(intercepted(library, loseStore, () => apply(library, planned))).rejects.toThrow();

    const { page } = await visit(library, '#/journal', WRITES);
    await button(page, 'Finish it').waitFor();
    await link(page, 'Replace the prefix').click();
    await card(page, 'Summary').waitFor();
    await button(page, 'Finish it').click();
    await shows(card(page, 'Summary'), 'State Applied');
    await eventually(() => button(page, 'Finish it').count()).toBe(0);
    expect(barrel().equals(before)).toBe(false);
  });

  it('lists the components of a package on its page', async () => {
    const library = await sample();
    await change(library, {
      'p/PackageContents.xml': packageXml(component('fur.dlo') + component('gone.ms', 2025)),
      'p/fur.dlo': '',
    });
    const { page } = await visit(library, '#/plugins?tab=packages');
    await link(page, 'PackageContents.xml').click();
    await shows(
      card(page, 'Components'),
      /fur.dlo plugins parts 2024 to 2026 OK.*gone.ms plugins parts 2025 to 2026 Missing/,
    );
    await link(card(page, 'Components'), 'fur.dlo').click();
    await tab(page, 'Used by').waitFor();
    await shows(card(page, 'Everything it affects'), 'PackageContents.xml');
  });

  it('is not sure that no scene names an unknown file while one is unreadable', async () => {
    const library = await sample();
    await change(library, { 'broken.max': 'not a scene' });
    const { page } = await visit(library, '#/file?path=nothing.png');
    await shows(page.getByRole('note'), /A scene may name it after all.*could not be read/);
  });

  it('keeps a diff readable in a narrow window, and figures in sight beside a long name', async () => {
    const library = await sample();
    const long = 'terrain_generator_components_with_a_long_name_2014.max';
    await change(library, { [long]: readFileSync(`${library.folder}/characters/hero.max`) });
    const { page, home } = await visit(library, '#/');
    const heaviest = card(page, 'Heaviest scenes');
    await shows(heaviest, 'terrain_');
    const widthOf = async (part: typeof heaviest) => (await part.boundingBox())!.width;
    expect.soft(await widthOf(heaviest.locator('table'))).toBeLessThan(await widthOf(heaviest));

    await page.setViewportSize({ width: 480, height: 900 });
    await page.goto(`${home}#/retarget?rule=replacePrefix&from=P:\\Harbor&to=Q:\\New`);
    await button(page, 'Preview changes').click();
    expect(await widthOf(page.locator('.diff').first())).toBeGreaterThan(200);
  });
});
