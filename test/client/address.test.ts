import { afterAll, expect, it } from 'vitest';
import { apiAddresses, archiveAddress } from '../../src/client/address.ts';
import * as api from '../../src/client/index.ts';
import { dashboard } from '../../src/server/dashboard.ts';
import { openServer, sampleLibrary, WRITER } from '../support/server.ts';
import { change } from '../support/users.ts';
import { spellingsOf } from './proxy.ts';

const library = await sampleLibrary();
const server = await openServer(library, { tokens: [WRITER], fallback: dashboard() });
const spellings = await spellingsOf(server.url);
afterAll(async () => {
  spellings.close();
  await server.close();
  await library.close();
});

const at = (url: string, token: string = WRITER.secret) => api.createClient({ url, token });

it('asks, listens and downloads at every spelling of an address', async () => {
  const direct = at(server.url);
  const { changeCursor: after } = await direct.request(api.ChangeCursorDocument);
  await change(library, { 'new.txt': '' });
  const scenes = ['crate_proxy.max'];
  const { id } = (await direct.request(api.PlanDeliveryDocument, { scenes })).planCollect;

  // A new client each time, so that each kind of request has to find the API.
  for (const url of spellings.addresses) {
    expect((await at(url).request(api.WhoAmIDocument)).caller.name, url).toBe(WRITER.name);
    const events = at(url).subscribe(api.GraphChangesDocument, { after });
    expect((await events.next()).value.graphChanged.added.totalCount, url).toBe(1);
    await events.return(undefined);
    expect(await new Response(await at(url).archive(id)).text(), url).toMatch(/^PK/);
    await expect(at(url, 'wrong').request(api.WhoAmIDocument), url).rejects.toMatchObject({
      code: 'UNAUTHENTICATED',
    });
  }
});

/** A client whose requests get these statuses in turn, and go nowhere. */
function answered(url: string, ...statuses: number[]) {
  const asked: string[] = [];
  const fetch = async (address: unknown) => {
    asked.push(String(address));
    const status = statuses.shift();
    return new Response(status === 200 ? '{ "data": {} }' : '<html>', { status });
  };
  const client = api.createClient({ url, fetch });
  return { asked, send: () => client.request(api.RecoverRetargetsDocument) };
}

it('remembers where the API is', async () => {
  const { asked, send } = answered('http://host/trace', 405, 200, 200);
  await send().then(send);
  expect(asked).toEqual(['', '/graphql', '/graphql'].map((end) => `http://host/trace${end}`));
});

it('never sends a mutation again that may have run', async () => {
  const { asked, send } = answered('http://host/trace', 504);
  await expect(send()).rejects.toMatchObject({ code: 'BAD_RESPONSE', status: 504 });
  expect(asked).toHaveLength(1);
});

it('names the address as it was given when there is no API', async () => {
  await expect(answered('http://host/trace', 404, 404).send()).rejects.toThrow(
    'http://host/trace answered with HTTP 404',
  );
});

it.each([
  [' host:4000\n', 'http://host:4000/graphql', 'http://host:4000/archive'],
  ['[::1]:4000', 'http://[::1]:4000/graphql', 'http://[::1]:4000/archive'],
  ['host:443', 'https://host:443/graphql', 'https://host:443/archive'],
  ['http://graphql', 'http://graphql/graphql', 'http://graphql/archive'],
  ['https://host/a/graphql?b=/c', 'https://host/a/graphql?b=/c', 'https://host/a/archive'],
  // Relative to a web page.
  ['graphql', 'graphql', 'archive'],
  ['/a/graphql', '/a/graphql', '/a/archive'],
  ['//host:4000', '//host:4000/graphql', '//host:4000/archive'],
])('reads %j', (given, likely, archive) => {
  expect([apiAddresses(given)[0], archiveAddress(likely)]).toEqual([likely, archive]);
});
