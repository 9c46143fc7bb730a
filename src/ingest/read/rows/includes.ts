import type { Call } from '../../../formats/script/calls.ts';
import type { ScriptFileFacts } from '../../../formats/script/read-script.ts';
import { storedNameKey } from '../../../graph/model/file-rows.ts';
import { partId } from '../../../graph/model/ids.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import { Include, type IncludeRow } from '../../../graph/model/scripts.ts';
import { readingOf, type Reading, type ReadTask } from '../reading.ts';
import { mentionRows } from './mentions.ts';

/** Literal includes are MISSING until the resolve stage has followed them. */
export function scriptReading(
  task: ReadTask,
  { calls, names, problems }: ScriptFileFacts,
): Reading {
  const rows = calls.map((call, position) => includeRow(task, call, position));
  const included = new Set(rows.map(({ nameKey }) => nameKey));
  const mentions = mentionRows(
    task.id,
    names.map((text) => ({ text, source: 'SCRIPT' })),
  ).filter(({ nameKey }) => !included.has(nameKey));
  const isUnread = problems.some(({ code }) => code === 'TOO_LARGE');
  return readingOf({
    fields: isUnread ? { coverage: 'UNREAD' } : {},
    problems,
    rows: { [Include.name]: rows, [Mention.name]: mentions },
  });
}

export function includeRow(task: ReadTask, call: Call, position: number): IncludeRow {
  const { statement, line, source, storedPath } = call;
  return {
    id: partId(task.id, 'inc', position),
    fileId: task.id,
    filePath: task.path,
    position,
    line,
    statement,
    source,
    storedPath,
    nameKey: storedPath === null ? null : storedNameKey(storedPath),
    status: storedPath === null ? 'COMPUTED' : 'MISSING',
    note: null,
    targetId: null,
  };
}
