import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { addressOf } from '../../../../src/graph/store/neo4j/address.ts';
import { openStore, schemeOf } from '../../../../src/graph/store/open.ts';
import { planStores } from '../../../support/neo4j-setup.ts';

it('takes the database from the path before the environment', () => {
  const env = { NEO4J_DATABASE: 'other', NEO4J_USER: 'td', NEO4J_PASSWORD: 'secret' };
  expect(addressOf('NEO4J+S://graph.example:7688/shows?policy=eu', env)).toEqual({
    location: 'neo4j+s://graph.example:7688/shows?policy=eu',
    driverUrl: 'neo4j+s://graph.example:7688?policy=eu',
    database: 'shows',
    credentials: { user: 'td', password: 'secret' },
  });
  expect(addressOf('bolt://[::1]/', { ...env, NEO4J_USERNAME: 'lead' })).toMatchObject({
    location: 'bolt://[::1]/other',
    credentials: { user: 'lead' },
  });
});

it.each([
  ['neo4j://neo4j:secret@127.0.0.1:1', 'NEO4J_PASSWORD'],
  ['bolt+ssc://neo4j:1/secret#@127.0.0.1:1', 'NEO4J_PASSWORD'],
  ['neo4j://127.0.0.1:1?password=secret', 'NEO4J_PASSWORD'],
  ['neo4j://127.0.0.1:secret', 'HOST[:PORT]'],
  ['neo4j://', 'HOST[:PORT]'],
  ['postgres://me:secret@127.0.0.1:1/db', 'postgres://'],
])('refuses %s without repeating it', async (url, advice) => {
  const error = await openStore(url).catch((error) => error);
  expect(error).toMatchObject({ code: 'STORE_INVALID', message: expect.stringContaining(advice) });
  expect(inspect(error)).not.toContain('secret');
});

it('takes a drive letter for a file', () => {
  expect(['C://stores/a.db', 'a/b://c', 'bolt+s://x'].map(schemeOf)).toEqual([
    undefined,
    undefined,
    'bolt+s',
  ]);
});

it('skips Neo4j without Java, except in CI', () => {
  expect(planStores({}, 'no Java').skipNeo4j).toBe('no Java');
  expect(planStores({ SCENETRACE_TEST_NEO4J_URL: 'bolt://x' }, 'no Java').skipNeo4j).toBeNull();
  expect(() => planStores({ CI: 'true' }, 'no Java')).toThrow('no Java');
  expect(() => planStores({ CI: 'true', SCENETRACE_TEST_STORES: 'sqlite' }, null)).toThrow('unset');
});
