import { expect, it } from 'vitest';
import { filesNamed, sceneWith } from '../../support/answers.ts';
import { indexedLibrary, libraryOn, recording } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';

const numbers = (count: number) => Array.from({ length: count }, (_, at) => 1000 + at);

const PAGE = `query ($verdicts: [Verdict!], $after: String, $first: Int, $orderBy: FileOrder) {
  assets(exists: true, verdicts: $verdicts, after: $after, first: $first, orderBy: $orderBy) {
    totalCount pageInfo { hasNextPage endCursor } nodes { name }
  }
}`;

describeStores('a list of files by verdict', (engine) => {
  // Each of a used, a possibly used and an unused file has a folder of its own, and a companion.
  const libraryOf = (count: number) =>
    indexedLibrary(engine, {
      's/a.max': sceneWith(
        ...numbers(count).flatMap((n) => [`P:\\${n}\\used${n}.png`, `Q:\\maybe${n}.png`]),
      ),
      ...filesNamed(
        ...numbers(count).flatMap((n) =>
          [`used${n}.png`, `used${n}.tx`, `maybe${n}.png`, `not${n}.png`].map((x) => `${n}/${x}`),
        ),
      ),
    });

  it('has each file once over its pages, and agrees with the summary', async () => {
    const library = await libraryOf(60);
    const names = {
      USED: (n: number) => [`used${n}.png`],
      POSSIBLY_USED: (n: number) => [`maybe${n}.png`, `used${n}.tx`],
      NOT_USED: (n: number) => [`not${n}.png`],
    };
    for (const verdicts of [
      ['USED'],
      ['POSSIBLY_USED'],
      ['NOT_USED'],
      ['USED', 'NOT_USED'],
      ['POSSIBLY_USED', 'NOT_USED'],
      [],
    ] as const) {
      const expected = numbers(60).flatMap((n) => verdicts.flatMap((v) => names[v](n)).sort());
      const orderBy = verdicts.length === 1 ? 'PATH' : 'LARGEST';
      const found: string[] = [];
      for (let after = null, more = true; more;) {
        const { assets }: any = await library.query(PAGE, { verdicts, after, first: 30, orderBy });
        expect(assets.totalCount).toBe(expected.length);
        found.push(...assets.nodes.map(({ name }: any) => name));
        [after, more] = [assets.pageInfo.endCursor, assets.pageInfo.hasNextPage];
      }
      expect(found, verdicts.join()).toEqual(expected);
    }
    expect(
      await library.query(`{
        summary { notUsedAssetCount notUsedBytes unusedAssetCount }
        assets(unused: true) { totalCount }
      }`),
    ).toEqual({
      summary: { notUsedAssetCount: 60, notUsedBytes: 60 * 7, unusedAssetCount: 120 },
      assets: { totalCount: 120 },
    });
  });

  it('takes as many store calls for a long page as for a short one', async () => {
    const { store, folder } = await libraryOf(50);
    const callsFor = async (first: number) => {
      const calls: string[] = [];
      await libraryOn(recording(store, calls), folder).query(
        `{ assets(exists: true, first: ${first}) {
          nodes { verdict evidence { totalCount nodes { by { path } reference { type } } } }
        } }`,
      );
      return calls.length;
    };
    expect(await callsFor(200)).toBe(await callsFor(8));
  });
});
