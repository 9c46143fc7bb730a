import { RetargetJournalDocument } from 'scenetrace/client';
import { href, useAddress } from '../../address.ts';
import { moment, NONE } from '../../format.ts';
import { Badge, Status } from '../../ui/badge.tsx';
import { Choice } from '../../ui/controls.tsx';
import { Page } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Empty } from '../../ui/states.tsx';
import { outcomes } from './plan-page.tsx';
import { Recovery } from './recovery.tsx';

const STATES = {
  ANY: 'All that were applied',
  APPLIED: 'Applied',
  PARTLY_APPLIED: 'Partly applied',
  FAILED: 'Failed',
  UNDONE: 'Undone',
  PLANNED: 'Plans, not applied',
};

export function JournalPage() {
  const given = useAddress().parameters.state;
  const state = (['APPLIED', 'PARTLY_APPLIED', 'FAILED', 'UNDONE', 'PLANNED'] as const).find(
    (each) => each === given,
  );
  return (
    <Page
      title="Journal"
      lead="Who changed which paths, and when. Open an entry to read its diff or to undo it."
      actions={
        <a className="button primary" href={href('/retarget')}>
          New retarget
        </a>
      }
    >
      <div className="card">
        <div className="toolbar">
          <Choice name="state" label="State" options={STATES} />
        </div>
        <PagedTable
          query={RetargetJournalDocument}
          variables={{ state }}
          size={25}
          select={({ retargets }) => retargets}
          above={({ retargets }) =>
            retargets.nodes.some(({ unfinished }) => unfinished) && <Recovery />
          }
          empty={
            <Empty
              icon="clock"
              title={state ? 'No entry has this state' : 'Nothing has been retargeted yet'}
            />
          }
          columns={[
            {
              title: 'Change',
              cell: ({ id, description }) => (
                <a className="wraps" href={href('/plan', { id })}>
                  {description}
                </a>
              ),
            },
            {
              title: 'State',
              kind: 'tight',
              cell: (entry) => (
                <>
                  <Status of={entry.state} />{' '}
                  {entry.unfinished && <Badge tone="warn">Unfinished</Badge>}
                </>
              ),
            },
            { title: 'Paths', kind: 'tight', cell: ({ counts }) => outcomes(counts) },
            {
              title: 'By',
              kind: 'tight',
              cell: ({ appliedBy, plannedBy }) => appliedBy ?? plannedBy ?? NONE,
            },
            {
              title: 'When',
              kind: 'tight',
              cell: ({ appliedAt, plannedAt }) => moment(appliedAt ?? plannedAt),
            },
          ]}
        />
      </div>
    </Page>
  );
}
