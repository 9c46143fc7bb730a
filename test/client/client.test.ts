import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'graphql';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readEvents } from '../../src/client/events.ts';
import * as api from '../../src/client/index.ts';
import type { ServerOptions } from '../../src/server/options.ts';
import { gate, READER, sampleLibrary, testServer, WRITER } from '../support/server.ts';
import { writeFiles } from '../support/temp.ts';
import { all } from './all.ts';
import { pagedNames } from './operations.ts';

async function served(options: ServerOptions = {}) {
  const library = await sampleLibrary();
  onTestFinished(() => library.close());
  const server = await testServer(library, options);
  return { library, server, client: api.createClient({ url: server.url }) };
}

describe('the client', () => {
  it('runs every operation that has no pages', async () => {
    const { client, library } = await served({ allowWrites: true });
    const ran = new Set<unknown>([
      api.GraphChangesDocument,
      api.ForgetFolderDocument,
      ...pagedNames.map((name) => (api as any)[`${name}Document`]),
    ]);
    const run = (document: any, variables?: object): Promise<any> => (
      ran.add(document),
      client.request(document, variables)
    );
    const path = 'props/sign.max';
    const before = readFileSync(`${library.folder}/${path}`);

    expect((await run(api.ImpactDocument, { path: 'wood_planks.png' })).impact.totalCount).toBe(13);
    const { id } = (
      await run(api.PlanRetargetDocument, { input: { rule: { relinkMissing: true } } })
    ).planRetarget;
    expect((await run(api.ApplyRetargetDocument, { id })).applyRetarget.state).toBe('APPLIED');
    expect((await run(api.UndoRetargetDocument, { id })).undoRetarget.state).toBe('UNDONE');
    expect(readFileSync(`${library.folder}/${path}`).equals(before)).toBe(true);

    const again = await run(api.PlanRetargetDocument, { input: { rule: { relinkMissing: true } } });
    await run(api.ApplyRetargetDocument, { id: again.planRetarget.id });
    expect((await run(api.UndoLastRetargetDocument)).undoLastRetarget.id).toBe(
      again.planRetarget.id,
    );

    await run(api.CheckOutFileDocument, { path });
    await expect(run(api.CheckOutFileDocument, { path })).rejects.toMatchObject({
      code: 'CHECKED_OUT',
    });
    await run(api.UndoCheckOutDocument, { path });
    await run(api.CheckOutFileDocument, { path });
    await run(api.CheckInFileDocument, { path, comment: 'Repainted' });
    await run(api.PlanMoveDocument, { input: { from: 'cobbles.png', to: 'stones.png' } });
    await run(api.PlanCollectDocument, { input: { scene: path, to: `${library.folder}/out` } });
    const twins = ['twin.png', 'twin2.png'].map((name) => `${library.folder}/${name}`);
    for (const twin of twins) writeFileSync(twin, 'equal');
    await library.index();
    const merge = await run(api.PlanMergeDocument, { input: { keep: twins[0] } });
    expect(merge.planMerge.kind).toBe('MERGE');
    const aside = await run(api.PlanQuarantineDocument, { input: { files: twins } });
    expect(aside.planQuarantine.kind).toBe('QUARANTINE');
    const job = (await run(api.ReindexDocument, { path, wait: true })).reindex;
    expect((await run(api.IndexJobInfoDocument, { id: job.id })).indexJob.state).toBe('SUCCEEDED');

    const { check } = await run(api.CheckScenesDocument, { input: { paths: [path] } });
    expect(check.passed).toBe(false);

    const required = { path, scene: path, scenes: [path], storedPath: 'a.png', id, base: 'sh010' };
    for (const [name, document] of Object.entries(api)) {
      if (!name.endsWith('Document') || ran.has(document)) continue;
      const data = await run(document, { ...required, folder: library.folder });
      expect(Object.values(data), name).not.toContain(null);
    }
    const { forgetFolder } = await run(api.ForgetFolderDocument, { path: library.folder });
    expect(forgetFolder.removed).toBeGreaterThan(0);
  });
});

describe('paging', () => {
  it('gives every item once, and fetches a page only when it is needed', async () => {
    const { server } = await served();
    let requests = 0;
    const client = api.createClient({
      url: server.url,
      fetch: (...call) => (requests++, fetch(...call)),
    });
    const scenes = () => client.items(api.ScenesDocument, { first: 5 }, (data) => data.scenes);

    for await (const scene of scenes()) if (scene) break;
    expect(requests).toBe(1);
    expect(await all(scenes())).toEqual((await client.request(api.ScenesDocument)).scenes.nodes);
    expect(requests).toBe(1 + 4 + 1);
  });

  it('does not take an unknown scene for one without dependencies', async () => {
    const { client } = await served();
    const items = client.items(
      api.DependenciesDocument,
      { path: 'no.max' },
      (data) => data.scene?.dependencies,
    );
    await expect(all(items)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  it('stops at a list that ignores its cursor', async () => {
    const { client } = await served();
    const stuck = '{ scenes(first: 1) { nodes { path } pageInfo { hasNextPage endCursor } } }';
    await expect(all(client.pages(stuck, {}, (data: any) => data.scenes))).rejects.toThrow(
      'does not advance',
    );
  });
});

describe('errors', () => {
  it('sends the token, and tells why one is refused', async () => {
    const { server } = await served({ tokens: [READER, WRITER], allowWrites: true });
    const reindex = (token: api.ClientOptions['token']) =>
      api
        .createClient({ url: server.url, token })
        .request(api.ReindexDocument, { path: 'sign.max' });
    await expect(reindex(null)).rejects.toMatchObject({ code: 'UNAUTHENTICATED', status: 401 });
    await expect(reindex('пароль')).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
    await expect(reindex(READER.secret)).rejects.toMatchObject({ code: 'WRITE_SCOPE_REQUIRED' });
    expect((await reindex(async () => `${WRITER.secret}\n`)).reindex.path).toMatch(/sign\.max$/);
  });

  it('throws for part of an answer, and keeps that part', async () => {
    const { client } = await served();
    const error = await client
      .request('{ historyLimit file(path: "skin.<UDIM>.png") { path } }')
      .catch((error) => error);
    expect(error).toBeInstanceOf(api.ScenetraceError);
    expect(error).toMatchObject({ code: 'AMBIGUOUS_PATH', data: { file: null } });
  });

  it('names a wrong address, an abort, a parsed document and a stopped server', async () => {
    const { client, server } = await served({
      fallback: (_, response) => void response.end('<html>'),
    });
    const astray = api.createClient({ url: new URL('/elsewhere', server.url) });
    await expect(astray.request(api.WhoAmIDocument)).rejects.toMatchObject({
      code: 'BAD_RESPONSE',
    });
    await expect(
      client.request(api.WhoAmIDocument, {}, { signal: AbortSignal.abort() }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    await expect(client.request(parse('{ historyLimit }'))).rejects.toThrow('documentMode');
    await server.close();
    await expect(client.request(api.WhoAmIDocument)).rejects.toMatchObject({
      code: 'NETWORK_ERROR',
    });
  });
});

describe('subscriptions', () => {
  it('gives a change, goes on from its cursor, and ends with the server', async () => {
    const { client, library, server } = await served();
    const { open, opened } = gate();
    const events = client.subscribe(api.GraphChangesDocument, {}, { onOpen: open });
    const first = events.next();
    await opened;
    writeFiles(library.folder, { 'é.txt': '' });
    await library.index();
    const { cursor } = (await first).value.graphChanged;

    writeFiles(library.folder, { 'later.txt': '' });
    await library.index();
    for await (const { graphChanged } of client.subscribe(api.GraphChangesDocument, {
      after: cursor,
    })) {
      if (graphChanged.added.nodes.some(({ path }) => path.endsWith('/later.txt'))) break;
    }
    await Promise.all([all(events), server.close()]);
  });

  it('ends quietly on an abort, and throws for a refusal', async () => {
    const { server } = await served({ tokens: [READER] });
    const controller = new AbortController();
    const options = { signal: controller.signal, onOpen: () => controller.abort() };
    const reader = api.createClient({ url: server.url, token: READER.secret });
    expect(await all(reader.subscribe(api.GraphChangesDocument, {}, options))).toEqual([]);
    await expect(all(reader.subscribe('subscription { no }'))).rejects.toMatchObject({
      code: 'GRAPHQL_VALIDATION_FAILED',
    });
    const stranger = api.createClient({ url: server.url });
    await expect(all(stranger.subscribe(api.GraphChangesDocument))).rejects.toMatchObject({
      code: 'UNAUTHENTICATED',
    });
  });

  it.each(['\n', '\r\n', '\r'])('reads events that come byte by byte, with %j', async (end) => {
    const text =
      ':\n\nevent: next\ndata: 木\u2028\ndata:b\n\nevent: complete\ndata\n\nevent: cut'.replaceAll(
        '\n',
        end,
      );
    const body = new ReadableStream({
      start(stream) {
        for (const byte of Buffer.from(text)) stream.enqueue(Uint8Array.of(byte));
        stream.close();
      },
    });
    expect(await all(readEvents(body))).toEqual([
      { event: 'next', data: '木\u2028\nb' },
      { event: 'complete', data: '' },
    ]);
  });
});
