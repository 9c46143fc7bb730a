import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';
import { describe, expect, onTestFinished } from 'vitest';
import { onFileFinished } from './file-cleanup.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe', 'msedge.exe'];
const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const executablePath =
  process.env.SCENETRACE_TEST_BROWSER ??
  NAMES.flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  ).find((path) => existsSync(path));

if (!executablePath) {
  const notice = 'No Chromium on PATH or in SCENETRACE_TEST_BROWSER';
  if (process.env.CI) throw new Error(`${notice}, and CI needs one.`);
  console.warn(`${notice}: the dashboard's tests are skipped.`);
}

export const describeBrowser = describe.skipIf(!executablePath);

let browser: Promise<Browser> | undefined;

async function launch(): Promise<Browser> {
  onFileFinished(() => void (browser = undefined));
  const launched = await chromium.launch({ executablePath, args: OFFLINE });
  onFileFinished(() => launched.close());
  return launched;
}

/**
 * A page in a fresh profile. The test fails if it asks another origin for anything, throws, or logs
 * an error that `expected` does not match; a breach of the content policy is such an error.
 */
export async function openPage(
  url: string,
  { expected, ...options }: BrowserContextOptions & { expected?: RegExp } = {},
) {
  browser ??= launch();
  const viewport = { width: 1360, height: 860 };
  const context = await (await browser).newContext({ viewport, ...options });
  context.setDefaultTimeout(30_000);
  const faults: string[] = [];
  context.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('console', (message) => {
    if (message.type() === 'error' && !expected?.test(message.text())) faults.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}
