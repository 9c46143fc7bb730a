import { listed } from '../../analysis/usage/caveats.ts';
import type { Evidence } from '../../analysis/usage/evidence.ts';
import { isLoadable, scriptCaveats } from '../../analysis/usage/script-caveats.ts';
import { DocumentReference } from '../../graph/model/documents.ts';
import { File, Problem as StoredProblem, type FileRow } from '../../graph/model/files.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { linked, related, type Where } from '../../graph/query/where.ts';
import type { ReachPage } from '../../graph/store/store.ts';
import type { Problem } from '../../maxfile/problem.ts';
import { quantity } from '../../text/quantity.ts';
import { verdictsOf, type Reader } from '../core/reader.ts';
import type { ReachListing } from './listing.ts';

export async function impactCaveats(
  { subjects, countOf }: ReachListing,
  { load, store, usage }: Reader,
): Promise<Problem[]> {
  const ids = new Set(subjects.map(({ id }) => id));
  const [library, missedUsers, ...usages] = await Promise.all([
    verdictsOf({ load, store }).then((verdicts) => verdicts.caveats()),
    countOf({ kind: 'SCENE', has: related(File, 'nameKey', { exists: false }, 'nameKey') }),
    ...subjects.map(usage),
  ]);
  const evidence = usages.flatMap((each) => each.evidence);
  const paths = evidence.flatMap(
    ({ kind, referenceId }) => (kind === 'UNRESOLVED_PATH' && referenceId) || [],
  );
  // Asked by name, a missing file is among the subjects, and its references are known users.
  const references = await Promise.all([...new Set(paths)].map((id) => load.byId(Reference, id)));
  const others = references.flatMap((row) => (row && !ids.has(row.targetId) ? row : []));
  const isTold = ({ kind, referenceId, description }: Evidence) =>
    kind === 'COMPUTED_INCLUDE' ||
    kind === 'SERVICE_FILE' ||
    (kind === 'UNRESOLVED_PATH' && referenceId !== null) ||
    library.some(({ message }) => message === description);
  const [first, ...more] = new Set(
    evidence.filter((each) => !isTold(each)).map(({ description }) => description),
  );
  const own: Problem[] = [];
  if (subjects.length === 0) {
    own.push({
      code: 'UNKNOWN_FILE',
      message: 'The index has no such file, and no scene names this path.',
    });
  }
  if (others[0]) {
    const count = others.length;
    const message = `${quantity(count, 'broken path')} may mean this file, such as ${others[0].storedPath} in ${others[0].scenePath}.`;
    own.push({ code: 'MISSING_NAMESAKES', message });
  }
  if (first) {
    const rest = more.length > 0 ? ` And ${more.length} more like it.` : '';
    own.push({ code: 'POSSIBLE_USERS', message: first + rest });
  }
  if (missedUsers > 0) {
    const message = `For ${quantity(missedUsers, 'scene')} here, another misses an xref of the same name.`;
    own.push({ code: 'MISSING_NAMESAKES', message });
  }
  const scripts = subjects.some(isLoadable)
    ? await load.once('script caveats', () => scriptCaveats(store))
    : [];
  return [...own, ...library, ...scripts];
}

export async function dependencyCaveats(
  { subjects, countOf, some }: ReachListing,
  { load }: Reader,
): Promise<Problem[]> {
  const unresolved = { stage: 'RESOLVE' } as const;
  const incomplete: Where<FileRow> = {
    or: [{ not: { readState: 'COMPLETE' } }, { has: related(StoredProblem, 'fileId', unresolved) }],
  };
  const own = await Promise.all(
    subjects.map(
      async ({ id, readState }) =>
        readState !== 'COMPLETE' || (await load.count(StoredProblem, 'fileId', id, unresolved)) > 0,
    ),
  );
  const count = own.filter(Boolean).length + (await countOf({ kind: 'SCENE', ...incomplete }));
  const message = `${quantity(count, 'scene')} here could not be read or resolved in full, and may need more.`;
  const [documents, placeholders] = await Promise.all([
    some({ kind: 'ASSET', coverage: { in: ['NAMES_ONLY', 'UNREAD'] } }),
    some({
      or: [
        {
          has: related(ResolvesTo, 'toId', {
            has: linked('fromId', Reference, { status: 'UNDETERMINED' }),
          }),
        },
        { has: related(DocumentReference, 'targetId', { status: 'UNDETERMINED' }) },
      ],
    }),
  ]);
  return [
    ...(count > 0 ? [{ code: 'INCOMPLETE_SCENES', message }] : []),
    ...naming(
      'DOCUMENTS_NOT_FOLLOWED',
      documents,
      'document',
      'could not be followed, and may need more',
    ),
    ...naming(
      'UNDETERMINED_PATHS',
      placeholders,
      'path',
      'cannot be followed here, and may stand for other files',
    ),
  ];
}

function naming(code: string, { items, total }: ReachPage, noun: string, text: string): Problem[] {
  if (total === 0) return [];
  return [
    {
      code,
      message: `${quantity(total, noun)} ${text}: ${listed(
        items.map(({ file }) => file),
        total,
      )}.`,
    },
  ];
}
