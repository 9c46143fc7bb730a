import {
  RetargetChangesDocument,
  RetargetFilesDocument,
  RetargetDocumentChangesDocument,
  type ChangeOutcome,
  type RetargetDocumentChangesQuery,
} from 'scenetrace/client';
import { useAddress } from '../../address.ts';
import { bytes, words } from '../../format.ts';
import { Status } from '../../ui/badge.tsx';
import { Choice } from '../../ui/controls.tsx';
import { FileLink, StoredPath } from '../../ui/file-link.tsx';
import { Card } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { PathDiff } from '../../ui/path-diff.tsx';
import { Empty } from '../../ui/states.tsx';
import type { Column } from '../../ui/table.tsx';

const OUTCOMES = ['PENDING', 'DONE', 'UNDONE', 'REFUSED', 'FAILED'] as const;

const outcomeColumn: Column<{ outcome: ChangeOutcome; reason: string | null; written: boolean }> = {
  title: 'Outcome',
  cell: ({ outcome, reason, written }) => (
    <>
      <Status of={outcome} />
      {written && outcome !== 'DONE' && <small className="bad">The change is still on disk.</small>}
      {reason && <small>{reason}</small>}
    </>
  ),
};

type Change = Omit<
  NonNullable<RetargetDocumentChangesQuery['retarget']>['documentChanges']['nodes'][number],
  'path'
>;

const MATCHES_SHOWN = 3;

const changeColumns: Column<Change>[] = [
  {
    title: 'Change',
    cell: ({ from, to, matches, outcome }) => (
      <>
        <PathDiff from={from} to={to} />
        {matches
          .slice(0, outcome === 'REFUSED' ? MATCHES_SHOWN : 1)
          .map(({ path, confidence, reasons }) => (
            <small key={path}>
              {words(confidence)} match {path}: {reasons.join(' ')}
            </small>
          ))}
      </>
    ),
  },
  {
    title: 'Status',
    kind: 'tight',
    cell: ({ statusBefore, statusAfter }) => (
      <>
        <Status of={statusBefore} /> → <Status of={statusAfter} />
      </>
    ),
  },
  outcomeColumn,
];

export function DocumentChanges({ id }: { id: string }) {
  return (
    <Card title="Paths in documents and image lists">
      <PagedTable
        query={RetargetDocumentChangesDocument}
        variables={{ id }}
        select={({ retarget }) => retarget?.documentChanges}
        empty={null}
        columns={[
          { title: 'Document', cell: ({ path }) => <FileLink file={{ path }} /> },
          ...changeColumns,
        ]}
      />
    </Card>
  );
}

export function PathChanges({ id }: { id: string }) {
  const given = useAddress().parameters.outcome;
  const outcome = OUTCOMES.find((each) => each === given);
  const options = Object.fromEntries([
    ['ANY', 'Any outcome'],
    ...OUTCOMES.map((each) => [each, words(each)]),
  ]);
  return (
    <Card title="Paths" actions={<Choice name="outcome" label="Outcome" options={options} />}>
      <PagedTable
        query={RetargetChangesDocument}
        variables={{ id, outcome }}
        select={({ retarget }) => retarget?.changes}
        empty={
          <Empty
            icon="swap"
            title={outcome ? 'No path has this outcome' : 'It changes no path in a scene'}
          />
        }
        columns={[
          {
            title: 'Scene',
            cell: ({ scene, writtenTo }) => (
              <>
                <FileLink file={scene} />
                {writtenTo && <small>In its copy, {writtenTo}</small>}
              </>
            ),
          },
          ...changeColumns,
        ]}
      />
    </Card>
  );
}

export function FileChanges({ id }: { id: string }) {
  return (
    <Card title="Files" lead="In the order of the work.">
      <PagedTable
        query={RetargetFilesDocument}
        variables={{ id }}
        size={25}
        select={({ retarget }) => retarget?.files}
        empty={null}
        columns={[
          { title: 'Action', kind: 'tight', cell: ({ action }) => words(action) },
          {
            title: 'File',
            cell: ({ path, destination }) => (
              <>
                <FileLink file={{ path }} />
                {destination && (
                  <small>
                    to <StoredPath path={destination} />
                  </small>
                )}
              </>
            ),
          },
          { title: 'Size', kind: 'number', cell: ({ size }) => bytes(size) },
          outcomeColumn,
        ]}
      />
    </Card>
  );
}
