import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { get } from 'node:http';
import { expect, it, vi } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { createClient, PlanDeliveryDocument } from '../../src/client/index.ts';
import { File } from '../../src/graph/model/files.ts';
import { planCollect } from '../../src/retarget/index.ts';
import { MAX_DOWNLOADS } from '../../src/server/routes/archive.ts';
import { FILES, planDelivery, unzip } from '../retarget/deliveries.ts';
import { apply, snapshot, sqlite } from '../retarget/helpers.ts';
import { indexedLibrary } from '../support/library.ts';
import { bearer, gate, READER, storeWith, testServer } from '../support/server.ts';
import { tempFolder } from '../support/temp.ts';

it('streams an archive to a reader, and writes nothing', async () => {
  const library = await indexedLibrary(sqlite, FILES);
  const before = snapshot(library.folder);
  const { url } = await testServer(library, { tokens: [READER] });
  const client = createClient({ url, token: READER.secret });
  const { planCollect: plan } = await client.request(PlanDeliveryDocument, { scenes: ['b.max'] });
  const path = `${tempFolder()}/b.zip`;
  await client.downloadArchive(plan.id, path);
  expect(fs.readFileSync(`${unzip(path).folder}/b_files/maps/Bär 木.jpg`, 'utf8')).toBe('bear');
  await expect(client.downloadArchive(plan.id, path)).rejects.toThrow(/already exists/);
  await expect(client.archive('t0000x')).rejects.toMatchObject({ code: 'NOT_FOUND', status: 404 });
  await expect(apply(library, plan)).rejects.toThrow(/no destination/);
  expect(snapshot(library.folder)).toEqual(before);
});

it('has the access rules of the API, and a safe file name', async () => {
  const library = await indexedLibrary(sqlite, { "Bär's;1%.max": buildScene({}) });
  const path = `/archive?plan=${(await planDelivery(library, ["Bär's;1%.max"])).id}`;
  const [open, closed] = [
    await testServer(library),
    await testServer(library, { tokens: [READER] }),
  ];
  expect((await closed.get(path)).status).toBe(401);
  expect((await open.get(path, { origin: 'https://other.example' })).status).toBe(403);
  expect((await open.get(path, { host: 'other.example' })).status).toBe(403);
  expect((await open.get('/archive')).status).toBe(400);
  expect((await closed.get(path, bearer(READER))).headers['content-disposition']).toBe(
    `attachment; filename="B_r_s_1_.zip"; filename*=UTF-8''B%C3%A4r%27s%3B1%25.zip`,
  );
});

it("does not send a file outside the indexed folders, though the command line's plan has it", async () => {
  const elsewhere = tempFolder({ 'private.jpg': 'private' });
  const library = await indexedLibrary(sqlite, {
    'a.max': buildScene({ bitmaps: [`${elsewhere}/private.jpg`] }),
  });
  const scenes = await library.store.find(File, { where: { name: 'a.max' } });
  const { id } = await planCollect(library, { name: 'me', local: true }, scenes, 'P:\\a.zip');
  const answer = await (await testServer(library)).get(`/archive?plan=${id}`);
  expect(answer).toMatchObject({ status: 403, code: 'NOT_INDEXED' });
});

it('cuts the connection when a file changes on the way, and refuses the next try', async () => {
  const library = await indexedLibrary(sqlite, FILES);
  const { id } = await planDelivery(library, ['b.max']);
  const hooked =
    (name: 'find' | 'findEach') =>
    (kind: any, ...rest: any[]) => {
      if (kind.name === 'RetargetContent')
        fs.writeFileSync(`${library.folder}/maps/flat.tga`, 'x', { flag: 'r+' });
      return (library.store[name] as any)(kind, ...rest);
    };
  const store = storeWith(library.store, { find: hooked('find'), findEach: hooked('findEach') });
  const client = createClient({ url: (await testServer({ ...library, store })).url });
  const folder = tempFolder();
  for (const code of ['NETWORK_ERROR', 'CONFLICT'])
    await expect(client.downloadArchive(id, `${folder}/b.zip`)).rejects.toMatchObject({ code });
  expect(fs.readdirSync(folder)).toEqual([]);
});

it.runIf(process.platform === 'linux')('lets go of its file when the client leaves', async () => {
  const library = await indexedLibrary(sqlite, {
    'a.max': buildScene({ bitmaps: ['P:\\big.exr'] }),
    'big.exr': randomBytes(40 * 2 ** 20),
  });
  const isOpen = () =>
    fs.readdirSync('/proc/self/fd').some((fd) => {
      try {
        return fs.readlinkSync(`/proc/self/fd/${fd}`) === `${library.folder}/big.exr`;
      } catch {
        return false;
      }
    });
  const { id } = await planDelivery(library, ['a.max']);
  const { url, logs } = await testServer(library);
  const request = get(new URL(`archive?plan=${id}`, url), { agent: false });
  await once(request, 'response');
  expect(isOpen()).toBe(true);
  request.destroy();
  await vi.waitFor(() => expect(isOpen()).toBe(false), { timeout: 20_000 });
  expect(logs.filter(({ err }) => err)).toEqual([]);
});

it('sends only so many archives at once', async () => {
  const library = await indexedLibrary(sqlite, FILES);
  const path = `/archive?plan=${(await planDelivery(library, ['b.max'])).id}`;
  const [begun, goOn] = [gate(), gate()];
  let waiting = 0;
  const held =
    (name: 'find' | 'findEach') =>
    async (...args: any[]) => {
      if (++waiting === MAX_DOWNLOADS) begun.open();
      await goOn.opened;
      return (library.store[name] as any)(...args);
    };
  const store = storeWith(library.store, { find: held('find'), findEach: held('findEach') });
  const server = await testServer({ ...library, store });
  const downloads = Array.from({ length: MAX_DOWNLOADS }, () => server.get(path));
  await begun.opened;
  expect(await server.get(path)).toMatchObject({
    status: 503,
    errors: [{ extensions: { code: 'SERVER_BUSY', limit: MAX_DOWNLOADS } }],
  });
  goOn.open();
  for (const { status } of await Promise.all(downloads)) expect(status).toBe(200);
  expect((await server.get(path)).status).toBe(200);
});
