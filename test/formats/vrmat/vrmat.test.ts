import { expect, it } from 'vitest';
import { read, rewrite, roles } from '../documents/support.ts';

const MATERIAL = `<vismat><Asset url="/Wood"><plugin><vrayplugin name="BitmapBuffer"><parameters>
<parameter name="file" type="string"><value>R&amp;D\\wood.jpg</value></parameter>
<parameter name="map" handler="FileBrowserHandler"><value><![CDATA[a&b.png]]></value></parameter>
<parameter name="files"><value><list><entry>c.png</entry></list></value></parameter>
<parameter name="file"><value></value></parameter>
<parameter name="note"><value>d.png</value></parameter>
</parameters></vrayplugin></plugin></Asset><preview>${'QUJD'.repeat(50_000)}</preview></vismat>`;

it('follows the values of file parameters', async () => {
  const facts = await read('a.vismat', MATERIAL);
  expect(roles(facts)).toEqual(['file R&D\\wood.jpg', 'map a&b.png', 'files c.png']);
  expect(facts).toMatchObject({ coverage: 'FOLLOWED', names: ['d.png'] });
});

it('escapes a new path, except in a CDATA section', async () => {
  const bytes = await rewrite('a.vrmat', MATERIAL, {
    'c.png': 'c&<UDIM>.png',
    'a&b.png': 'e&f.png',
  });
  expect(bytes.toString()).toBe(
    MATERIAL.replace('c.png', 'c&amp;&lt;UDIM&gt;.png').replace('a&b', 'e&f'),
  );
});
