import { RetargetInfoDocument, type RetargetFieldsFragment } from 'scenetrace/client';
import { href, useAddress } from '../../address.ts';
import { useQuery } from '../../api/use-query.ts';
import { count, moment, quantity, words } from '../../format.ts';
import { Status } from '../../ui/badge.tsx';
import { Facts, Page } from '../../ui/page.tsx';
import { Caveats, Loaded, Notice } from '../../ui/states.tsx';
import { WriteNotice } from '../../ui/write-notice.tsx';
import { DocumentChanges, FileChanges, PathChanges } from './changes.tsx';
import { PlanActions } from './plan-actions.tsx';
import { Recovery } from './recovery.tsx';

export function PlanPage() {
  const { id = '' } = useAddress().parameters;
  return (
    <Loaded from={useQuery(RetargetInfoDocument, { id })}>
      {({ retarget }) =>
        retarget ? (
          <Plan plan={retarget} />
        ) : (
          <Page
            title="There is no such plan"
            lead={<a href={href('/retarget')}>Make a new one</a>}
          />
        )
      }
    </Loaded>
  );
}

function Plan({ plan }: { plan: RetargetFieldsFragment }) {
  const { id, state, counts, fileCounts, warnings } = plan;
  const when = (at: string | null, by: string | null) => at && moment(at) + (by ? ` by ${by}` : '');
  const unlisted = warnings.totalCount - warnings.nodes.length;
  return (
    <Page title={words(plan.kind)} lead={plan.description} actions={<PlanActions plan={plan} />}>
      <div className="stack">
        <section className="card padded" aria-label="Summary">
          <Facts
            of={{
              State: <Status of={state} />,
              Paths: outcomes(counts),
              'Paths in documents':
                plan.documentCounts.total > 0 ? outcomes(plan.documentCounts) : null,
              Files: outcomes(fileCounts),
              Planned: when(plan.plannedAt, plan.plannedBy),
              Applied: when(plan.appliedAt, plan.appliedBy),
              'Undo asked for': when(plan.undoneAt, plan.undoneBy),
            }}
          />
        </section>
        {state !== 'UNDONE' && (
          <WriteNotice still="Someone who may write can use the address of this page." />
        )}
        {plan.refusal && (
          <Notice tone="bad" title="This cannot be carried out">
            {plan.refusal}
          </Notice>
        )}
        {plan.unfinished && <Recovery />}
        {state === 'PARTLY_APPLIED' && (
          <Notice tone="warn" title="Some changes are not on disk">
            The reason stands beside each.
          </Notice>
        )}
        {state === 'FAILED' && (
          <Notice tone="bad" title="It failed, and no file was changed">
            The reason stands beside each change.
          </Notice>
        )}
        <Caveats
          title={quantity(warnings.totalCount, 'warning')}
          of={[
            ...warnings.nodes.map(({ path, message }) => ({
              message: path && !message.includes(path) ? `${path}: ${message}` : message,
            })),
            ...(unlisted > 0 ? [{ message: `And ${quantity(unlisted, 'more warning')}.` }] : []),
          ]}
        />
        <PathChanges id={id} />
        {plan.documentCounts.total > 0 && <DocumentChanges id={id} />}
        {fileCounts.total > 0 && <FileChanges id={id} />}
      </div>
    </Page>
  );
}

export function outcomes(counts: RetargetFieldsFragment['counts']): string {
  const parts = (['pending', 'done', 'undone', 'refused', 'failed'] as const)
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => `${count(counts[outcome])} ${outcome}`);
  return parts.join(', ') || 'None';
}
