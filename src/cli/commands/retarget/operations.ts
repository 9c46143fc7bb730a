import { ScenetraceError } from '../../../errors.ts';
import { PAGE_ARGS, PAGE_INFO, type Connection, type Session } from '../../session/session.ts';

export interface Counts {
  total: number;
  pending: number;
  done: number;
  refused: number;
  failed: number;
  undone: number;
}

export interface Entry {
  id: string;
  kind: string;
  state: string;
  description: string;
  refusal: string | null;
  unfinished: boolean;
  plannedBy: string | null;
  plannedAt: string;
  appliedBy: string | null;
  appliedAt: string | null;
  undoneBy: string | null;
  undoneAt: string | null;
  counts: Counts;
  fileCounts: Counts;
}

export interface Progress {
  outcome: string;
  reason: string | null;
  written: boolean;
}

export interface Change extends Progress {
  scene: string;
  writtenTo: string | null;
  type: string;
  from: string;
  to: string;
  statusBefore: string;
  statusAfter: string;
}

export interface FileChange extends Progress {
  action: string;
  path: string;
  destination: string | null;
  size: number | null;
}

export interface Report extends Entry {
  changes: Change[];
  files: FileChange[];
  warnings: { code: string; message: string; path: string | null }[];
}

const COUNTS = '{ total pending done refused failed undone }';
const PROGRESS = 'outcome reason written';

export const ENTRY = `id kind state description refusal unfinished
  plannedBy plannedAt appliedBy appliedAt undoneBy undoneAt counts ${COUNTS} fileCounts ${COUNTS}`;

/** Runs a mutation whose one field has the alias `result`. */
export async function mutate<Result>(
  session: Session,
  source: string,
  variables?: Record<string, unknown>,
): Promise<Result> {
  return (await session.ask<{ result: Result }>(source, variables)).result;
}

export async function run(session: Session, field: 'applyRetarget' | 'undoRetarget', id: string) {
  await mutate(session, `mutation ($id: ID!) { result: ${field}(id: $id) { id } }`, { id });
}

/** A retarget with all the pages of its lists. */
export async function loadReport(session: Session, id: string): Promise<Report> {
  const { retarget } = await session.ask<{ retarget: Entry | null }>(
    `query ($id: ID!) { retarget(id: $id) { ${ENTRY} } }`,
    { id },
  );
  if (!retarget) throw new ScenetraceError('NOT_FOUND', `There is no retarget "${id}".`);
  const all = <Item>(list: string, fields: string) =>
    session.pages(
      `query ($id: ID!, $after: String) {
        retarget(id: $id) { list: ${list}(${PAGE_ARGS}) { nodes { ${fields} } ${PAGE_INFO} } }
      }`,
      { id },
      (data: { retarget: { list: Connection<Item> } | null }) => data.retarget?.list,
    );
  const changes = await all<Omit<Change, 'scene'> & { scene: { path: string } }>(
    'changes',
    `scene { path } writtenTo type from to statusBefore statusAfter ${PROGRESS}`,
  );
  return {
    ...retarget,
    changes: changes.map((change) => ({ ...change, scene: change.scene.path })),
    files: await all('files', `action path destination size ${PROGRESS}`),
    warnings: await all('warnings', 'code message path'),
  };
}
