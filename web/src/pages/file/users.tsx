import { fileHref, useAddress } from '../../address.ts';
import { count, day, moment, NONE, words } from '../../format.ts';
import {
  AllUsersDocument,
  DirectUsersDocument,
  type CauseFragment,
  type DirectUsersQuery,
} from '../../generated/views.ts';
import { Toggle } from '../../ui/controls.tsx';
import { FileLink, StoredPath } from '../../ui/file-link.tsx';
import { ObjectLinks } from '../../ui/object-links.tsx';
import { Card } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { ReferenceStatus } from '../../ui/reference-status.tsx';
import { Caveats, Empty } from '../../ui/states.tsx';
import type { HeadFile } from './file-head.tsx';
import { IncludedBy } from './includes.tsx';
import { reachColumns } from './reach-columns.tsx';
import { evidenceInHead } from './verdict.tsx';

type User = NonNullable<DirectUsersQuery['file']>['usedBy']['nodes'][number];

export function Users({ file }: { file: HeadFile }) {
  const { path } = file;
  return (
    <>
      {file.usedBy.totalCount > 0 && <DirectUsers path={path} />}
      {file.includedBy.totalCount > 0 && <IncludedBy path={path} />}
      <AllUsers file={file} />
    </>
  );
}

function DirectUsers({ path }: { path: string }) {
  return (
    <Card title="Direct users" lead="The scenes that store its path, and what in them uses it.">
      <PagedTable
        query={DirectUsersDocument}
        variables={{ path }}
        size={25}
        select={({ file }) => file?.usedBy}
        empty={null}
        columns={[
          { title: 'Scene', cell: ({ scene }) => <FileLink file={scene} /> },
          { title: 'Where, and on which objects', cell: (user) => <Uses {...user} /> },
          { title: 'Stored path', cell: ({ storedPath }) => <StoredPath path={storedPath} /> },
          { title: 'Status', cell: (user) => <ReferenceStatus of={user} /> },
          { title: 'Since', kind: 'tight', cell: ({ usedSince }) => <Since of={usedSince} /> },
        ]}
      />
    </Card>
  );
}

function Since({ of }: { of: User['usedSince'] }) {
  if (!of) return NONE;
  if (of.exact) return <span title={moment(of.at)}>{day(of.at)}</span>;
  return (
    <span
      className="muted"
      title={`On ${moment(of.at)} or earlier: it had it when it was first read`}
    >
      ≤ {day(of.at)}
    </span>
  );
}

function Uses({ id, scene, uses }: User) {
  const all = fileHref(scene.path, { tab: 'objects', reference: id });
  const rest = uses.totalCount - uses.nodes.length;
  if (uses.totalCount === 0) return <span className="muted">Not known</span>;
  return (
    <ul className="uses">
      {uses.nodes.map(({ place, material, map, objects }, index) => (
        <li key={index}>
          <span>
            {[
              place !== 'OBJECT_MATERIAL' && (PLACES[place] ?? words(place)),
              material?.name,
              map?.name,
            ]
              .filter(Boolean)
              .join(' › ')}
          </span>
          <ObjectLinks scene={scene.path} objects={objects} all={all} />
        </li>
      ))}
      {rest > 0 && (
        <li>
          <a href={all}>and {count(rest)} more</a>
        </li>
      )}
    </ul>
  );
}

const PLACES: Record<string, string> = { NOTHING: 'Only in the asset table', OTHER: 'Not known' };

function AllUsers({ file: { path, exists, verdict, evidence, __typename } }: { file: HeadFile }) {
  // The head of the page has said these already.
  const told = exists ? evidenceInHead({ verdict, evidence }, __typename === 'Scene') : [];
  const isUntold = ({ code, message }: CauseFragment) =>
    code === 'POSSIBLE_USERS' ? !exists : !told.some(({ description }) => description === message);
  const activeOnly = Boolean(useAddress().parameters.active);
  return (
    <Card
      title="Everything it affects"
      lead="Directly or through other files, nearest first."
      actions={<Toggle name="active">Only what loads</Toggle>}
    >
      <PagedTable
        query={AllUsersDocument}
        variables={{ path, activeOnly }}
        select={({ file }) => file?.impact}
        above={({ file }) => <Caveats of={file?.impact.caveats.filter(isUntold) ?? []} />}
        empty={({ file }) =>
          activeOnly ? (
            <Empty title="No scene is known to load it">Disabled XRefs are left out here.</Empty>
          ) : verdict === 'POSSIBLY_USED' || file?.impact.caveats.length ? (
            <Empty icon="warning" title="No user is known">
              That is not a sure answer, for the reasons above.
            </Empty>
          ) : verdict === 'USED' ? (
            <Empty title="No other file loads it">
              A path leads to it all the same, as that of an output does.
            </Empty>
          ) : (
            <Empty icon="check" title="Nothing in the indexed folders uses it" />
          )
        }
        columns={reachColumns}
      />
    </Card>
  );
}
