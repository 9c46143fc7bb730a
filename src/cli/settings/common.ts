import { homedir } from 'node:os';
import { Option } from 'commander';
import { schemeOf } from '../../graph/store/open.ts';
import type { IndexOptions } from '../../ingest/pipeline/indexer.ts';
import { toLocalPath } from '../../paths/local-path.ts';
import { parseMapping } from '../../paths/mappings.ts';
import { checkCodePage } from '../../text/decode.ts';
import type { Mapping } from '../../paths/types.ts';
import { CONFIG_NAME, nearest } from './config-file.ts';
import { Setting, wholeNumber } from './setting.ts';

const DEFAULT_STORE = '.scenetrace/graph.db';

export interface GlobalOptions {
  store?: string;
  /** False for `--no-server`. */
  server?: string | false;
  map?: Mapping[];
  json?: boolean;
}

export const globalOptions = (): Option[] => [
  new Setting(
    '--store <file-or-url>',
    `a SQLite file or a neo4j:// URL (default: ${DEFAULT_STORE}, here or above)`,
    {
      parse: parseStore,
    },
  ),
  new Setting(
    '--server <url>',
    'go through this scenetrace server, with the token in SCENETRACE_TOKEN',
  ),
  new Option('--no-server', 'use a store, although a server is set'),
  new Setting(
    '--map <from=to>',
    "where a stored prefix is here, as in 'P:\\=/mnt/projects'; repeatable",
    {
      parse: parseMapping,
      list: true,
    },
  ),
  new Option('--config <file>', `the configuration file (default: ${CONFIG_NAME}, here or above)`),
  new Option('--json', 'print the result as JSON'),
];

function parseStore(text: string, cwd: string): string {
  const scheme = schemeOf(text)?.toLowerCase();
  return scheme === undefined || scheme === 'file' ? toLocalPath(text, cwd) : text;
}

export function storeLocation({ store }: GlobalOptions): string {
  return store ?? nearest(DEFAULT_STORE) ?? toLocalPath(DEFAULT_STORE);
}

/** The store of `open`: on a local disk, and the same from any working folder. */
export function personalStore(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  const folder =
    process.platform === 'win32'
      ? LOCALAPPDATA || `${homedir()}/AppData/Local`
      : XDG_DATA_HOME || `${homedir()}/.local/share`;
  return toLocalPath(`${folder}/scenetrace/graph.db`);
}

export interface IndexingOptions {
  searchPath?: string[];
  ignore?: string[];
  codePage?: string;
  maxFolder?: string[];
  resetSettings?: boolean;
  workers?: number;
  historyLimit?: number;
}

/** For every command that indexes. */
export const indexingOptions = (): Option[] => [
  new Setting('--search-path <folder>', 'one more folder in which to look for files; repeatable', {
    parse: toLocalPath,
    list: true,
  }),
  new Setting(
    '--ignore <pattern>',
    'leave out these paths, as in autoback or **/old/*.max; repeatable',
    { list: true },
  ),
  new Setting('--code-page <name>', 'for text files that are not Unicode (default: windows-1252)', {
    parse: checkCodePage,
  }),
  new Setting(
    '--max-folder <folder>',
    'a 3ds Max installation, for checking the paths that lead into one; repeatable',
    { parse: toLocalPath, list: true },
  ),
  new Option('--reset-settings', 'forget the settings that the store remembers for the folder'),
  new Setting('--workers <count>', 'threads that read files (default: one less than the cores)', {
    parse: wholeNumber(0, 256),
  }),
  new Setting(
    '--history-limit <count>',
    "how many entries of each file's history the store keeps",
    { parse: wholeNumber(1) },
  ),
];

export function indexOptionsOf(options: GlobalOptions & IndexingOptions): IndexOptions {
  const {
    map: mappings,
    searchPath: searchPaths,
    ignore,
    codePage,
    maxFolder: maxFolders,
    resetSettings,
  } = options;
  return { settings: { mappings, searchPaths, ignore, codePage, maxFolders }, resetSettings };
}

export const csvOption = (): Option => new Option('--csv', 'print the list as CSV');

export const allowWritesOption = (): Option =>
  new Setting('--allow-writes', 'let mutations change scenes and the store');

export const userOption = (): Option =>
  new Setting('--user <name>', 'the name to act under (default: your login name)');
