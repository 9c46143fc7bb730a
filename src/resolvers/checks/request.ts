// Turns the arguments into a request. A misspelt one is refused, or it could pass for "all is well".
import type { CheckRequest } from '../../analysis/checks/check-scenes.ts';
import { Places } from '../../analysis/checks/load/places.ts';
import type { Policy } from '../../analysis/checks/rule.ts';
import { rules } from '../../analysis/checks/rules/index.ts';
import { providedTest } from '../../analysis/plugins/lacking-plugins.ts';
import { messageOf, ScenetraceError } from '../../errors.ts';
import { toLocalPath } from '../../paths/local-path.ts';
import { isAbsolute, parseStoredPath, type StoredPath } from '../../paths/stored-path.ts';
import type { DiskEntry } from '../../paths/types.ts';
import { checkCodePage } from '../../text/decode.ts';
import type { Context } from '../core/context.ts';
import { badInput } from '../core/paging.ts';
import { indexScope } from '../indexing/index-scope.ts';
import { checkedList, packagesAt } from '../plugins/lacking-plugins.ts';
import { checkedYear } from '../plugins/package.ts';
import type { CheckArguments } from './input.ts';

export function placesFor({ caller, store, mappings }: Context, input: CheckArguments) {
  const { ignore, searchPaths, maxFolders, codePage } = input;
  if (!caller.local && (ignore ?? searchPaths ?? maxFolders ?? codePage ?? null) !== null)
    throw badInput(
      'Only the command line may give `ignore`, `searchPaths`, `maxFolders` or `codePage`.',
    );
  try {
    if (codePage) checkCodePage(codePage);
  } catch (error) {
    throw badInput(messageOf(error));
  }
  const given = {
    mappings: caller.local ? mappings : [],
    ignore: ignore ?? [],
    searchPaths: searchPaths?.map((path) => toLocalPath(path)),
    maxFolders: maxFolders?.map((path) => toLocalPath(path)),
    codePage: codePage || null,
  };
  return Places.of(store, given, !caller.local);
}

export async function requestOf(
  context: Context,
  input: CheckArguments,
  places: Places,
): Promise<CheckRequest> {
  if (input.paths.length === 0) throw badInput('`paths` must name a scene or a folder.');
  if (input.failOn === 'OFF') throw badInput('`failOn` must be ERROR, WARNING or NOTE.');
  const entries = (input.baseline ?? []).map((entry) => {
    if (entry.reason.trim() !== '') return { ...entry, code: checkedCode(entry.code) };
    throw badInput(`The baseline's entry ${entry.code} for ${entry.file} has no reason.`);
  });
  const severities = new Map(
    input.severities?.map(({ code, severity }) => [checkedCode(code), severity]),
  );
  const policy = await policyOf(context, input);
  const targets: DiskEntry[] = [];
  for (const path of new Set(input.paths)) targets.push(await locate(context, places, path));
  const root = input.baselineRoot ? await baselineRoot(context, places, input.baselineRoot) : null;
  return {
    targets,
    policy,
    severities,
    failOn: input.failOn ?? 'ERROR',
    baseline: { root, entries },
    signal: context.request?.signal,
  };
}

/** It only gives paths their start, so it may lie where a server does not look at the disk. */
async function baselineRoot(context: Context, places: Places, input: string): Promise<string> {
  try {
    return (await locate(context, places, input)).path;
  } catch (error) {
    const isOutside = error instanceof ScenetraceError && error.code === 'NOT_INDEXED';
    const spellings = await context.load.spellings(input);
    if (isOutside && 'paths' in spellings && spellings.paths[0]) return spellings.paths[0];
    throw error;
  }
}

async function locate(context: Context, { disk }: Places, input: string): Promise<DiskEntry> {
  // An unset variable in a script must not stand for the working folder.
  if (input.trim() === '') throw badInput('A path is empty.');
  const spellings = await context.load.spellings(input);
  const paths = !context.caller.local
    ? [await indexScope(context, input)]
    : 'paths' in spellings
      ? spellings.paths
      : [toLocalPath(input)];
  let obstacle: string | undefined;
  for (const path of paths) {
    const { entries, obstacles } = await disk.find(path);
    if (entries[0]) return entries[0];
    obstacle ??= obstacles[0];
  }
  const cause = obstacle ? `cannot be reached. ${obstacle}` : 'does not exist.';
  throw new ScenetraceError('UNKNOWN_FILE', `${input} ${cause}`);
}

async function policyOf(context: Context, input: CheckArguments): Promise<Policy> {
  const yearOf = (year?: number | null) => (typeof year === 'number' ? checkedYear(year) : null);
  const year = yearOf(input.farmVersion);
  const present = checkedList('present', input.present ?? []);
  const farmOf = async (year: number) => {
    const packages = await packagesAt(
      context,
      input.packages && checkedList('packages', input.packages),
    );
    return { year, isProvided: await providedTest(context.store, { year, packages, present }) };
  };
  return {
    allowedRoots: input.allowedRoots
      ? checkedList('allowedRoots', input.allowedRoots).map(checkedRoot)
      : null,
    maxVersion: yearOf(input.maxVersion) ?? year,
    farm: year === null ? null : await farmOf(year),
    maxTexturePixels: checkedLimit('maxTexturePixels', input.maxTexturePixels ?? null),
    maxTextureBytes: checkedLimit('maxTextureBytes', input.maxTextureBytes ?? null),
  };
}

function checkedCode(text: string): string {
  const codes = rules.map(({ code }) => code);
  const code = text.trim().toUpperCase();
  if (codes.includes(code)) return code;
  throw new ScenetraceError(
    'UNKNOWN_RULE',
    `"${text}" is no rule. There are: ${codes.join(', ')}.`,
  );
}

function checkedRoot(text: string): StoredPath {
  const root = parseStoredPath(text);
  if (isAbsolute(root)) return root;
  throw badInput(`The allowed root "${text}" is no drive, share or absolute path.`);
}

function checkedLimit(name: string, limit: number | null): number | null {
  if (limit === null || limit > 0) return limit;
  throw badInput(`\`${name}\` must be 1 or more, but is ${limit}.`);
}
