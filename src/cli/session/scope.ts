import { ScenetraceError } from '../../errors.ts';
import { formatMapping } from '../../paths/mappings.ts';
import { ScopeDocument, type ProblemFragment } from '../generated/operations.ts';
import { pathArgument } from './path-argument.ts';
import type { Session } from './session.ts';

export interface Scope {
  folder: string | undefined;
  /** Why a list of what is unused or missing may be wrong. */
  caveats: ProblemFragment[];
}

/** Checks a list's folder first: a misspelt one, or an empty store, would pass for "all is well". */
export async function scopeOf(session: Session, given: string | undefined): Promise<Scope> {
  const folder = given === undefined ? undefined : pathArgument(given);
  const { files, summary, folders } = await session.ask(ScopeDocument, { folder });
  if (files.nodes.length === 0) {
    const known = folders.map(({ path }) => path).join(', ') || 'none';
    throw new ScenetraceError(
      'NOT_INDEXED',
      `The index has no file${folder ? ` under ${folder}` : ''}. Indexed folders: ${known}.`,
    );
  }
  const scopes = [...folders, ...folders.flatMap(({ subfolders }) => subfolders)];
  const indexed = new Set(scopes.flatMap(({ mappings }) => mappings.map(formatMapping)));
  const own = (await session.server())?.unknownMappings ?? (await session.services()).mappings;
  for (const mapping of own?.map(formatMapping) ?? []) {
    if (indexed.has(mapping)) continue;
    session.out.note(
      `The mapping ${mapping} counts here only after \`scenetrace index\` has run with it.`,
    );
  }
  return { folder, caveats: summary.caveats };
}
