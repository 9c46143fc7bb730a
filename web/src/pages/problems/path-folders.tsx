import { useState } from 'react';
import { href, useAddress } from '../../address.ts';
import { quantity } from '../../format.ts';
import {
  PathFoldersDocument,
  PathsInFolderDocument,
  type PathFoldersQueryVariables,
} from '../../generated/views.ts';
import { needsFile } from '../../ui/absence.ts';
import { FileLink, StoredPath, TargetLink } from '../../ui/file-link.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Paged, PagedTable } from '../../ui/paged.tsx';
import { VisibilityBadge } from '../../ui/reference-status.tsx';
import { Empty } from '../../ui/states.tsx';
import { SetPathLink, Why } from '../scene/references.tsx';

/** The largest groups start open, if they need fixing. */
const OPEN_GROUPS = 3;

const needsFixing = ({ status }: PathFoldersQueryVariables) => needsFile(status ?? undefined);

/** The scenes' references that fit a filter, by their stored folder. */
export function PathFolders({ filter, none }: { filter: PathFoldersQueryVariables; none: string }) {
  const search = useAddress().parameters.q || undefined;
  const variables = { ...filter, search };
  return (
    <Paged
      query={PathFoldersDocument}
      variables={variables}
      size={25}
      select={({ storedFolders }) => storedFolders}
      empty={search ? <Empty title="No path matches" /> : <Empty icon="check" title={none} />}
    >
      {(folders) =>
        folders.map((folder, index) => (
          <Folder
            key={folder.path}
            {...folder}
            filter={variables}
            startsOpen={needsFixing(filter) && index < OPEN_GROUPS}
          />
        ))
      }
    </Paged>
  );
}

function Folder(props: {
  path: string;
  referenceCount: number;
  filter: PathFoldersQueryVariables;
  startsOpen: boolean;
}) {
  const { path, referenceCount, filter } = props;
  const [open, setOpen] = useState(props.startsOpen);
  return (
    <section className="group">
      <header>
        <button className="quiet" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name="right" />
          {path ? <StoredPath path={path} /> : 'File name only'}
          <span className="muted">{quantity(referenceCount, 'path')}</span>
        </button>
        {path && needsFixing(filter) && (
          <a
            href={href('/retarget', {
              rule: 'replacePrefix',
              from: path,
              status: filter.status ?? 'MISSING',
            })}
          >
            Retarget these
          </a>
        )}
      </header>
      {open && (
        <PagedTable
          query={PathsInFolderDocument}
          variables={{ ...filter, storedFolder: path }}
          size={10}
          select={({ references }) => references}
          empty={null}
          columns={[
            {
              title: 'File',
              cell: (reference) => (
                <span className="row">
                  <TargetLink of={reference} brief={!reference.target.exists} />
                  {filter.lacksFiles && <VisibilityBadge of={reference.visibility} />}
                </span>
              ),
            },
            { title: 'Scene', cell: ({ scene }) => <FileLink file={scene} /> },
            { title: 'Why', cell: (reference) => <Why {...reference} /> },
            { title: '', kind: 'tight', cell: (reference) => <SetPathLink {...reference} /> },
          ]}
        />
      )}
    </section>
  );
}
