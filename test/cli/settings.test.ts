import { Command } from 'commander';
import { afterEach, expect, it, vi } from 'vitest';
import {
  allowWritesOption,
  globalOptions,
  indexingOptions,
} from '../../src/cli/settings/common.ts';
import { applySettingLayers } from '../../src/cli/settings/layers.ts';
import { tempFolder } from '../support/temp.ts';

afterEach(() => vi.unstubAllEnvs());

async function settings(
  config: string | Uint8Array,
  args: string[] = [],
  env: Record<string, string> = {},
) {
  const folder = tempFolder({ 'c.json': config });
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const program = new Command().hook('preAction', applySettingLayers);
  const command = program.command('run').action(() => {});
  for (const option of globalOptions()) program.addOption(option);
  for (const option of [...indexingOptions(), allowWritesOption()]) command.addOption(option);
  await program.parseAsync(['run', '--config', `${folder}/c.json`, ...args], { from: 'user' });
  return JSON.parse(JSON.stringify(command.optsWithGlobals()).replaceAll(folder, 'HERE'));
}

it('takes flags, then the environment, then the file', async () => {
  const config = JSON.stringify({
    version: 1,
    workers: 1,
    codePage: 932,
    store: 'g.db',
    allowWrites: true,
    ignore: 'a',
  });
  const env = {
    SCENETRACE_WORKERS: '2',
    SCENETRACE_ALLOW_WRITES: 'false',
    SCENETRACE_IGNORE: 'b;c',
  };
  expect(await settings(config, ['--workers', '3'], env)).toMatchObject({
    workers: 3,
    allowWrites: false,
    ignore: ['b', 'c'],
    store: 'HERE/g.db',
    codePage: expect.stringContaining('932'),
  });
});

const text = '{\r\n " Search-Path ": [" münz "],\r\n "MAP": "P:\\\\=."\r\n}';
it.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16, big-endian', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])(
  'reads a file in %s, with keys in any letter case and paths from its own folder',
  async (_, bytes) => {
    expect(await settings(bytes)).toMatchObject({
      searchPath: ['HERE/münz'],
      map: [{ from: 'P:\\', to: 'HERE' }],
    });
  },
);

it.each<[string | Uint8Array, RegExp]>([
  ['{"mapp": []}', /c\.json: "mapp" is no setting/],
  ['{"map": "P:\\maps=/x"}', /c\.json: is not JSON.*backslash/],
  ['{"searchPath": "P:\\new"}', /c\.json: has a single backslash/],
  ['{"map": "P:"}', /c\.json, "map": .*no "="/],
  ['{"workers": "many"}', /"workers": "many" is not a whole number/],
  ['{"version": 2}', /version 2/],
  ['{\n"workers": 2,\n}', /c\.json: is not JSON: .* on line 3\./],
  ['[]', /one JSON object/],
  [Buffer.from('{"searchPath": "münz"}', 'latin1'), /Save it as UTF-8/],
])('names the file and the cause, case %#', async (config, message) => {
  await expect(settings(config)).rejects.toThrow(message);
});
