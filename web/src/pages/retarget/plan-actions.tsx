import { useState } from 'react';
import {
  ApplyRetargetDocument,
  UndoRetargetDocument,
  type RetargetFieldsFragment,
} from 'scenetrace/client';
import { client } from '../../api/client.ts';
import { useLibrary } from '../../api/library.ts';
import { useUser } from '../../api/user.ts';
import { quantity } from '../../format.ts';
import { Confirm } from '../../ui/dialog.tsx';
import { Notice } from '../../ui/states.tsx';

export function PlanActions({ plan }: { plan: RetargetFieldsFragment }) {
  const { caller } = useLibrary();
  const user = useUser().name;
  const [asking, setAsking] = useState<'apply' | 'undo' | null>(null);
  const { id, state, counts, fileCounts, warnings } = plan;
  const files = fileCounts.pending + fileCounts.failed;
  const canApply = !plan.refusal && !plan.undoneAt && files > 0;
  const canUndo = state === 'APPLIED' || state === 'PARTLY_APPLIED';
  const gate = { disabled: !caller.canWrite, title: caller.writeRefusal?.message };
  const close = () => setAsking(null);
  return (
    <>
      {canUndo && (
        <button {...gate} onClick={() => setAsking('undo')}>
          Undo…
        </button>
      )}
      {canApply && (
        <button {...gate} className="primary" onClick={() => setAsking('apply')}>
          {state === 'PLANNED' ? 'Apply…' : 'Try again…'}
        </button>
      )}
      {asking === 'apply' && (
        <Confirm
          title="Apply this plan?"
          verb={`Change ${quantity(files, 'file')}`}
          onClose={close}
          action={() => client.request(ApplyRetargetDocument, { id, user })}
        >
          <p>{plan.description}</p>
          <p>
            This changes {quantity(counts.pending + counts.failed, 'stored path')} and{' '}
            {quantity(files, 'file')} on disk. A file that was saved since the plan was made is
            refused. The journal can undo it.
          </p>
          {warnings.totalCount > 0 && (
            <Notice tone="warn" title={`The plan has ${quantity(warnings.totalCount, 'warning')}`}>
              Read the list on its page first.
            </Notice>
          )}
        </Confirm>
      )}
      {asking === 'undo' && (
        <Confirm
          title="Undo these changes?"
          verb="Undo changes"
          onClose={close}
          action={() => client.request(UndoRetargetDocument, { id, user })}
        >
          <p>
            Each file gets its old bytes and time back. One that was saved since is refused, and
            stays as it is.
          </p>
        </Confirm>
      )}
    </>
  );
}
