import { DocumentReference } from '../../graph/model/documents.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Folder, type FolderRow } from '../../graph/model/folders.ts';
import { Reference, ResolvesTo, type ReferenceRow } from '../../graph/model/references.ts';
import { update, type Change } from '../../graph/query/change.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import { patternsMatching } from '../../graph/store/patterns.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { fold } from '../../text/fold.ts';
import { steersSearches } from '../discover/outside.ts';
import type { ChangedNames } from '../run.ts';
import { assetsNaming, indexedScriptsAndPackages } from './asset-references.ts';
import { documentsNaming } from './documents.ts';

/** Past this, resolving everything again is about as quick, and memory stays flat. */
const MAX_NAMES = 5000;

/** Collects what a run saw change, and works out whose references may now lead elsewhere. */
export class Affected implements ChangedNames {
  readonly #moved = new Set<string>();
  readonly #edited = new Set<string>();
  #everything = false;

  moved(name: string): void {
    const key = fold(name);
    if (key.endsWith('.mxp') || this.#moved.size >= MAX_NAMES) this.everything();
    else this.#moved.add(key);
  }

  edited(name: string): void {
    const key = fold(name);
    if (steersSearches(key) || this.#edited.size >= MAX_NAMES) this.moved(name);
    else this.#edited.add(key);
  }

  everything(): void {
    this.#everything = true;
  }

  /** In every folder of the store, since their scenes may use this one's files. */
  async changes(store: GraphStore): Promise<Change[]> {
    if (this.#everything) return [markForResolving({})];
    const changes: Change[] = [];
    if (this.#edited.size > 0) {
      // A program that saves by deleting and renaming may have been caught in between.
      const nameKey = { in: [...this.#edited] };
      changes.push(markDeclarers({ nameKey, not: { status: 'OK' } }));
    }
    if (this.#moved.size > 0) {
      const nameKey = { in: [...this.#moved] };
      const leadsThere = related(ResolvesTo, 'fromId', { has: linked('toId', File, { nameKey }) });
      changes.push(
        markDeclarers({
          nameKey: {
            in: [...nameKey.in, ...(await patternsMatching(store, Reference, nameKey.in))],
          },
        }),
        markDeclarers({ has: leadsThere }),
      );
    }
    if (changes.length === 0) return [];
    const names = [[...this.#moved], [...this.#edited]] as const;
    const assets = [
      ...(await assetsNaming(store, ...names)),
      ...(await documentsNaming(store, ...names)),
    ];
    return assets.length > 0 ? [...changes, markForResolving({ id: { in: assets } })] : changes;
  }
}

/** Notes on their folder that these files were not found, if its walk has them. */
export function noteContradictions(missing: readonly FileRow[]): Change[] {
  if (missing.length === 0) return [];
  const has = related(File, 'folderId', { id: { in: [...new Set(missing.map(({ id }) => id))] } });
  return [update(Folder, { has }, { contradicted: true })];
}

/** The scenes that miss a file which the walk has: it was away just while they were resolved. */
export function markContradicted({ id, contradicted }: FolderRow): Change[] {
  if (!contradicted) return [];
  const has = linked('targetId', File, { folderId: { present: true } });
  return [
    markDeclarers({ status: 'MISSING', has }),
    update(Folder, { id }, { contradicted: false }),
  ];
}

export function markForResolving(where: Where<FileRow>): Change {
  const resolvable = {
    pending: null,
    or: [
      { readState: { present: true } },
      indexedScriptsAndPackages,
      { has: related(DocumentReference, 'fileId') },
    ],
  };
  return update(File, { ...where, and: [resolvable] }, { pending: 'RESOLVE' });
}

function markDeclarers(where: Where<ReferenceRow>): Change {
  return markForResolving({ has: related(Reference, 'sceneId', where) });
}
