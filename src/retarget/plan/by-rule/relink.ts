import { Matcher } from '../../../analysis/missing/matcher.ts';
import { baseName, joinPath, parentOf } from '../../../paths/local-path.ts';
import { storedName } from '../../../paths/stored-path.ts';
import { hasTokens, matchesPattern } from '../../../paths/tokens.ts';
import { badInput, Refusal, type Actor } from '../../types.ts';
import { isAliased, localArgument, outside } from '../arguments.ts';
import type { StoredReference } from '../holder.ts';
import { leadingTo, noSpelling, placeOf, spellings } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import type { Workspace } from '../workspace.ts';
import { PathChoice } from './path-choice.ts';
import type { Rule } from './rules.ts';

type Given<T> = T | null | undefined;

export interface RelinkOptions {
  /** Only files under these folders are candidates. */
  searchIn?: Given<readonly string[]>;
  /** For a stored path or a file name, the file to take. */
  choices?: Given<readonly { from: string; to: string }[]>;
  /** Also take a weak match, where it is the only one or the best. */
  acceptWeak?: Given<boolean>;
  /** Also give paths that are found elsewhere the path of the file that they find. */
  foundElsewhere?: Given<boolean>;
}

const MATCHES_KEPT = 10;

export async function relink(
  workspace: Workspace,
  actor: Actor,
  options: RelinkOptions,
): Promise<{ rule: Rule; finish(): void }> {
  const searchIn: string[] = [];
  for (const folder of options.searchIn ?? [])
    searchIn.push(await existing(workspace, actor, folder, 'folder'));
  const choices = new Map<string, string>();
  for (const { from, to } of options.choices ?? [])
    choices.set(from, await existing(workspace, actor, to, 'file'));
  const chosen = new PathChoice([...choices.keys()]);
  const matcher = new Matcher(workspace.store, {
    searchIn,
    contents: workspace.contents,
    disk: workspace.now.disk,
  });

  const taken = new Set<string>();
  const rule: Rule = async (reference, at, details) => {
    const texts = chosen.textsFor(reference);
    const choice = choices.get(texts[0] ?? '');
    if (reference.status === 'OK' || reference.status === 'OUTPUT') return null;
    const found = await at.resolve(reference);
    if (choice !== undefined && found.status !== 'OK') {
      details.isAsked = true;
      for (const each of texts) taken.add(each);
      return pathTo(withPlaceholders(reference, choice), reference, at);
    }
    if (found.status === 'FOUND_ELSEWHERE' && options.foundElsewhere)
      return pathTo(placeOf(found), reference, at);
    // It is not missing where the index found it from the scene that loads this one.
    if (found.status !== 'MISSING' || (reference.status !== 'MISSING' && !options.foundElsewhere))
      return null;

    const matches = await matcher.matchesFor(reference, await at.projectFolder());
    const [best] = matches;
    if (!best) return null;
    details.matches = matches.slice(0, MATCHES_KEPT);
    if (best.isAmbiguous) {
      const tied = matches.filter(({ isAmbiguous }) => isAmbiguous);
      throw new Refusal(
        `It is ambiguous: ${tied.length} files fit equally, such as ${best.path} and ${tied[1]?.path}.`,
      );
    }
    if (best.confidence === 'WEAK' && !options.acceptWeak)
      throw new Refusal(`${best.path} is only a weak match. Choose it to take it.`);
    return pathTo(best.path, reference, at);
  };
  const finish = () => {
    chosen.checkAllFit();
    const idle = [...choices.keys()].find((text) => !taken.has(text));
    if (idle !== undefined)
      throw badInput(
        `"${idle}" fits no path that needs relinking. To change one that works, use --set-path (\`setPath\`).`,
      );
  };
  return { rule, finish };
}

async function pathTo(local: string, reference: StoredReference, at: Standpoint): Promise<string> {
  const candidates = await spellings(local, at, reference.storedPath);
  if (candidates.length === 0) throw new Refusal(noSpelling(local));
  const path = await leadingTo(local, reference, candidates, at);
  if (path && (await at.resolve(reference, path)).step !== null) return path;
  throw new Refusal(`Its candidate ${local} is not found there now. Index again.`);
}

/** One tile or frame stands for its set. */
function withPlaceholders({ storedPath }: StoredReference, file: string): string {
  const name = storedName(storedPath);
  return hasTokens(name) && matchesPattern(name, baseName(file))
    ? joinPath(parentOf(file), name)
    : file;
}

/** Only the command line may name a place outside the indexed folders. */
async function existing(
  workspace: Workspace,
  { local }: Actor,
  given: string,
  kind: 'file' | 'folder',
): Promise<string> {
  const named = localArgument(workspace, given);
  if (!local && !(await isAliased(workspace, named))) throw outside(named);
  if (kind === 'file' && hasTokens(baseName(named))) return workspace.realSpelling(named);
  const entry = await workspace.now.disk.locate(named);
  if (!local && entry && !workspace.guards.isIndexed(entry.path)) throw outside(named);
  if (entry?.kind !== kind) throw badInput(`${named} is no ${kind}.`);
  return entry.path;
}
