import { href, useAddress } from '../../address.ts';
import { count, quantity } from '../../format.ts';
import {
  AllDependenciesDocument,
  StoredPathsDocument,
  type LackFragment,
  type ReferenceRowFragment,
  type ReferenceStatus as ReferenceStatusName,
} from '../../generated/views.ts';
import { needsFile } from '../../ui/absence.ts';
import { Choice, Filter, Toggle } from '../../ui/controls.tsx';
import { FileLink, StoredPath, TargetLink } from '../../ui/file-link.tsx';
import { Card } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { ReferenceStatus, whyOf } from '../../ui/reference-status.tsx';
import { Caveats, Empty } from '../../ui/states.tsx';
import { reachColumns } from '../file/reach-columns.tsx';

const STATUSES = {
  ANY: 'Any status',
  MISSING: 'Missing',
  FOUND_ELSEWHERE: 'Found elsewhere',
  OK: 'OK',
  OUTPUT: 'Output',
  INSTALLATION: 'Comes with 3ds Max',
  UNDETERMINED: 'Undetermined',
  NOT_NEEDED: 'Not needed',
} satisfies Record<ReferenceStatusName | 'ANY', string>;

export function References({ path }: { path: string }) {
  const { q, status: given, active } = useAddress().parameters;
  const status = Object.keys(STATUSES).find(
    (each): each is ReferenceStatusName => each === given && each !== 'ANY',
  );
  return (
    <>
      <Card
        title="Stored paths"
        lead="What this scene names itself."
        actions={
          <>
            <Filter name="q" label="Filter paths" />
            <Choice name="status" label="Status" options={STATUSES} />
          </>
        }
      >
        <PagedTable
          query={StoredPathsDocument}
          variables={{ path, search: q || undefined, status }}
          select={({ scene }) => scene?.references}
          empty={
            <Empty title={q || status ? 'No path matches' : 'No stored path was found in it'} />
          }
          columns={[
            { title: 'File', cell: (reference) => <TargetLink of={reference} /> },
            { title: 'Stored path', cell: ({ storedPath }) => <StoredPath path={storedPath} /> },
            { title: 'Type', kind: 'tight', cell: ({ type }) => type },
            { title: 'Status', cell: (reference) => <ReferenceStatus of={reference} /> },
            { title: 'Why', cell: (reference) => <Why {...reference} /> },
            { title: '', kind: 'tight', cell: (reference) => <SetPathLink {...reference} /> },
          ]}
        />
      </Card>
      <Card
        title="Everything it needs"
        lead="With what its XRefs, containers and documents bring in."
        actions={<Toggle name="active">Only what loads</Toggle>}
      >
        <PagedTable
          query={AllDependenciesDocument}
          variables={{ path, activeOnly: Boolean(active) }}
          select={({ scene }) => scene?.dependencies}
          above={({ scene }) => <Caveats of={scene?.dependencies.caveats ?? []} />}
          empty={<Empty title="It is not known to need another file" />}
          columns={reachColumns}
        />
      </Card>
    </>
  );
}

export function Why(reference: ReferenceRowFragment & LackFragment) {
  const { status, absent, candidates } = reference;
  const [best] = candidates;
  const lacksSome = status !== 'MISSING' && needsFile(status) && absent.totalCount > 0;
  return (
    <div className="why">
      {whyOf(reference)}
      {lacksSome && (
        <small className="bad">It lists {quantity(absent.totalCount, 'missing file')}.</small>
      )}
      {status === 'MISSING' && best && (
        <div className="row">
          Perhaps <FileLink file={best} />
          {candidates.length > 1 && `or ${count(candidates.length - 1)} more`}
        </div>
      )}
    </div>
  );
}

export function SetPathLink({ id, scene, storedPath }: ReferenceRowFragment) {
  const form = { rule: 'setPath', reference: id, scene: scene.path, from: storedPath };
  return <a href={href('/retarget', form)}>Set path</a>;
}
