import { summaryOf, type ChangeSummary } from '../../graph/events/change-summary.ts';
import { writeWithEvent } from '../../graph/events/log.ts';
import { File } from '../../graph/model/files.ts';
import { filesLosingFacts, removeFacts } from '../../graph/model/ownership.ts';
import { update, type Change } from '../../graph/query/change.ts';
import { inSlices, StoreMemoryError } from '../../graph/store/memory.ts';
import type { GraphStore } from '../../graph/store/store.ts';

/**
 * One write, or several where the store has too little memory. The last of the changes must be the
 * one that says the work is done, so that the next run repeats what a kill cut short. `notes` then
 * come first. Changes with an `expect` are never divided.
 */
export async function writeAnySize(
  store: GraphStore,
  changes: readonly Change[],
  summary: ChangeSummary = summaryOf(),
  notes: readonly Change[] = [],
): Promise<void> {
  try {
    return await writeWithEvent(store, [...changes, ...notes], summary);
  } catch (error) {
    if (!(error instanceof StoreMemoryError) || changes.some(({ op }) => op === 'expect'))
      throw error;
  }
  await store.writeInParts(notes);
  await inSlices(filesLosingFacts(changes), (ids) => store.write(unreading(ids)), {
    tooLarge: (id) => store.writeInParts(unreading([id])),
  });
  await store.writeInParts(changes);
  await writeWithEvent(store, [], summary);
}

/** Should a file stay after all, it must not pass for one that names nothing. */
function unreading(ids: readonly string[]): Change[] {
  return [
    update(File, { id: { in: ids }, exists: true }, { pending: 'READ' }),
    ...removeFacts(ids),
  ];
}
