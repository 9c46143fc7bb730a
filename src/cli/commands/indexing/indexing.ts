import { ScenetraceError } from '../../../errors.ts';
import type { Indexer, IndexOptions } from '../../../ingest/pipeline/indexer.ts';
import type { IndexReport } from '../../../ingest/run.ts';
import { quantity } from '../../../text/quantity.ts';
import type { SuggestionFragment } from '../../generated/operations.ts';
import { ProgressBar } from '../../output/progress.ts';
import { shellQuoted } from '../../output/text.ts';
import { expandPattern } from '../../session/expand-pattern.ts';
import type { Session } from '../../session/session.ts';
import { servedIndexer } from './served-indexer.ts';

export interface Indexed {
  reports: IndexReport[];
  errors: { folder: string; code: string; message: string }[];
}

/** Indexes each folder with a progress bar. One that is unreachable does not stop the others. */
export async function indexFolders(
  session: Session,
  folders: readonly string[],
  options: IndexOptions,
  given?: Pick<Indexer, 'index'>,
): Promise<Indexed> {
  const indexer = given ?? (await indexerOf(session));
  const result: Indexed = { reports: [], errors: [] };
  for (const folder of folders.flatMap(expandPattern)) {
    const bar = new ProgressBar();
    try {
      result.reports.push(await indexer.index(folder, { ...options, onProgress: bar.update }));
    } catch (error) {
      if (!(error instanceof ScenetraceError && error.code === 'FOLDER_UNREACHABLE')) throw error;
      result.errors.push({ folder, code: error.code, message: error.message });
    } finally {
      bar.stop();
    }
  }
  return result;
}

async function indexerOf(session: Session): Promise<Pick<Indexer, 'index'>> {
  const server = await session.server();
  if (server) return servedIndexer(session, server);
  return (await session.services({ create: true })).indexer;
}

export function reportLine(report: IndexReport): string {
  const { folder, added, changed, removed, scenesRead, scenesResolved } = report;
  const again =
    scenesResolved > 0 ? `; the paths of ${quantity(scenesResolved, 'scene')} followed again` : '';
  if (added + changed + removed + scenesRead === 0) return `${folder}: no file changed${again}.`;
  return `${folder}: ${quantity(added, 'file')} new, ${changed} changed, ${removed} gone; ${quantity(scenesRead, 'scene')} read${again}.`;
}

export function suggestionLines(suggestions: readonly SuggestionFragment[]): string[] {
  if (suggestions.length === 0) return [];
  return [
    '',
    'If your workstations have these drives or folders in these places, say so by indexing with:',
    ...suggestions
      .slice(0, 5)
      .map(
        ({ mends, mapping }) =>
          `  --map ${shellQuoted(mapping.argument)}  (${quantity(mends, 'reference')})`,
      ),
    'A mapping changes no scene. Paths that are stale on the workstations too need `scenetrace retarget --relink`.',
  ];
}
