import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { component, packageXml } from '../support/users.ts';
import { describeBrowser } from '../support/browser.ts';
import { writeFiles } from '../support/temp.ts';
import { button, card, eventually, link, sample, shows, tab, visit } from './support.ts';

describeBrowser('browsing', () => {
  it('leads from each figure of the overview to its list', async () => {
    const { page } = await visit(await sample(), '');
    const lists: [figure: RegExp, rows: number, text: string][] = [
      [/^Missing 2/, 2, 'rowing_boat.max'],
      [/^Found elsewhere 1/, 1, 'tarp.png'],
      [/^Broken XRefs 1/, 1, 'Lantern'],
      [/^Dangling bones 1/, 1, 'bones[4]'],
      [/^Unused 2/, 6, 'wood_planks_old.png'],
      [/^17 Scenes/, 17, 'hero.max'],
      [/^23 Other files/, 23, 'cobbles.png'],
      [/^3ds Max 2020 1/, 1, 'barrel.max'],
      [/^msmooth.dlm 4/, 4, 'hero.max'],
    ];
    for (const [figure, rows, text] of lists) {
      await link(page, figure).click();
      await eventually(() => page.locator('tbody tr').count()).toBe(rows);
      await shows(page.locator('tbody'), text);
      await page.goBack();
    }
  });

  it('finds a texture by keyboard, and follows it down to an object', async () => {
    const { page } = await visit(await sample(), '');
    await card(page, 'Health').waitFor();
    await page.keyboard.press('/');
    await page.keyboard.type('D_PLAN');
    await shows(page.getByRole('listbox'), /^wood_planks.png \S+ wood_planks_old.png \S+$/);
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');

    await shows(card(page, 'Everything it affects'), /sh010.max \S+ harbor.max/);
    await link(card(page, 'Direct users'), 'Crate_Lid').click();
    await shows(page.getByRole('dialog'), /Crate_Lid.*Weathered planks.*wood_planks.png/);
    await page.reload();
    await page.getByRole('dialog', { name: 'Crate_Lid' }).waitFor();
    await page.keyboard.press('Escape');
    await eventually(async () => page.url()).not.toContain('object=');
  });

  it('shows what is in a scene', async () => {
    const { page, home } = await visit(await sample(), '#/file?path=sh020.max');
    await eventually(() =>
      page.locator('img.thumbnail').evaluate((img: any) => img.naturalWidth),
    ).toBeGreaterThan(0);
    await shows(card(page, 'Stored paths'), 'The scene writes this file.');
    await tab(page, 'XRefs').click();
    await shows(page.locator('.tree .tree .tree'), /crate.max.*Bound to Cargo_Anchor.*barrel.max/);
    await shows(card(page, 'XRef scenes'), /blocking.max \S+ Not loaded here Overlay/);
    await link(page, '1 dangling bone').click();
    await shows(page.locator('.parameters'), 'export_scale 0.01 ');
    await page.goto(`${home}#/file?path=market.max&tab=containers`);
    await shows(card(page, 'Fish_Stall'), /Source stall.maxc.*Anything unlocked from the manifest/);
  });

  it('follows the index, and is not sure of "unused" while a scene is unreadable', async () => {
    const library = await sample();
    const { page } = await visit(library, '#/file?path=wood_planks_old.png');
    const users = card(page, 'Everything it affects');
    await shows(users, 'Nothing in the indexed folders uses it');

    writeFiles(library.folder, { 'new.max': 'not a scene' });
    await library.index();
    await shows(
      page.locator('main'),
      /Possibly used 1 file could not be read.*new.max.*not a sure answer/,
    );
    writeFiles(library.folder, {
      'new.max': buildScene({ bitmaps: ['textures\\wood_planks_old.png'] }),
    });
    await library.index();
    await shows(card(page, 'Direct users'), /new.max.*Box001/);
    rmSync(`${library.folder}/new.max`);
    await library.index();
    await shows(users, 'Nothing in the indexed folders uses it');
  });

  it('shows cycles, scripts, packages and what scenes would lack', async () => {
    const library = await sample();
    writeFiles(library.folder, {
      'a.max': buildScene({ xrefs: ['b.max'] }),
      'b.max': buildScene({ xrefs: ['a.max'] }),
      'c.max': '',
      'tool.ms': 'fileIn "gone.ms"',
      'p/PackageContents.xml': packageXml(component('absent.dlo')),
    });
    await library.index();
    const { page, home } = await visit(library, '#/problems?tab=cycles');
    await shows(card(page, 'Cycles'), /a.max.*b.max/);
    await tab(page, 'Unreadable').click();
    await shows(page.locator('tbody'), /c.max.*empty/);
    await tab(page, 'Scripts').click();
    await link(page, 'tool.ms').click();
    await tab(page, 'Includes').click();
    await shows(page.locator('tbody'), 'fileIn "gone.ms" Missing');

    await page.goto(`${home}#/plugins?year=2026`);
    await shows(
      page.locator('main'),
      /With these packages: Tools 1.0.0.*lantern.max.*vrender2024.dlr/,
    );
    await page.getByLabel('Also installed').fill('vrender*');
    await shows(page.locator('main'), 'No scene is known to lack');
    await tab(page, 'Packages').click();
    await shows(page.locator('tbody'), /Tools.*2024 to 2026.*1 not found/);
  });

  it('keeps names as text, and addresses whole', async () => {
    const library = await sample();
    const name = '<img src=x onerror=alert(1)>';
    const scene = buildScene({ objects: [{ name, material: { name, maps: [`${name}.png`] } }] });
    writeFiles(library.folder, { 'a&b=c #1+50% 木.max': scene });
    await library.index();
    const { page } = await visit(library, '#/search?q=50%25');
    await link(page, '木.max').click();
    await shows(page.locator('h1'), 'a&b=c #1+50% 木.max');
    await link(card(page, 'Stored paths'), name).click();
    await shows(page.locator('.chip'), name);
    await tab(page, 'Graph').click();
    await shows(page.locator('.box'), name);
    expect(await page.locator('main img').count()).toBe(0);
  });

  it('keeps the chosen theme', async () => {
    const { page } = await visit(await sample(), '', {}, { colorScheme: 'dark' });
    const ground = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const dark = await ground();
    await button(page, 'Theme: system').click();
    await page.reload();
    await button(page, 'Theme: light').waitFor();
    expect(await ground()).not.toBe(dark);
  });

  it('says so when an address is wrong, or the server has gone', async () => {
    const { page, home, server } = await visit(
      await sample(),
      '#/nowhere',
      {},
      { expected: /net::ERR_|503/ },
    );
    await shows(page.locator('h1'), 'No such page');
    await page.goto(`${home}#/file?path=nothing.png`);
    await shows(page.locator('h1'), 'The index does not know this file');
    await page.goto(`${home}#/file?path=skin.<UDIM>.png`);
    await shows(page.getByRole('alert'), 'AMBIGUOUS_PATH');
    await page.goto(`${home}#/scenes`);
    await link(page, 'hero.max').waitFor();
    await server.close();
    await shows(page.locator('.lamp'), 'Offline');
    await shows(page.locator('main'), /This may be out of date.*hero.max/);
  });
});
