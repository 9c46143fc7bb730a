import { CyclesDocument, ProblemsDocument } from 'scenetrace/client';
import { oneOf, useAddress } from '../../address.ts';
import { useQuery } from '../../api/use-query.ts';
import {
  BrokenItemsDocument,
  DanglingBonesDocument,
  MissingIncludesDocument,
  UnreadScenesDocument,
  type FileRefFragment,
} from '../../generated/views.ts';
import { Status } from '../../ui/badge.tsx';
import { Choice } from '../../ui/controls.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { Card } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Table, type Column } from '../../ui/table.tsx';
import { includeColumns } from '../file/includes.tsx';
import { DANGLING, danglingColumns } from '../scene/attributes.tsx';
import { xrefItemColumns } from '../scene/xrefs.tsx';

const none = <Empty icon="check" title="None was found" />;

const sceneColumn: Column<{ scene: FileRefFragment }> = {
  title: 'Scene',
  cell: ({ scene }) => <FileLink file={scene} />,
};

export function BrokenItems() {
  const options = {
    NO_SUCH_OBJECT: 'The object is gone',
    SOURCE_MISSING: 'The file is missing',
    SOURCE_UNREAD: 'The file was not read',
  };
  const status = oneOf(useAddress().parameters.status, [
    'NO_SUCH_OBJECT',
    'SOURCE_MISSING',
    'SOURCE_UNREAD',
  ]);
  return (
    <Card
      title="Broken XRef items"
      lead="An item is found by its name, so renaming it in its source breaks it."
      actions={<Choice name="status" label="Cause" options={options} />}
    >
      <PagedTable
        query={BrokenItemsDocument}
        variables={{ status }}
        select={({ xrefItems }) => xrefItems}
        empty={none}
        columns={[sceneColumn, ...xrefItemColumns]}
      />
    </Card>
  );
}

export function Cycles() {
  const files = (scenes: { path: string }[]) => (
    <ul>
      {scenes.map((scene) => (
        <li key={scene.path}>
          <FileLink file={scene} view={{ tab: 'xrefs' }} />
        </li>
      ))}
    </ul>
  );
  return (
    <Card title="Cycles" lead="Scenes that load each other. An overlay makes no cycle.">
      <Loaded from={useQuery(CyclesDocument, {})}>
        {({ cycles }) =>
          cycles.length === 0 ? (
            none
          ) : (
            <Table
              rows={cycles}
              columns={[{ title: 'Scenes of each cycle', cell: ({ scenes }) => files(scenes) }]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

export function DanglingBones() {
  return (
    <Card title="Dangling bones" lead={DANGLING}>
      <PagedTable
        query={DanglingBonesDocument}
        variables={{}}
        select={({ weakReferences }) => weakReferences}
        empty={none}
        columns={[sceneColumn, ...danglingColumns]}
      />
    </Card>
  );
}

export function UnreadScenes() {
  return (
    <Card title="Scenes that could not be read in full" lead="They may need more than is known.">
      <PagedTable
        query={UnreadScenesDocument}
        variables={{}}
        select={({ scenes }) => scenes}
        empty={none}
        columns={[
          { title: 'Scene', cell: (scene) => <FileLink file={scene} /> },
          {
            title: 'State',
            kind: 'tight',
            cell: ({ readState }) => readState && <Status of={readState} />,
          },
          {
            title: 'Cause',
            cell: ({ problems }) =>
              problems.map(({ message }, index) => <p key={index}>{message}</p>),
          },
        ]}
      />
    </Card>
  );
}

export function MissingIncludes() {
  return (
    <Card title="Scripts that load a missing file">
      <PagedTable
        query={MissingIncludesDocument}
        variables={{}}
        select={({ includes }) => includes}
        empty={none}
        columns={includeColumns}
      />
    </Card>
  );
}

export function IndexNotes() {
  return (
    <Card
      title="Index notes"
      lead="Every problem that indexing met, also in images, manifests and project files."
    >
      <PagedTable
        query={ProblemsDocument}
        variables={{}}
        select={({ problems }) => problems}
        empty={none}
        columns={[
          { title: 'File', cell: ({ file }) => file && <FileLink file={file} /> },
          { title: 'Code', kind: 'tight', cell: ({ code }) => <code>{code}</code> },
          { title: 'Cause', cell: ({ message }) => message },
        ]}
      />
    </Card>
  );
}
