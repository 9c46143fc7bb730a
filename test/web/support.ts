import type { Locator, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import type { Parameters } from '../../src/graph/store/neo4j/connection.ts';
import type { GraphStore } from '../../src/graph/store/store.ts';
import { dashboard } from '../../src/server/dashboard.ts';
import type { ServerOptions } from '../../src/server/options.ts';
import { openPage } from '../support/browser.ts';
import type { Library } from '../support/library.ts';
import { sampleLibrary, testServer } from '../support/server.ts';

/** One build for all the servers of a worker. */
const fallback = dashboard();

export async function visit(
  library: Library,
  address: string,
  options: ServerOptions = {},
  browser: Parameters<typeof openPage>[1] = {},
) {
  const server = await testServer(library, { ...options, fallback });
  const home = new URL('/', server.url).href;
  const page = await openPage(home + address, browser);
  return { page, server, home };
}

export async function sample(store?: GraphStore): Promise<Library> {
  const library = await sampleLibrary(store);
  onTestFinished(() => library.close());
  return library;
}

export const link = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('link', { name });
export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });
export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
export const tab = (page: Page, name: string) => link(page.locator('.tabs'), name);

export const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 20_000 });

/** Waits for the text, with each run of white space as one space. */
export const shows = (part: Locator, text: string | RegExp) =>
  eventually(async () => (await part.allInnerTexts()).join(' ').replace(/\s+/g, ' ')).toMatch(text);
